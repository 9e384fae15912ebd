//! The interface: a panel on the right, a bar below, and the world in what is left.

mod bar;
mod dialog;
mod figures;
mod files;
mod input;
mod materials;
mod messages;
mod overlay;
mod panel;
mod theme;

pub use dialog::Dialog;
pub use files::{FileDialog, Purpose};
pub use theme::context;

use super::state::Sandbox;
use egui::{Panel, ScrollArea, Ui};

const PANEL_WIDTH: f32 = 284.0;

pub fn show(root: &mut Ui, sandbox: &mut Sandbox) {
    // Judged before the widgets run, since the key or click that closes a menu is the menu's.
    let claims = input::Claims::new(root.ctx(), sandbox);
    let side = Panel::right("panel").resizable(false).exact_size(PANEL_WIDTH);
    side.frame(theme::panel_frame(10)).show(root, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| panel::show(ui, sandbox));
    });
    let below = Panel::bottom("bar").resizable(false).exact_size(58.0);
    below.frame(theme::panel_frame(7)).show(root, |ui| {
        ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| bar::show(ui, sandbox));
    });

    // The painter draws in the top left corner, so the canvas must start there.
    let (canvas, context) = (root.available_rect_before_wrap(), root.ctx().clone());
    let size = (canvas.max.to_vec2() * context.pixels_per_point()).round();
    sandbox.viewport.resize([size.x as u32, size.y as u32]);
    dialog::show(&context, sandbox);
    if input::handle(&context, canvas, claims, sandbox) {
        // The panel has been laid out already, from the state before this input.
        context.request_repaint();
    }
    overlay::show(&root.painter_at(canvas), sandbox);
    messages::show(&context, canvas, sandbox);
}
