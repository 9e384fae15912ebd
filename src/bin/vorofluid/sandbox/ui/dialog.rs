//! Questions that hold the world still until they are answered.

use super::files::FileDialog;
use super::theme::card_frame;
use crate::sandbox::action::Action;
use crate::sandbox::state::{Request, Sandbox};
use egui::{Context, Key, Modal, Ui};

pub enum Dialog {
    File(FileDialog),
    Quit,
}

pub fn show(context: &Context, sandbox: &mut Sandbox) {
    let Some(mut dialog) = sandbox.dialog.take() else { return };
    let modal = Modal::new(egui::Id::unique("dialog")).frame(card_frame().inner_margin(14));
    let answer = modal.show(context, |ui| match &mut dialog {
        Dialog::File(files) => files.show(ui, sandbox),
        Dialog::Quit => confirm_quitting(ui, sandbox),
    });
    if answer.inner || answer.should_close() {
        context.request_repaint();
    } else {
        sandbox.dialog = Some(dialog);
    }
}

/// Says whether it has been answered.
fn confirm_quitting(ui: &mut Ui, sandbox: &mut Sandbox) -> bool {
    ui.heading("Quit without saving?");
    ui.add_space(8.0);
    let buttons =
        ui.horizontal(|ui| ["Quit", "Save first", "Cancel"].map(|it| ui.button(it).clicked()));
    let [quits, saves, cancels] = buttons.inner;
    if quits || ui.input(|input| input.modifiers.command && input.key_pressed(Key::Q)) {
        sandbox.request = Some(Request::Quit);
    } else if saves {
        sandbox.act(Action::Save);
    }
    saves || cancels
}
