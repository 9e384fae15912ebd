//! The bar under the world: playback, undo, and the selected tool's hint.

use super::theme::faint;
use crate::sandbox::actions::Action;
use crate::sandbox::state::{Direction, SPEEDS, Sandbox};
use egui::{Button, Label, Ui};

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let [can_undo, can_redo] =
        [Direction::Undo, Direction::Redo].map(|it| sandbox.document.history().peek(it).is_some());
    let mut speed = sandbox.playback.speed;
    let mut add_button = |ui: &mut Ui, is_enabled, button: Button, key: &str, action| {
        let button = button.min_size(egui::vec2(50.0, 22.0));
        if ui.add_enabled(is_enabled, button).on_hover_text(key).clicked() {
            actions.push(action);
        }
    };
    ui.horizontal(|ui| {
        let is_paused = sandbox.playback.is_paused;
        let pause = Button::new(if is_paused { "Play" } else { "Pause" }).selected(is_paused);
        add_button(ui, true, pause, "Space", Action::TogglePause);
        add_button(ui, true, Button::new("Step"), "Full stop", Action::Step);
        add_button(ui, true, Button::new("Reset"), "R", Action::Reset);
        ui.separator();
        for (choice, name) in SPEEDS {
            ui.selectable_value(&mut speed, choice, name).on_hover_text("Speed (S)");
        }
        ui.separator();
        add_button(ui, can_undo, Button::new("Undo"), "Ctrl+Z", Action::Undo);
        add_button(ui, can_redo, Button::new("Redo"), "Ctrl+Y", Action::Redo);
        ui.separator();
        add_button(ui, true, Button::new("Fit"), "F", Action::Fit);
        add_button(
            ui,
            true,
            Button::new("Keys").selected(sandbox.shows_keys),
            "H",
            Action::ToggleKeyList,
        );
    });
    if speed != sandbox.playback.speed {
        actions.push(Action::SetSpeed(speed));
    }
    let hint = sandbox.tool_settings.tool.hint();
    let always = "Right drag erases, the wheel zooms, and H lists the keys.";
    ui.add(Label::new(faint(format!("{hint}  {always}"))).extend());
}
