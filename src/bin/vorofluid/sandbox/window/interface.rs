//! One pass of the interface: showing each part, and applying the actions that it returns.

use crate::sandbox::actions::{self, Action};
use crate::sandbox::state::Sandbox;
use crate::sandbox::ui;
use egui::{Context, Ui};

/// Each part's actions are applied before the next part is shown. The overlay therefore matches the
/// camera that the world is about to be drawn with, and does not lag a frame behind the pointer.
pub fn run(root: &mut Ui, sandbox: &mut Sandbox) {
    let context = &root.ctx().clone();
    // Read before the widgets run, so that the key or click that closes a menu does nothing else.
    let capture = ui::InputCapture::new(context, sandbox);
    apply(context, ui::show_panels(root, sandbox), sandbox);

    let canvas = root.available_rect_before_wrap();
    let size = (canvas.max.to_vec2() * context.pixels_per_point()).round();
    sandbox.viewport.resize([size.x as u32, size.y as u32]);

    apply(context, ui::show_dialog(context, sandbox), sandbox);
    apply(context, ui::read_input(context, canvas, capture), sandbox);
    ui::show_overlay(&root.painter_at(canvas), sandbox);
    apply(context, ui::show_messages(context, canvas, sandbox), sandbox);
}

fn apply(context: &Context, actions: Vec<Action>, sandbox: &mut Sandbox) {
    // The widgets so far show the state from before these actions, so they need another frame.
    // None of them depends on where the pointer is in the world.
    if actions.iter().any(|action| !matches!(action, Action::MovePointer { .. })) {
        context.request_repaint();
    }
    actions::apply(sandbox, actions);
}
