//! The modal dialogs.

use super::theme::card_frame;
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
        Dialog::Gallery => gallery::show(ui, sandbox, &mut actions),
        Dialog::ConfirmQuit => confirm_quit(ui, &mut actions),
    });
    if response.should_close() {
        actions.push(Action::CloseDialog);
    }
    actions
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
