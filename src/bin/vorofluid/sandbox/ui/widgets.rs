//! Small widgets that several parts of the interface use.

use super::theme::faint;
use egui::Ui;

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(5.0);
    ui.label(faint(text.to_uppercase()).size(10.5).extra_letter_spacing(1.0));
}

/// In points. It is more where the panel is laid out for fingers.
pub fn button_height(ui: &Ui) -> f32 {
    ui.spacing().interact_size.y.max(22.0)
}

/// Lays out buttons, each with its tooltip, in rows of `columns`. Returns the index of the one that
/// was clicked.
pub fn button_grid<'a>(
    ui: &mut Ui,
    columns: usize,
    buttons: impl IntoIterator<Item = (egui::Button<'a>, String)>,
) -> Option<usize> {
    let gap = ui.spacing().item_spacing.x;
    let size = [((ui.available_width() + gap) / columns as f32 - gap).floor(), button_height(ui)];
    let (mut buttons, mut clicked) = (buttons.into_iter().enumerate().peekable(), None);
    while buttons.peek().is_some() {
        ui.horizontal(|ui| {
            ui.spacing_mut().button_padding.x = 1.0;
            for (index, (button, hint)) in buttons.by_ref().take(columns) {
                if ui.add_sized(size, button.truncate()).on_hover_text(hint).clicked() {
                    clicked = Some(index);
                }
            }
        });
    }
    clicked
}

/// Gives a dialog's text field the keyboard, unless another widget has it.
pub fn keep_focus(ui: &Ui, field: egui::Id) {
    if ui.memory(|memory| memory.focused().is_none()) {
        ui.memory_mut(|memory| memory.request_focus(field));
    }
}
