//! Vectors as plain arrays. `bindings/macroquad` has more, from a crate on another glam.

use vorofluid::*;

fn tank() -> World {
    let def = WorldDef::new(0.05).walls([0.0, 0.0], [1.0, 1.0]).max_particles(1000);
    World::new(def, Backend::cpu()).unwrap()
}

#[test]
fn lists_are_read_as_arrays_in_place() {
    let mut world = tank();
    assert!(world.positions().as_arrays().is_empty());
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.5]), MaterialId::WATER).unwrap();
    let (vectors, arrays) = (world.positions(), world.positions().as_arrays());
    assert_eq!(arrays.as_ptr().addr(), vectors.as_ptr().addr());
    assert!(vectors.iter().map(Vec2::to_array).eq(arrays.iter().copied()));
    assert_eq!([DVec2::X, DVec2::NEG_Y].as_arrays(), [[1.0, 0.0], [0.0, -1.0]]);
}

#[test]
fn a_group_from_arrays_is_the_same_as_one_from_vectors() {
    let arrays = [([0.2, 0.5], [1.0, 0.0]), ([0.3, 0.5], [0.0, 2.0])];
    let (mut a, mut b) = (tank(), tank());
    a.spawn_group_from(arrays, MaterialId::WATER).unwrap();
    b.spawn_group(&arrays.map(|(at, speed)| (at.into(), speed.into())), MaterialId::WATER).unwrap();
    assert_eq!(a.len(), 2);
    assert_eq!((a.positions(), a.velocities()), (b.positions(), b.velocities()));
}

#[test]
fn an_endless_group_is_refused() {
    let (mut world, endless) = (tank(), std::iter::repeat(([0.5, 0.5], [0.0, 0.0])));
    let outcome = world.spawn_group_from(endless, MaterialId::WATER);
    assert!(matches!(outcome, Err(Error::TooManyParticles { limit: 1000, .. })));
    assert!(world.is_empty());
}
