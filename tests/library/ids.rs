//! An id names one thing, and once that is gone it names nothing.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, Emitter, Error, Material, Matter, Shape, Vec2, World};

on_each_backend!(ids_follow_their_particles_through_a_splash);

#[track_caller]
fn assert_stale<const N: usize>(noun: &str, outcomes: [Result<(), Error>; N]) {
    for (call, outcome) in outcomes.into_iter().enumerate() {
        assert!(matches!(outcome, Err(Error::StaleId(own)) if own == noun), "{call}: {outcome:?}");
    }
}

#[test]
fn a_removed_particles_id_is_never_anothers() {
    let mut world = pond(Bench::Cpu);
    let id = world.ids()[5];
    let place = world.particle(id).unwrap().position;
    world.remove_particle(id).unwrap();
    assert!(world.spawn(place, WATER).unwrap() > id);
    world.step(0.05).unwrap();
    let before = world.snapshot();
    let outcomes = [
        world.particle(id).map(drop),
        world.neighbours(id).map(drop),
        world.cell(id).map(drop),
        world.set_position(id, place),
        world.set_velocity(id, Vec2::X),
        world.apply_force(id, Vec2::X),
        world.apply_impulse(id, Vec2::X),
        world.set_colour(id, [1.0; 4]),
        world.set_lifetime(id, 1.0),
        world.set_user_data(id, 1),
        world.break_bonds(id),
        world.remove_particle(id),
    ];
    assert_stale("particle", outcomes);
    assert!(world.snapshot() == before);
}

#[test]
fn a_group_lasts_as_long_as_its_last_particle() {
    let mut world = Bench::Cpu.tank(0.05, [1.0, 1.0]);
    let square = Shape::rect([0.0, 0.0], [0.3, 0.3]);
    let group = world.fill(&square, WATER).unwrap();
    let members = world.group(group).unwrap();
    assert_eq!(members, world.ids());
    members[1..].iter().for_each(|&id| world.remove_particle(id).unwrap());
    assert_eq!(world.group(group).unwrap(), members[..1]);
    world.remove_particle(members[0]).unwrap();

    let next = world.fill(&square, WATER).unwrap();
    let covered = world.fill(&square, WATER).unwrap();
    assert!(world.groups().eq([next]));
    for id in [group, covered] {
        assert_stale("group", [world.group(id).map(drop), world.remove_group(id)]);
    }
}

#[test]
fn removed_bodies_emitters_drains_and_regions_stay_gone() {
    let mut world = Bench::Cpu.tank(0.05, [1.0, 1.0]);
    let disc = Shape::circle([0.5, 0.5], 0.1);
    let jet = Emitter::new([0.2, 0.8], 0.1, Matter::new(WATER).velocity(Vec2::X));
    let add_all = |world: &mut World| {
        (
            world.add_body(BodyDef::kinematic(disc.clone())).unwrap(),
            world.add_emitter(jet).unwrap(),
            world.add_drain(disc.clone()).unwrap(),
            world.add_region(disc.clone()).unwrap(),
        )
    };
    let (body, emitter, drain, region) = add_all(&mut world);
    world.remove_body(body).unwrap();
    world.remove_emitter(emitter).unwrap();
    world.remove_drain(drain).unwrap();
    world.remove_region(region).unwrap();
    let heirs = add_all(&mut world);

    let outcomes = [
        world.body(body).map(drop),
        world.move_body(body, Vec2::ONE, 0.0),
        world.place_body(body, Vec2::ONE, 0.0),
        world.set_body_velocity(body, Vec2::ONE, 0.0),
        world.apply_body_impulse(body, Vec2::ONE, Vec2::ONE),
        world.remove_body(body),
    ];
    assert_stale("body", outcomes);
    let outcomes = [
        world.emitter(emitter).map(drop),
        world.set_emitter(emitter, jet),
        world.remove_emitter(emitter),
    ];
    assert_stale("emitter", outcomes);
    assert_stale("drain", [world.drain(drain).map(drop), world.remove_drain(drain)]);
    let outcomes = [
        world.region(region).map(drop),
        world.set_region(region, disc.clone()),
        world.remove_region(region),
    ];
    assert_stale("region", outcomes);
    assert!(world.bodies().map(|(id, _)| id).eq([heirs.0]));
    assert!(world.emitters().eq([(heirs.1, &jet)]));
    assert!(world.drains().eq([(heirs.2, &disc)]) && world.regions().eq([(heirs.3, &disc)]));
}

#[test]
fn a_material_that_a_world_lacks_is_an_error() {
    let foreign = Bench::Cpu.tank(0.05, [1.0, 1.0]).add_material(Material::liquid("oil")).unwrap();
    let mut world = pond(Bench::Cpu);
    assert_refused(world.spawn([0.5, 0.5], foreign), "material is from another world");
    assert_refused(world.set_material(foreign, Material::liquid("oil")), "another world");
}

/// The solver sorts its particles as they mix, which the caller must never see.
fn ids_follow_their_particles_through_a_splash(bench: Bench) {
    let mut world = bench.tank(0.04, [1.0, 1.0]);
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.8]), WATER).unwrap();
    let ids = world.ids().to_vec();
    ids.iter().for_each(|&id| world.set_user_data(id, 7 * id.number()).unwrap());
    for _ in 0..60 {
        let before = world.positions().to_vec();
        world.step(0.01).unwrap();
        let jumps = before.iter().zip(world.positions()).map(|(a, b)| a.distance(*b));
        assert!(most(jumps) < 0.1 && world.ids() == ids);
    }
    for (index, &id) in ids.iter().enumerate() {
        let particle = world.particle(id).unwrap();
        assert_eq!((particle.index, particle.user_data), (index, 7 * id.number()));
    }
}

#[test]
fn a_world_can_move_to_another_thread_and_be_read_from_several() {
    let world = std::thread::spawn(|| pond(Bench::Cpu)).join().unwrap();
    let nearest = || world.nearest([0.5, 0.1]).unwrap();
    let (a, b) = std::thread::scope(|scope| (scope.spawn(nearest).join().unwrap(), nearest()));
    assert!(a.is_some() && a == b);
}
