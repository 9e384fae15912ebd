//! The dialog that opens and saves. It is drawn in the window, so it needs no desktop service.

use super::theme::{ERROR, faint};
use super::widgets::keep_focus;
use crate::sandbox::actions::Action;
use crate::sandbox::state::{FileDialog, FileDialogMode};
use egui::{Key, ScrollArea, TextEdit, Ui};
use std::path::Path;

pub fn show(ui: &mut Ui, dialog: &FileDialog, actions: &mut Vec<Action>) {
    ui.set_width(420.0);
    let verb = if dialog.mode == FileDialogMode::Open { "Open" } else { "Save" };
    ui.heading(verb);
    let folder = std::path::absolute(Path::new(".").join(&dialog.folder)).unwrap_or_default();
    ui.add(egui::Label::new(faint(folder.display().to_string())).truncate());

    let (mut name, mut is_accepted) = (dialog.name.clone(), false);
    match listing(ui, dialog) {
        Some((entry, _)) if entry.ends_with('/') => actions.push(Action::EnterFolder(entry)),
        Some((entry, is_double_click)) => {
            (name, is_accepted) = (entry.clone(), is_double_click);
            actions.push(Action::SetFileName(entry));
        }
        None => {}
    }

    let (id, has_enter) = (egui::Id::unique("name"), ui.input(|it| it.key_pressed(Key::Enter)));
    keep_focus(ui, id);
    let field = TextEdit::singleline(&mut name).id(id).return_key(None);
    let field = ui.add(field.hint_text("a name or a path").desired_width(f32::INFINITY));
    is_accepted |= has_enter && field.has_focus();
    if field.changed() {
        actions.push(Action::SetFileName(name));
    }
    match &dialog.problem {
        Some(problem) => _ = ui.colored_label(ERROR, problem),
        None if dialog.mode == FileDialogMode::Save => {
            ui.label(faint("NAME.toml is a scene to edit. NAME.snapshot resumes exactly."));
        }
        None => {}
    }

    let verb = if dialog.pending_overwrite.is_some() { "Replace" } else { verb };
    let buttons = ui.horizontal(|ui| [verb, "Cancel"].map(|text| ui.button(text).clicked()));
    let [accepts, cancels] = buttons.inner;
    if cancels {
        actions.push(Action::CloseDialog);
    } else if is_accepted || accepts {
        actions.push(Action::AcceptFileDialog);
    }
}

/// Lists the folder. Returns the entry that was clicked, and whether it was a double click.
fn listing(ui: &mut Ui, dialog: &FileDialog) -> Option<(String, bool)> {
    let (row_height, mut clicked) = (ui.spacing().interact_size.y, None);
    let height = (ui.ctx().content_rect().height() - 220.0).clamp(40.0, 220.0);
    let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
    ui.separator();
    list.auto_shrink(false).show_rows(ui, row_height, dialog.entries.len(), |ui, rows| {
        for entry in &dialog.entries[rows] {
            let row = ui.selectable_label(*entry == dialog.name, entry);
            if row.clicked() {
                clicked = Some((entry.clone(), row.double_clicked()));
            }
        }
    });
    clicked
}
