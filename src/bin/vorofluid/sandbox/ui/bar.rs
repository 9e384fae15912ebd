//! The bar under the world: time, undo, and what the tool in hand does.

use super::theme::faint;
use crate::sandbox::action::Action;
use crate::sandbox::pace::SPEEDS;
use crate::sandbox::state::Sandbox;
use egui::{Button, Label, Ui};

pub fn show(ui: &mut Ui, sandbox: &mut Sandbox) {
    let [can_undo, can_redo] =
        [true, false].map(|it| sandbox.document.history().next(it).is_some());
    let mut chosen = None;
    let mut offer = |ui: &mut Ui, is_enabled, button: Button, key: &str, action| {
        let button = button.min_size(egui::vec2(50.0, 22.0));
        if ui.add_enabled(is_enabled, button).on_hover_text(key).clicked() {
            chosen = Some(action);
        }
    };
    ui.horizontal(|ui| {
        let is_paused = sandbox.pace.is_paused;
        let pause = Button::new(if is_paused { "Play" } else { "Pause" }).selected(is_paused);
        offer(ui, true, pause, "Space", Action::Pause);
        offer(ui, true, Button::new("Step"), "Full stop", Action::Step);
        offer(ui, true, Button::new("Reset"), "R", Action::Reset);
        ui.separator();
        for (speed, name) in SPEEDS {
            ui.selectable_value(&mut sandbox.pace.speed, speed, name).on_hover_text("Speed (S)");
        }
        ui.separator();
        offer(ui, can_undo, Button::new("Undo"), "Ctrl+Z", Action::Undo);
        offer(ui, can_redo, Button::new("Redo"), "Ctrl+Y", Action::Redo);
        ui.separator();
        offer(ui, true, Button::new("Fit"), "F", Action::Fit);
        offer(ui, true, Button::new("Keys").selected(sandbox.shows_keys), "H", Action::ListKeys);
    });
    let hint = sandbox.tools.tool.hint();
    let always = "Right drag erases, the wheel zooms, and H lists the keys.";
    ui.add(Label::new(faint(format!("{hint}  {always}"))).extend());
    chosen.into_iter().for_each(|action| sandbox.act(action));
}
