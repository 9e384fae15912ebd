//! The keys and pointer events that no widget wants, taken in the order they came.

use crate::sandbox::action::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Tool;
use egui::{Context, Event, PointerButton, Pos2, Rect};
use vorofluid::Vec2;

/// Points of scrolling that zoom by a factor of e.
const SCROLL_PER_ZOOM: f32 = 250.0;

/// The input that the interface keeps for itself.
#[derive(Clone, Copy)]
pub struct Claims {
    keys: bool,
    pointer: bool,
}

impl Claims {
    pub fn new(context: &Context, sandbox: &Sandbox) -> Self {
        let pointer = sandbox.dialog.is_some() || egui::Popup::is_any_open(context);
        Self { keys: pointer || context.egui_wants_keyboard_input(), pointer }
    }
}

/// Whether `point` is on the world, with nothing floating over it.
pub fn is_on_world(context: &Context, canvas: Rect, point: Pos2) -> bool {
    let layer = context.layer_id_at(point);
    canvas.contains(point) && layer.is_none_or(|layer| layer.order == egui::Order::Background)
}

/// Says whether a key or a button did anything.
pub fn handle(context: &Context, canvas: Rect, claims: Claims, sandbox: &mut Sandbox) -> bool {
    let density = context.pixels_per_point();
    let in_pixels = |point: Pos2| density * Vec2::new(point.x, point.y);
    let is_ours = |point| !claims.pointer && is_on_world(context, canvas, point);
    let (events, pointer) = context.input(|it| (it.events.clone(), it.pointer.clone()));
    let mut has_acted = false;
    for event in events {
        match event {
            Event::Key { key, pressed: true, repeat, modifiers, .. } if !claims.keys => {
                let Some(action) = Action::of_key(key, modifiers) else { continue };
                if !repeat || action.repeats() {
                    sandbox.act(action);
                }
            }
            Event::PointerButton { pos, button, pressed: true, modifiers } if is_ours(pos) => {
                press(sandbox, button, in_pixels(pos), density, modifiers.shift);
            }
            Event::PointerButton { button: PointerButton::Middle, pressed: false, .. } => {
                sandbox.viewport.dragged_at = None;
            }
            Event::PointerButton { pressed: false, .. } | Event::WindowFocused(false) => {
                sandbox.viewport.dragged_at = None;
                sandbox.notices.check(sandbox.tools.release(&mut sandbox.document.world));
            }
            Event::PointerMoved(point) => {
                sandbox.viewport.drag(in_pixels(point));
                sandbox.tools.drag(sandbox.viewport.camera().to_metres(in_pixels(point)));
                continue;
            }
            _ => continue,
        }
        has_acted = true;
    }
    let (scroll, pinch) = context.input(|it| (it.smooth_scroll_delta.y, it.zoom_delta()));
    let factor = pinch * (scroll / SCROLL_PER_ZOOM).exp();
    if let Some(point) = pointer.hover_pos().filter(|&point| factor != 1.0 && is_ours(point)) {
        sandbox.viewport.zoom(factor, in_pixels(point), sandbox.document.world.spacing());
    }
    has_acted
}

fn press(sandbox: &mut Sandbox, button: PointerButton, pixel: Vec2, density: f32, has_shift: bool) {
    let camera = *sandbox.viewport.camera();
    let point = camera.to_metres(pixel);
    let tool = match button {
        PointerButton::Middle => return sandbox.viewport.dragged_at = Some(pixel),
        PointerButton::Primary => sandbox.tools.tool,
        PointerButton::Secondary => Tool::Erase,
        PointerButton::Extra1 | PointerButton::Extra2 => return,
    };
    match tool {
        _ if sandbox.tools.is_in_use() => {}
        Tool::Goal if has_shift => sandbox.show_paths().place(point),
        Tool::Goal => sandbox.show_paths().set_goal(point),
        _ => {
            let world = sandbox.document.edit();
            let radius = sandbox.tools.radius(world, camera.scale() / density);
            sandbox.notices.check(sandbox.tools.press(world, tool, point, radius, has_shift));
        }
    }
}
