//! Collision layers, as rows of numbered buttons.

use crate::sandbox::tools::{LAYERS, describe_layers};
use crate::sandbox::ui::form::Form;
use crate::sandbox::ui::theme::faint;
use crate::sandbox::ui::widgets::button_grid;
use egui::Button;
use vorofluid::{BodySettings, World};

/// Returns the layer that was clicked.
fn buttons(form: &mut Form, world: &World, label: &'static str, lit: &[u8]) -> Option<u8> {
    let buttons = LAYERS.map(|layer| {
        let button = Button::new(layer.to_string()).selected(lit.contains(&layer));
        (button, format!("Layer {layer} holds {}", describe_layers(world, &[layer])))
    });
    let clicked = button_grid(form.ui, 8, buttons);
    form.note(label, clicked.is_some());
    clicked.map(|layer| layer as u8)
}

pub fn own(form: &mut Form, world: &World, layer: &mut u8) {
    form.ui.label(faint("Is in the layer"));
    *layer = buttons(form, world, "layer", &[*layer]).unwrap_or(*layer);
}

pub fn of_body(form: &mut Form, world: &World, settings: &mut BodySettings) {
    let passes = &mut settings.passes;
    let text = faint(format!("Lets through {}", describe_layers(world, passes)));
    form.ui.add(egui::Label::new(text).truncate());
    match buttons(form, world, "passes", passes) {
        Some(layer) if passes.contains(&layer) => passes.retain(|&passed| passed != layer),
        layer => passes.extend(layer),
    }
    own(form, world, &mut settings.layer);
}
