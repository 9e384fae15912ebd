//! Materials that the sandbox adds to every scene.

use vorofluid::{Material, World};

/// Adds each material whose name the world does not have yet. Unused materials cost nothing.
pub fn add_to(world: &mut World) {
    // Viscosity and stiffness scale with the spacing, so that honey looks thick and jelly soft in a
    // scene of any size.
    let spacing = world.spacing();
    let coloured = |mut material: Material, density: f32, [red, green, blue]: [f32; 3]| {
        (material.density, material.colour) = (density, [red, green, blue, 1.0]);
        material
    };
    let oil = coloured(Material::liquid("oil"), 750.0, [0.78, 0.76, 0.22]);
    let mut honey = coloured(Material::liquid("honey"), 1400.0, [0.93, 0.56, 0.1]);
    honey.viscosity = 60.0 * spacing.powf(1.5);
    let mut ink = coloured(Material::liquid("ink"), 1000.0, [0.72, 0.25, 0.85]);
    ink.mixing = 2.0;
    let mut jelly = coloured(Material::solid("jelly"), 900.0, [0.9, 0.3, 0.42]);
    jelly.stiffness = 1.5e6 * spacing;
    let mut ice = coloured(Material::solid("ice"), 920.0, [0.7, 0.88, 0.95]);
    ice.breaking_strain = 0.06;
    for material in [oil, honey, ink, Material::granular("sand"), jelly, ice] {
        // This fails if the name is taken or the world is full. The scene's materials come first.
        _ = world.add_material(material);
    }
}
