//! The bar along the bottom: the timeline, playback, undo, and the selected tool's hint.

use super::theme::{TEXT, WARNING, faint};
use crate::sandbox::actions::Action;
use crate::sandbox::state::{Direction, MAX_REWIND_SIZE, SPEEDS, Sandbox, Timeline};
use egui::{Button, Label, RichText, Slider, Ui};

/// The room for the text beside the timeline, in points.
const CLOCK_WIDTH: f32 = 150.0;

pub fn show(ui: &mut Ui, sandbox: &Sandbox, is_narrow: bool, actions: &mut Vec<Action>) {
    ui.horizontal(|ui| timeline(ui, sandbox, actions));
    ui.horizontal(|ui| {
        buttons(ui, sandbox, is_narrow, actions);
        let aside = match ui.input(|input| input.has_touch_screen()) {
            true => "Two fingers pan and zoom.",
            false => "Right drag erases.",
        };
        let hint = match sandbox.document.rewound_from() {
            Some(_) => "Play or edit to go on from here. Undo returns to the present.".to_owned(),
            None => format!("{}  {aside}", sandbox.tool_settings.hint()),
        };
        if ui.available_width() > 60.0 {
            ui.add_space(6.0);
            ui.add(Label::new(faint(hint)).truncate());
        }
    });
}

fn timeline(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let (document, (before, present)) = (&sandbox.document, sandbox.document.place_in_time());
    // With no past the handle still belongs at the right, where the present is.
    let mut moment = if present == 0 { 1 } else { before };
    ui.spacing_mut().slider_width = (ui.available_width() - CLOCK_WIDTH).max(20.0);
    ui.spacing_mut().slider_rail_height = 4.0;
    let slider = Slider::new(&mut moment, 0..=present.max(1)).show_value(false).smart_aim(false);
    let slider = ui.add_enabled(present > 0, slider).on_hover_text("Drag to rewind (comma)");
    if slider.changed() || slider.drag_started() {
        actions.push(Action::Rewind(moment));
    }
    let (time, wanted) = (document.world.time(), sandbox.playback.speed);
    let speed = sandbox.timings.rates().filter(|_| sandbox.is_simulating()).map(|rates| rates.0);
    let (text, colour) = match (document.rewound_from(), speed) {
        (Some(present), _) => (format!("{time:.2} s of {present:.2} s"), WARNING),
        _ if !Timeline::has_room_for(&document.world) => {
            let hint = format!("The timeline keeps worlds of up to {MAX_REWIND_SIZE} particles.");
            ui.label(faint(format!("{time:.2} s, no rewinding"))).on_hover_text(hint);
            return;
        }
        (_, Some(speed)) if speed < 0.9 * wanted => {
            (format!("{time:.2} s, slowed to {speed:.2}×"), TEXT)
        }
        _ => (format!("{time:.2} s"), TEXT),
    };
    ui.add(Label::new(RichText::new(text).color(colour)).truncate());
}

/// A narrow bar has seven buttons that fill it: one for all the speeds, and none for the keys.
fn buttons(ui: &mut Ui, sandbox: &Sandbox, is_narrow: bool, actions: &mut Vec<Action>) {
    let [can_undo, can_redo] =
        [Direction::Undo, Direction::Redo].map(|it| sandbox.document.can(it));
    let (mut speed, mut size) = (sandbox.playback.speed, egui::vec2(50.0, 22.0));
    if is_narrow {
        let gap = ui.spacing().item_spacing.x;
        size = egui::vec2(((ui.available_width() + gap) / 7.0 - gap).floor(), 30.0);
        ui.spacing_mut().button_padding.x = 1.0;
    }
    let mut add_button = |ui: &mut Ui, is_enabled, button: Button, key: &str, action| {
        if ui.add_enabled(is_enabled, button.min_size(size)).on_hover_text(key).clicked() {
            actions.push(action);
        }
    };
    let separate = |ui: &mut Ui| _ = (!is_narrow).then(|| ui.separator());
    let is_paused = sandbox.playback.is_paused;
    let pause = Button::new(if is_paused { "Play" } else { "Pause" }).selected(is_paused);
    add_button(ui, true, pause, "Space", Action::TogglePause);
    add_button(ui, true, Button::new("Step"), "Full stop", Action::Step);
    add_button(ui, true, Button::new("Reset"), "R", Action::Reset);
    separate(ui);
    for (choice, name) in SPEEDS {
        if !is_narrow {
            ui.selectable_value(&mut speed, choice, name).on_hover_text("Speed (S)");
        } else if choice == speed {
            add_button(ui, true, Button::new(name), "Speed (S)", Action::NextSpeed);
        }
    }
    separate(ui);
    add_button(ui, can_undo, Button::new("Undo"), "Ctrl+Z", Action::Undo);
    add_button(ui, can_redo, Button::new("Redo"), "Ctrl+Y", Action::Redo);
    separate(ui);
    add_button(ui, true, Button::new("Fit"), "F", Action::Fit);
    if !is_narrow {
        let keys = Button::new("Keys").selected(sandbox.shows_keys);
        add_button(ui, true, keys, "H", Action::ToggleKeyList);
    }
    if speed != sandbox.playback.speed {
        actions.push(Action::SetSpeed(speed));
    }
}
