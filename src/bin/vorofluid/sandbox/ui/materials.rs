//! The choice of material, and its sliders.

use super::theme::{brief, button_grid, opaque, slider};
use crate::sandbox::state::Sandbox;
use crate::sandbox::tools::Tool;
use egui::{Button, Color32, RichText, Slider, Ui};
use vorofluid::{Material, MaterialKind};

pub fn show(ui: &mut Ui, sandbox: &mut Sandbox) {
    let (world, tools) = (&sandbox.document.world, &mut sandbox.tools);
    let chosen = tools.material_in(world);
    let swatches = world.materials().map(|(id, material)| swatch(material, id == chosen));
    if let Some((_, material)) = button_grid(ui, 4, swatches).and_then(|n| world.materials().nth(n))
    {
        tools.material.clone_from(&material.name);
        if tools.tool != Tool::Emitter {
            tools.tool = Tool::Pour;
        }
    }
    let Ok(present) = world.material(chosen) else { return };
    let mut material = present.clone();
    if sliders(ui, &mut material, world.spacing()) && material != *present {
        sandbox.notices.check(sandbox.document.adjust("material").set_material(chosen, material));
    }
}

fn swatch(material: &Material, is_chosen: bool) -> (Button<'static>, String) {
    let colour = opaque(material.colour);
    let (fill, ink) = match is_chosen {
        true if colour.intensity() > 0.5 => (colour, Color32::BLACK),
        true => (colour, Color32::WHITE),
        false => (colour.gamma_multiply(0.2), colour.lerp_to_gamma(Color32::WHITE, 0.5)),
    };
    let kind = match material.kind {
        MaterialKind::Liquid => "A liquid",
        MaterialKind::Solid => "A solid",
        _ => "Grains",
    };
    let button = Button::new(RichText::new(&material.name).color(ink)).fill(fill);
    (button, format!("{kind}. M picks the next material."))
}

/// Says whether one was moved. Their ranges follow the spacing, since what counts as thick or
/// stiff depends on the scene's size.
fn sliders(ui: &mut Ui, material: &mut Material, spacing: f32) -> bool {
    let mut is_moved = false;
    let mut add = |slider: Slider| {
        let slider = slider.custom_formatter(|number, _| brief(number));
        is_moved |= ui.add(slider.custom_parser(parse)).changed();
    };
    add(slider(&mut material.density, 100.0, 10_000.0, "density, kg/m³").logarithmic(true));
    match material.kind {
        MaterialKind::Liquid => {
            let (thickest, tautest) = (1e3 * spacing.powf(1.5), 5e5 * spacing * spacing);
            for (value, most, text) in [
                (&mut material.viscosity, thickest, "viscosity, m²/s"),
                (&mut material.surface_tension, tautest, "tension, N/m"),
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

/// The reverse of [`brief`].
fn parse(text: &str) -> Option<f64> {
    if text.trim() == "max" { Some(f64::INFINITY) } else { text.trim().parse().ok() }
}
