//! Cards that float over the world: the latest notice, and the list of keys.

use super::keys::{DESKTOP_KEY_LIST, KEY_LIST};
use super::theme::{ERROR, TEXT, card_frame, faint};
use crate::sandbox::actions::Action;
use crate::sandbox::platform::Instant;
use crate::sandbox::state::Sandbox;
use egui::{Align2, Area, Context, Grid, Rect, RichText, ScrollArea, Ui, vec2};

pub fn show(context: &Context, canvas: Rect, sandbox: &Sandbox) -> Vec<Action> {
    let mut actions = Vec::new();
    if sandbox.shows_keys {
        let area = Area::new(egui::Id::unique("keys")).fixed_pos(canvas.min + vec2(12.0, 44.0));
        let height = (canvas.height() - 76.0).max(60.0);
        let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        area.show(context, |ui| card_frame().show(ui, |ui| list.show(ui, key_list)));
    }
    let is_file_hovering = context.input(|input| !input.raw.hovered_files.is_empty());
    let (text, is_error) = match (sandbox.document.loading(), sandbox.notices.showing()) {
        _ if is_file_hovering => ("drop it to open it".to_owned(), false),
        (Some(name), _) => (format!("loading {name}"), false),
        (None, Some(notice)) => {
            if let Some(expiry) = notice.expiry {
                context.request_repaint_after(expiry.saturating_duration_since(Instant::now()));
            }
            (notice.text.clone(), notice.expiry.is_none())
        }
        (None, None) => return actions,
    };
    // Only an error has a button. Other messages let the pointer through to the world.
    let area = Area::new(egui::Id::unique(&text)).interactable(is_error).pivot(Align2::CENTER_TOP);
    area.fixed_pos(canvas.center_top() + vec2(0.0, 44.0)).show(context, |ui| {
        ui.set_max_width((canvas.width() - 60.0).clamp(120.0, 560.0));
        card_frame().show(ui, |ui| {
            ui.label(RichText::new(text).color(if is_error { ERROR } else { TEXT }));
            if is_error && ui.button("Dismiss").on_hover_text("Esc").clicked() {
                actions.push(Action::DismissNotice);
            }
        });
    });
    actions
}

fn key_list(ui: &mut Ui) {
    Grid::new("keys").min_row_height(0.0).spacing([16.0, 2.0]).show(ui, |ui| {
        for &(keys, effect) in KEY_LIST.iter().chain(DESKTOP_KEY_LIST) {
            ui.label(if ui.ctx().os().is_mac() {
                keys.replace("Ctrl", "Cmd")
            } else {
                keys.into()
            });
            ui.label(faint(effect));
            ui.end_row();
        }
    });
}
