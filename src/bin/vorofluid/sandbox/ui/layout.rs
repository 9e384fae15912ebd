//! Where the side panel and the bottom bar go.

use super::theme::panel_frame;
use super::{bottom_bar, side_panel};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use egui::{Panel, Ui};

const PANEL_WIDTH: f32 = 284.0;
const BAR_HEIGHT: f32 = 59.0;
/// A narrower window, as on a phone held upright, has its panel below the canvas.
const LEAST_WIDE: f32 = 559.0;
const NARROW_BAR_HEIGHT: f32 = 76.0;
/// The least height of a control there, for a fingertip.
const NARROW_ROW_HEIGHT: f32 = 28.0;

/// Shows both, and leaves the rest of `root` for the canvas. The library's painter draws in the
/// window's top left corner, so no panel may go above the canvas or to its left.
pub fn show_panels(root: &mut Ui, sandbox: &Sandbox) -> Vec<Action> {
    let mut actions = Vec::new();
    let is_narrow = root.available_width() < LEAST_WIDE;
    let (bar_height, panel) = if is_narrow {
        root.spacing_mut().interact_size.y = NARROW_ROW_HEIGHT;
        let height = (0.42 * root.available_height()).clamp(200.0, 360.0).round();
        (NARROW_BAR_HEIGHT, Panel::bottom("low panel").exact_size(height))
    } else {
        (BAR_HEIGHT, Panel::right("panel").exact_size(PANEL_WIDTH))
    };
    let bar = Panel::bottom("bar").resizable(false).exact_size(bar_height).frame(panel_frame(6));
    bar.show(root, |ui| bottom_bar::show(ui, sandbox, is_narrow, &mut actions));
    let panel = panel.resizable(false).frame(panel_frame(10));
    panel.show(root, |ui| side_panel::show(ui, sandbox, &mut actions));
    actions
}
