//! The choice of material, and its sliders.

use super::inspector::{Inspector, material_rows};
use super::theme::opaque;
use super::widgets::{button_grid, heading};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Tool;
use egui::{Button, Color32, RichText, Ui};
use vorofluid::{Material, MaterialId, MaterialKind, World};

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let (world, settings) = (&sandbox.document.world, &sandbox.tool_settings);
    let current = settings.material_in(world);
    heading(ui, "Material");
    if let Some(material) = palette(ui, world, current).and_then(|id| world.material(id).ok()) {
        actions.push(Action::SelectMaterial(material.name.clone()));
    }
    if settings.tool != Tool::Layer {
        // The material came from this world, so it is there.
        _ = material_rows(&mut Inspector::new(ui, actions), world, current);
    }
}

/// A button for each material. Returns the one that was clicked.
pub fn palette(ui: &mut Ui, world: &World, current: MaterialId) -> Option<MaterialId> {
    let swatches = world.materials().map(|(id, material)| swatch(material, id == current));
    button_grid(ui, 4, swatches).and_then(|index| world.materials().nth(index)).map(|(id, _)| id)
}

/// A button in the material's colour, and its tooltip.
fn swatch(material: &Material, is_chosen: bool) -> (Button<'static>, String) {
    let colour = opaque(material.colour);
    let (fill, text_colour) = match is_chosen {
        true if colour.intensity() > 0.5 => (colour, Color32::BLACK),
        true => (colour, Color32::WHITE),
        false => (colour.gamma_multiply(0.2), colour.lerp_to_gamma(Color32::WHITE, 0.5)),
    };
    let kind = match material.kind {
        MaterialKind::Liquid => "A liquid",
        MaterialKind::Solid => "A solid",
        _ => "Grains",
    };
    let button = Button::new(RichText::new(&material.name).color(text_colour)).fill(fill);
    (button, kind.to_owned())
}
