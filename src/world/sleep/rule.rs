//! What counts as being at rest.

use crate::world::bodies::{Bodies, Body};
use crate::world::domain::WorldDef;
use crate::world::engine::Engine;
use crate::world::particles::{MaterialKind, Materials};
use crate::world::sleep_state::SleepState;

/// Those of the tiles, and then of the bodies.
pub(super) fn states<'a>(
    engine: &'a Engine,
    bodies: &'a Bodies,
) -> impl Iterator<Item = &'a SleepState> {
    engine.tile_sleep().states().iter().chain(bodies.coupled().map(Body::sleep))
}

pub(crate) fn is_all_asleep(engine: &Engine, bodies: &Bodies) -> bool {
    states(engine, bodies).all(|state| state.is_asleep)
}

/// How long something must be still to be at rest, and not just turning round or creeping. A wave
/// crosses the scene in `crossing_time`.
pub(crate) fn time_to_sleep(def: &WorldDef, materials: &Materials, crossing_time: f32) -> f32 {
    let pull = def.gravity.length() * def.spacing;
    let liquids = materials.present().filter(|material| material.kind == MaterialKind::Liquid);
    // The time in which gravity would level a bump one spacing high.
    let creep = liquids.map(|liquid| 10.0 * liquid.viscosity / pull).fold(0.0, f32::max);
    if pull == 0.0 {
        f32::INFINITY
    } else {
        crossing_time.max(creep).max(4.0 * def.spacing / pull.sqrt())
    }
}
