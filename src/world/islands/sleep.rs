//! What counts as being at rest.

use super::island::Island;
use crate::world::bodies::{Bodies, Body};
use crate::world::engine::Engine;
use crate::world::particles::{Editor, Material, MaterialKind};
use crate::world::sleep_state::least_time_to_sleep;

pub(crate) fn is_all_asleep(engine: &Engine, bodies: &Bodies) -> bool {
    let states = engine.tile_sleep().states().iter();
    states.chain(bodies.coupled().map(Body::sleep)).all(|state| state.is_asleep)
}

/// Whether all of `island` has been still for `seconds`.
pub(super) fn has_been_still(island: Island, seconds: f32, world: &Editor) -> bool {
    let tiles = island.tiles.iter().map(|&tile| &world.engine.tile_sleep().states()[tile as usize]);
    let bodies = island.bodies.iter().filter_map(|&id| world.bodies.get(id).ok()).map(Body::sleep);
    tiles.chain(bodies).all(|state| state.is_asleep || state.seconds_still >= seconds)
}

/// How long `island` must be still to be at rest, and not just turning round or creeping.
pub(super) fn time_to_sleep(island: Island, world: &Editor) -> f32 {
    let (engine, def, materials) =
        (&*world.engine, world.domain.def(), world.particles.materials());
    let pull = def.gravity.length() * def.spacing;
    if pull == 0.0 {
        return f32::INFINITY;
    }
    let head = island.tiles.iter().map(|&tile| engine.rate(tile).head).fold(1e-3, f32::max);
    // About the time in which a wave crosses it.
    let crossing = (engine.count_in(island.tiles) as f32 / head).sqrt();
    let least = crossing.max(least_time_to_sleep(world.domain.gravity_in()));
    // The time in which gravity would level a bump one spacing high.
    let creep = |material: &Material| match material.kind {
        MaterialKind::Liquid => 10.0 * material.viscosity / pull,
        _ => 0.0,
    };
    if materials.present().all(|material| creep(material) <= least) {
        return least;
    }
    let own =
        engine.occupied_in(island.tiles).map(|slot| engine.particles().materials[slot as usize]);
    own.map(|material| creep(&materials.list()[material as usize])).fold(least, f32::max)
}
