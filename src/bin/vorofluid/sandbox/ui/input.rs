//! Turning the keys and pointer events that no widget wants into actions.

use super::keys;
use crate::sandbox::actions::{Action, Button};
use crate::sandbox::state::Sandbox;
use egui::{Context, Event, PointerButton, Pos2, Rect, TouchPhase};
use vorofluid::Vec2;

/// Points of scrolling that zoom by a factor of e.
const SCROLL_PER_ZOOM: f32 = 250.0;

/// The kinds of input that a dialog, a menu or a text field keeps from reaching the world.
#[derive(Clone, Copy)]
pub struct InputCapture {
    keys: bool,
    pointer: bool,
}

impl InputCapture {
    pub fn new(context: &Context, sandbox: &Sandbox) -> Self {
        let pointer = sandbox.dialog.is_some() || egui::Popup::is_any_open(context);
        Self { keys: pointer || context.egui_wants_keyboard_input(), pointer }
    }
}

/// Whether `point` is on the canvas, with nothing floating over it.
pub fn is_on_world(context: &Context, canvas: Rect, point: Pos2) -> bool {
    let layer = context.layer_id_at(point);
    canvas.contains(point) && layer.is_none_or(|layer| layer.order == egui::Order::Background)
}

/// The actions for this frame's events, in the order that the events came.
pub fn read(context: &Context, canvas: Rect, capture: InputCapture) -> Vec<Action> {
    let pixels_per_point = context.pixels_per_point();
    let in_pixels = |point: Pos2| pixels_per_point * Vec2::new(point.x, point.y);
    let reaches_world = |point| !capture.pointer && is_on_world(context, canvas, point);
    let action_of = |event| match event {
        Event::Key { key, pressed: true, repeat, modifiers, .. } => {
            // A Mac has no menu for these, so their keys work even in a dialog or a text field.
            let is_heard = |it: &Action| !capture.keys || matches!(it, Action::Quit | Action::Hide);
            keys::action_of(key, modifiers)
                .filter(|it| is_heard(it) && (!repeat || keys::repeats(it)))
        }
        Event::PointerButton { pos, button, pressed: true, modifiers } if reaches_world(pos) => {
            let button = match button {
                PointerButton::Primary => Button::Primary,
                PointerButton::Secondary => Button::Secondary,
                PointerButton::Middle => Button::Middle,
                PointerButton::Extra1 | PointerButton::Extra2 => return None,
            };
            let (pixel, has_shift) = (in_pixels(pos), modifiers.shift);
            Some(Action::Press { button, pixel, pixels_per_point, has_shift })
        }
        Event::PointerButton { button: PointerButton::Middle, pressed: false, .. } => {
            Some(Action::EndPan)
        }
        Event::PointerButton { pressed: false, .. } | Event::WindowFocused(false) => {
            Some(Action::Release)
        }
        Event::Touch { phase: TouchPhase::Cancel, .. } => Some(Action::DropGesture),
        Event::PointerMoved(point) => Some(Action::MovePointer { pixel: in_pixels(point) }),
        _ => None,
    };
    let (events, pointer) = context.input(|it| (it.events.clone(), it.pointer.hover_pos()));
    let mut actions: Vec<Action> = events.into_iter().filter_map(action_of).collect();

    if let Some(fingers) = context.multi_touch() {
        // Before the events, one of which may be the release of the first finger.
        actions.insert(0, Action::DropGesture);
        if reaches_world(fingers.start_pos) {
            let (factor, pixel) = (fingers.zoom_delta, in_pixels(fingers.center_pos));
            actions.push(Action::Slide(in_pixels(fingers.translation_delta.to_pos2())));
            actions.push(Action::ZoomAt { factor, pixel });
        }
        return actions;
    }
    let (scroll, pinch) = context.input(|it| (it.smooth_scroll_delta.y, it.zoom_delta()));
    let factor = pinch * (scroll / SCROLL_PER_ZOOM).exp();
    if let Some(point) = pointer.filter(|&point| factor != 1.0 && reaches_world(point)) {
        actions.push(Action::ZoomAt { factor, pixel: in_pixels(point) });
    }
    actions
}
