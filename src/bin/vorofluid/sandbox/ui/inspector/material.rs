//! A material.

use super::{Inspector, layers};
use crate::sandbox::tools::Change;
use vorofluid::{Error, MaterialId, MaterialKind, World};

pub fn show(inspector: &mut Inspector, world: &World, id: MaterialId) -> Result<(), Error> {
    let count = world.particle_materials().iter().filter(|&&own| own == id).count();
    let reading = format!("{count} particles. Delete removes them all.");
    inspector.title(&format!("Material “{}”", world.material(id)?.name), &reading);
    rows(inspector, world, id)
}

/// The ranges follow the spacing, since what counts as thick or stiff depends on the scene's size.
pub fn rows(inspector: &mut Inspector, world: &World, id: MaterialId) -> Result<(), Error> {
    let (mut material, spacing) = (world.material(id)?.clone(), world.spacing());
    let form = &mut inspector.form;
    form.logarithmic("density, kg/m³", &mut material.density, 100.0..=10_000.0);
    match material.kind {
        MaterialKind::Liquid => {
            let (max_viscosity, max_tension) = (1e3 * spacing.powf(1.5), 5e5 * spacing * spacing);
            form.logarithmic("viscosity, m²/s", &mut material.viscosity, 0.0..=max_viscosity);
            form.logarithmic("tension, N/m", &mut material.surface_tension, 0.0..=max_tension);
        }
        MaterialKind::Solid => {
            form.logarithmic(
                "stiffness, Pa",
                &mut material.stiffness,
                1e5 * spacing..=f32::INFINITY,
            );
            form.logarithmic(
                "breaking strain",
                &mut material.breaking_strain,
                0.01..=f32::INFINITY,
            );
        }
        _ => _ = form.linear("friction", &mut material.friction, 0.0..=2.0),
    }
    form.fold("Colour and layer", |form| {
        for (label, part) in ["red", "green", "blue"].into_iter().zip(&mut material.colour) {
            form.linear(label, part, 0.0..=1.0);
        }
        if material.kind == MaterialKind::Liquid {
            form.linear("mixing, /s", &mut material.mixing, 0.0..=10.0);
        }
        layers::own(form, world, &mut material.layer);
    });
    inspector.submit(|| Change::Material(id, material));
    Ok(())
}
