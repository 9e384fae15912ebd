//! From each version of the format to the next.

use super::{v1, v2};

/// Version 1's pressure was the bulk modulus times `compression + this × (compression − mean)`.
const V1_SOUND_DAMPING: f32 = 0.25;
const V2_TILE: usize = 256;
const V1_WALLS: v2::Surface =
    v2::Surface { friction: 0.5, restitution: 0.0, contact_angle: v2::right_angle() };

/// Each cell starts with the compression that its pressure stood for, so that nothing jolts. Area
/// that a crowded cell had given up needs no field: the solver measures it.
pub(super) fn v1_to_v2(old: v1::Snapshot) -> v2::Snapshot {
    let v1::Snapshot { state, core, mesh, classifier } = old;
    let (slots, bulk_modulus) = (core.particles, state.pacing.stiffness.max(f32::MIN_POSITIVE));
    let cell = |v1::Cell { mean_compression: mean, inverse_mass, pressure, .. }| {
        let loaded = (pressure / bulk_modulus + V1_SOUND_DAMPING * mean) / (1.0 + V1_SOUND_DAMPING);
        let compression = if pressure > 0.0 { loaded.min(1.0) } else { 0.0 };
        // The lowest bit is now a flag. Clear, it leaves the solver to find where the air reaches.
        let mean_compression = f32::from_bits(mean.to_bits() & !1);
        v2::Cell { compression, mean_compression, inverse_mass, pressure }
    };
    let bonds =
        |v1::Bonds { partners, lengths }| v2::Bonds { partners, lengths, vibration: [0.0; 2] };
    let particles = v2::Slots {
        used: slots.used,
        motions: slots.motions,
        cells: slots.cells.into_iter().map(cell).collect(),
        has_stress_and_bonds: slots.has_matter,
        stresses: slots.stresses,
        bonds: slots.bonds.into_iter().map(bonds).collect(),
        materials: slots.materials,
    };
    let v1::Core { urgency: drift_rate, is_tangled, disorder, sleep, .. } = core;
    // All is one pack, as stiff as the world was, and is due to be checked for parts.
    let tile = v2::Tile {
        pack: 0,
        is_new: false,
        head: state.pacing.head,
        bulk_modulus: state.pacing.stiffness,
        drift_rate,
        is_tangled,
        overload: 0.0,
        rises: 0,
        is_trapped: false,
    };
    let tiles = vec![tile; particles.motions.len().div_ceil(V2_TILE)];
    let core = v2::Core { particles, tiles, disorder, work: u64::MAX, sleep };
    let (bodies, touching, material_layers, regions) = Default::default();
    let joints = v2::Registry { created: 0, items: Default::default() };
    let rigging = v2::Rigging { bodies, joints, touching, material_layers, regions };
    v2::Snapshot {
        state,
        wall_surface: V1_WALLS,
        contacts: Vec::new(),
        rigging,
        fields: v2::Registry { created: 0, items: Default::default() },
        core,
        mesh,
        classifier,
        foam: None,
    }
}
