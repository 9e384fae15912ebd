//! What counts as being at rest.

use super::island::Island;
use crate::world::bodies::{Bodies, Body};
use crate::world::engine::Engine;
use crate::world::particles::{Editor, MaterialKind};
use crate::world::sleep_state::SleepState;

pub(crate) fn is_all_asleep(engine: &Engine, bodies: &Bodies) -> bool {
    let states = engine.tile_sleep().states().iter();
    states.chain(bodies.coupled().map(Body::sleep)).all(|state| state.is_asleep)
}

/// Whether all of `island` has been still for long enough to be at rest, and not just turning round
/// or creeping.
pub(super) fn is_at_rest(island: Island, world: &Editor) -> bool {
    let (engine, def) = (&*world.engine, world.domain.def());
    let tiles = island.tiles.iter().map(|&tile| &engine.tile_sleep().states()[tile as usize]);
    let bodies = island.bodies.iter().filter_map(|&id| world.bodies.get(id).ok()).map(Body::sleep);
    let still = |state: &SleepState| if state.is_asleep { f32::MAX } else { state.seconds_still };
    let seconds = tiles.chain(bodies).map(still).fold(f32::MAX, f32::min);

    let pull = def.gravity.length() * def.spacing;
    let head = island.tiles.iter().map(|&tile| engine.rate(tile).head).fold(1e-3, f32::max);
    // About the time in which a wave crosses it.
    let crossing = (engine.count_in(island.tiles) as f32 / head).sqrt();
    // Gravity must also have had time to level a bump one spacing high.
    let has_crept = |slot: u32| {
        let material = engine.particles().materials[slot as usize];
        let material = &world.particles.materials().list()[material as usize];
        material.kind != MaterialKind::Liquid || seconds >= 10.0 * material.viscosity / pull
    };
    pull > 0.0
        && seconds >= crossing.max(4.0 * def.spacing / pull.sqrt())
        && engine.occupied_in(island.tiles).all(has_crept)
}
