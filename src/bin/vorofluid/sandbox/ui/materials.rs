//! The choice of material, and its sliders.

use super::numbers::{format_number, parse_number};
use super::theme::opaque;
use super::widgets::{button_grid, slider};
use crate::sandbox::actions::Action;
use crate::sandbox::state::Sandbox;
use egui::{Button, Color32, RichText, Slider, Ui};
use vorofluid::{Material, MaterialKind};

pub fn show(ui: &mut Ui, sandbox: &Sandbox, actions: &mut Vec<Action>) {
    let world = &sandbox.document.world;
    let chosen = sandbox.tool_settings.material_in(world);
    let swatches = world.materials().map(|(id, material)| swatch(material, id == chosen));
    if let Some((_, material)) = button_grid(ui, 4, swatches).and_then(|n| world.materials().nth(n))
    {
        actions.push(Action::SelectMaterial(material.name.clone()));
    }
    let Ok(current) = world.material(chosen) else { return };
    let mut material = current.clone();
    if sliders(ui, &mut material, world.spacing()) && material != *current {
        actions.push(Action::SetMaterial(chosen, material));
    }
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
    (button, format!("{kind}. M picks the next material."))
}

/// Shows the sliders of `material`, and returns whether one was moved. Their ranges follow the
/// spacing, since what counts as thick or stiff depends on the scene's size.
fn sliders(ui: &mut Ui, material: &mut Material, spacing: f32) -> bool {
    let mut is_moved = false;
    let mut add = |slider: Slider| {
        let slider = slider.custom_formatter(|number, _| format_number(number));
        is_moved |= ui.add(slider.custom_parser(parse_number)).changed();
    };
    add(slider(&mut material.density, 100.0, 10_000.0, "density, kg/m³").logarithmic(true));
    match material.kind {
        MaterialKind::Liquid => {
            let (max_viscosity, max_tension) = (1e3 * spacing.powf(1.5), 5e5 * spacing * spacing);
            for (value, most, text) in [
                (&mut material.viscosity, max_viscosity, "viscosity, m²/s"),
                (&mut material.surface_tension, max_tension, "tension, N/m"),
            ] {
                let least = f64::from(most) * 1e-4;
                add(slider(value, 0.0, most, text).logarithmic(true).smallest_positive(least));
            }
        }
        MaterialKind::Solid => {
            let stiffness =
                slider(&mut material.stiffness, 1e5 * spacing, f32::INFINITY, "stiffness, Pa");
            add(stiffness.logarithmic(true).largest_finite(1e8 * f64::from(spacing)));
            let strain =
                slider(&mut material.breaking_strain, 0.01, f32::INFINITY, "breaking strain");
            add(strain.logarithmic(true).largest_finite(1.0));
        }
        _ => add(slider(&mut material.friction, 0.0, 2.0, "friction")),
    }
    is_moved
}
