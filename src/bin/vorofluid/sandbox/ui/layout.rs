//! Where the side panel and the bottom bar go.

use super::theme::panel_frame;
use super::{bottom_bar, side_panel};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use egui::{Panel, Ui};

const PANEL_WIDTH: f32 = 284.0;
const BAR_HEIGHT: f32 = 59.0;

/// Shows both, and leaves the rest of `root` for the canvas. The library's painter draws in the
/// window's top left corner, so no panel may go above the canvas or to its left.
pub fn show_panels(root: &mut Ui, sandbox: &Sandbox) -> Vec<Action> {
    let mut actions = Vec::new();
    let below = Panel::bottom("bar").resizable(false).exact_size(BAR_HEIGHT);
    below.frame(panel_frame(6)).show(root, |ui| bottom_bar::show(ui, sandbox, &mut actions));
    let side = Panel::right("panel").resizable(false).exact_size(PANEL_WIDTH);
    side.frame(panel_frame(10)).show(root, |ui| side_panel::show(ui, sandbox, &mut actions));
    actions
}
