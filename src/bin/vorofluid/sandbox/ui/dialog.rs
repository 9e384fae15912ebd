//! The modal dialogs.

use super::theme::{card_frame, faint};
use super::{file_dialog, gallery};
use crate::sandbox::actions::Action;
use crate::sandbox::state::{Dialog, Sandbox};
use egui::{Context, Modal, Ui};

/// Shows the open dialog, if there is one.
pub fn show(context: &Context, sandbox: &Sandbox) -> Vec<Action> {
    let mut actions = Vec::new();
    let Some(dialog) = &sandbox.dialog else { return actions };
    let modal = Modal::new(egui::Id::unique("dialog")).frame(card_frame().inner_margin(14));
    let response = modal.show(context, |ui| match dialog {
        Dialog::File(dialog) => file_dialog::show(ui, dialog, &mut actions),
        Dialog::Download => download(ui, &mut actions),
        Dialog::Gallery => gallery::show(ui, sandbox, &mut actions),
        Dialog::ConfirmQuit => confirm_quit(ui, &mut actions),
    });
    if response.should_close() {
        actions.push(Action::CloseDialog);
    }
    actions
}

fn download(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.set_width(260.0);
    ui.heading("Save");
    ui.label(faint("A scene is text that you can edit. A snapshot resumes exactly."));
    ui.add_space(8.0);
    ui.columns(3, |columns| {
        let choices = [
            ("Scene", Action::DownloadScene),
            ("Snapshot", Action::DownloadSnapshot),
            ("Cancel", Action::CloseDialog),
        ];
        for (ui, (name, action)) in columns.iter_mut().zip(choices) {
            if ui.add_sized([ui.available_width(), 30.0], egui::Button::new(name)).clicked() {
                actions.push(action);
            }
        }
    });
}

fn confirm_quit(ui: &mut Ui, actions: &mut Vec<Action>) {
    ui.heading("Quit without saving?");
    ui.add_space(8.0);
    let buttons =
        ui.horizontal(|ui| ["Quit", "Save first", "Cancel"].map(|it| ui.button(it).clicked()));
    let [quits, saves, cancels] = buttons.inner;
    if quits {
        actions.push(Action::Quit);
    } else if saves {
        actions.push(Action::ShowSaveDialog);
    } else if cancels {
        actions.push(Action::CloseDialog);
    }
}
