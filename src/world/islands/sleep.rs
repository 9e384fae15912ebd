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

/// The strength of gravity with the fields, at a particle of each tile and at each body.
fn mean_gravity(island: Island, world: &Editor) -> f32 {
    let (engine, domain) = (&*world.engine, &*world.domain);
    if domain.fields().is_empty() {
        return domain.gravity_in().length();
    }
    let slots = island.tiles.chunks(1).filter_map(|tile| engine.occupied_in(tile).next());
    let bodies = island.bodies.iter().filter_map(|&id| world.bodies.get(id).ok());
    let points = (slots.map(|slot| engine.particles().position(slot)))
        .chain(bodies.map(|body| body.motion_in(domain.units()).position));
    let (sum, count) =
        points.fold((0.0, 0), |(sum, count), at| (sum + domain.gravity_at(at).length(), count + 1));
    if count == 0 { domain.gravity_in().length() } else { sum / count as f32 }
}

/// How long `island` must be still to be at rest, and not just turning round or creeping.
pub(super) fn time_to_sleep(island: Island, world: &Editor) -> f32 {
    let (engine, def, materials) =
        (&*world.engine, world.domain.def(), world.particles.materials());
    let gravity = mean_gravity(island, world);
    let pull = gravity * def.spacing * def.spacing;
    if pull == 0.0 {
        return f32::INFINITY;
    }
    let head = island.tiles.iter().map(|&tile| engine.rate(tile).head).fold(1e-3, f32::max);
    // About the time in which a wave crosses it.
    let crossing = (engine.count_in(island.tiles) as f32 / head).sqrt();
    let least = crossing.max(least_time_to_sleep(gravity));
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
