//! Small worlds that several tests start from, and checks that they share.

use crate::support::*;
use vorofluid::{Backend, Error, ParticleId, Scene, Vec2, World, WorldDef};

/// Uses every table and nearly every key.
pub const EVERYTHING: &str = include_str!("fixtures/version-1.toml");
/// Uses the rest: joints, parts and layers.
pub const RIGGED: &str = include_str!("fixtures/rigged.toml");

pub fn build(text: &str) -> Result<World, Error> {
    Scene::parse(text)?.build(Backend::cpu().threads(1))
}

pub fn everything(bench: Bench) -> World {
    Scene::parse(EVERYTHING).unwrap().build(bench.backend()).unwrap()
}

/// 120 particles of water, 0.3 m deep in a tank a metre square.
pub fn pond(bench: Bench) -> World {
    bench.pool(0.05, [1.0, 1.0], 0.3)
}

/// Open and empty.
pub fn weightless(bench: Bench, spacing: f32) -> World {
    bench.world(WorldDef::new(spacing).gravity([0.0, 0.0]))
}

pub fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

/// Sorted, from a look at every particle.
pub fn ids_where(world: &World, is_wanted: impl Fn(Vec2) -> bool) -> Vec<ParticleId> {
    let all = world.ids().iter().zip(world.positions());
    sorted(all.filter(|&(_, &at)| is_wanted(at)).map(|(&id, _)| id).collect())
}

/// To the bit.
#[track_caller]
pub fn assert_same(a: &World, b: &World) {
    assert_eq!((a.time(), a.ids()), (b.time(), b.ids()));
    a.ids().iter().for_each(|&id| assert_eq!(a.particle(id).unwrap(), b.particle(id).unwrap()));
    let bodies = |world: &World| -> Vec<_> {
        let all = world.bodies();
        all.map(|(id, body)| (id, body.position(), body.angle(), body.velocity())).collect()
    };
    assert_eq!(bodies(a), bodies(b));
    assert_eq!(a.region_events(), b.region_events());
    assert_eq!(a.events(), b.events());
}

#[track_caller]
pub fn assert_refused<T>(outcome: Result<T, Error>, message: &str) {
    let Err(error) = outcome else { panic!("expected the error {message:?}") };
    assert!(error.is_bad_input() && error.to_string().contains(message), "{error}: not {message}");
}
