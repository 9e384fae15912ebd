//! Still water sleeps, and every kind of edit wakes it.

use crate::support::*;
use crate::worlds::*;
use std::sync::LazyLock;
use vorofluid::{BodyDef, BodyId, Emitter, Matter, ParticleId, Shape, Vec2, World};

on_each_backend!(sleeping_water_costs_nothing, every_edit_wakes_sleeping_water);

/// A pond with a rock, a paddle above the water and a raft.
static ASLEEP: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut world = Bench::Cpu.tank(0.05, [1.0, 1.0]);
    world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.0], [0.2, 0.15]))).unwrap();
    world.add_body(BodyDef::kinematic(Shape::circle([0.3, 0.5], 0.1))).unwrap();
    world.add_body(BodyDef::dynamic(Shape::rect([0.6, 0.25], [0.9, 0.35]), 500.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.3]), WATER).unwrap();
    while !world.is_at_rest() {
        assert!(world.time() < 60.0, "it never sleeps");
        world.step(0.1).unwrap();
    }
    world.snapshot()
});

fn asleep(bench: Bench) -> World {
    let mut world = World::from_snapshot(&ASLEEP, bench.backend()).unwrap();
    world.step(0.02).unwrap();
    assert!(world.is_at_rest());
    world
}

fn sleeping_water_costs_nothing(bench: Bench) {
    let mut world = asleep(bench);
    let (before, substeps) = (world.positions().to_vec(), world.stats().substeps);
    world.set_user_data(world.ids()[0], 1).unwrap();
    world.set_colour(world.ids()[0], [1.0; 4]).unwrap();
    world.set_gravity(world.gravity()).unwrap();
    world.add_region(Shape::circle([0.5, 0.1], 0.2)).unwrap();
    run(&mut world, 1.0);
    assert!(world.is_at_rest() && world.positions() == before);
    assert_eq!(world.stats().substeps, substeps);
}

type Edit = fn(&mut World) -> Result<(), vorofluid::Error>;

fn deep(world: &World) -> ParticleId {
    world.nearest([0.4, 0.1]).unwrap().unwrap()
}

fn body(world: &World, place: usize) -> BodyId {
    world.bodies().nth(place).unwrap().0
}

fn hole() -> Shape {
    Shape::circle([0.4, 0.1], 0.08)
}

fn falling() -> Matter {
    Matter::new(WATER).velocity([0.0, -3.0])
}

const EDITS: &[(&str, Edit)] = &[
    ("spawn", |world| world.spawn([0.5, 0.45], falling()).map(drop)),
    ("fill", |world| world.fill(&Shape::circle([0.5, 0.5], 0.07), falling()).map(drop)),
    ("remove_particle", |world| world.remove_particle(deep(world))),
    ("remove_particles_in", |world| world.remove_particles_in(&hole()).map(drop)),
    ("set_position", |world| world.set_position(deep(world), [0.5, 0.9])),
    ("set_velocity", |world| world.set_velocity(deep(world), [3.0, 0.0])),
    ("apply_impulse", |world| world.apply_impulse(deep(world), [8.0, 0.0])),
    ("apply_force", |world| world.apply_force(deep(world), [300.0, 0.0])),
    ("set_lifetime", |world| world.set_lifetime(deep(world), 0.01)),
    ("set_gravity", |world| world.set_gravity([5.0, -G])),
    ("set_material", |world| {
        let mut heavy = world.material(WATER)?.clone();
        heavy.density = 3000.0;
        world.set_material(WATER, heavy)
    }),
    ("add_emitter", |world| world.add_emitter(Emitter::new([0.5, 0.45], 0.1, falling())).map(drop)),
    ("add_drain", |world| world.add_drain(hole()).map(drop)),
    ("add_body", |world| world.add_body(BodyDef::dynamic(hole(), 5000.0)).map(drop)),
    ("remove_body", |world| world.remove_body(body(world, 0))),
    ("place_body", |world| world.place_body(body(world, 0), [0.1, 0.8], 0.0)),
    ("move_body", |world| world.move_body(body(world, 1), [0.3, 0.3], 0.0)),
    ("set_body_velocity", |world| world.set_body_velocity(body(world, 1), [0.0, -2.0], 0.0)),
    ("apply_body_impulse", |world| {
        world.apply_body_impulse(body(world, 2), [0.0, -30.0], [0.75, 0.3])
    }),
];

fn every_edit_wakes_sleeping_water(bench: Bench) {
    for (name, edit) in EDITS {
        let mut world = asleep(bench);
        let places = |world: &World| -> Vec<(ParticleId, Vec2)> {
            world.ids().iter().copied().zip(world.positions().iter().copied()).collect()
        };
        let before = places(&world);
        edit(&mut world).unwrap();
        record(&mut world, 0.1, 2, |_| ());
        let has_moved = |&&(id, at): &&(ParticleId, Vec2)| {
            world.particle(id).is_ok_and(|now| now.position.distance(at) > 1e-3)
        };
        let moved = before.iter().filter(has_moved).count();
        assert!(!world.is_at_rest() && moved >= 5, "{name} moved {moved} particles");
    }
}

#[test]
fn a_sleeping_raft_falls_when_its_water_goes() {
    let mut world = asleep(Bench::Cpu);
    world.remove_particles_in(&Shape::rect([0.0, 0.0], [1.0, 1.0])).unwrap();
    run(&mut world, 0.5);
    expect("its height", world.body(body(&world, 2)).unwrap().position().y, 0.04..0.06);
}

#[test]
fn a_sleeping_box_falls_when_its_shelf_slides_away() {
    let mut world = weightless(Bench::Cpu, 0.05);
    world.set_gravity([0.0, -G]).unwrap();
    world.add_body(BodyDef::kinematic(Shape::rect([0.0, -0.1], [1.0, 0.0]))).unwrap();
    world.add_body(BodyDef::dynamic(Shape::rect([0.4, 0.0], [0.6, 0.2]), 500.0)).unwrap();
    run(&mut world, 3.0);
    assert!(world.is_at_rest());
    world.move_body(body(&world, 0), [0.5, -3.0], 0.0).unwrap();
    world.step(0.01).unwrap();
    run(&mut world, 0.3);
    expect("its height", world.body(body(&world, 1)).unwrap().position().y, ..-0.3);
}
