//! Emitters, drains and lifetimes.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, Emitter, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(
    an_emitter_pours_width_times_speed_at_any_step,
    nothing_jumps_over_a_drain,
    particles_go_when_their_time_is_up,
);

/// 500 particles a second at a spacing of 0.02.
fn jet() -> Emitter {
    Emitter::new([0.0, 0.0], 0.1, Matter::new(WATER).velocity([2.0, 0.0]).user_data(4))
}

fn an_emitter_pours_width_times_speed_at_any_step(bench: Bench) {
    for steps in [1, 37] {
        let mut world = weightless(bench, 0.02);
        let mut emitter = jet();
        emitter.duration = 0.3;
        let id = world.add_emitter(emitter).unwrap();
        record(&mut world, 0.4, steps, |_| ());
        expect("particles", world.len() as f32, 145.0..=150.0);
        expect("the jet's middle", centre(world.positions()).x, 0.48..0.53);
        expect("its half width", most(world.positions().iter().map(|at| at.y.abs())), 0.04..0.06);
        assert_eq!(world.emitter(id).unwrap().duration, 0.0);
        assert!(world.ids().iter().all(|&id| world.particle(id).unwrap().user_data == 4));
    }
}

#[test]
fn an_emitter_can_be_turned_stopped_and_removed() {
    let mut world = weightless(Bench::Cpu, 0.02);
    let id = world.add_emitter(jet()).unwrap();
    let pour = |world: &mut World, velocity: Vec2| {
        let mut emitter = *world.emitter(id).unwrap();
        emitter.position.x -= 1.0;
        emitter.matter = emitter.matter.velocity(velocity);
        world.set_emitter(id, emitter).unwrap();
        let first = world.len();
        world.step(0.1).unwrap();
        world.velocities()[first..].to_vec()
    };
    assert!(centre(&pour(&mut world, Vec2::Y)).abs_diff_eq(Vec2::Y, 0.01));
    assert_eq!(pour(&mut world, Vec2::ZERO), []);
    assert!(centre(&pour(&mut world, -Vec2::X)).abs_diff_eq(-Vec2::X, 0.01));
    let count = world.len();
    world.remove_emitter(id).unwrap();
    world.step(0.1).unwrap();
    assert_eq!(world.len(), count);
}

#[test]
fn an_emitter_waits_at_the_cap_and_inside_a_body() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.02).gravity([0.0, 0.0]).max_particles(23));
    world.add_emitter(jet()).unwrap();
    let plug = world.add_body(BodyDef::fixed(Shape::circle([0.0, 0.0], 0.2))).unwrap();
    world.step(0.1).unwrap();
    assert_eq!(world.len(), 0);
    world.remove_body(plug).unwrap();
    for _ in 0..2 {
        world.step(0.1).unwrap();
        assert_eq!(world.remove_particles_in(&Shape::circle([0.0, 0.0], 1.0)).unwrap(), 23);
    }
}

fn nothing_jumps_over_a_drain(bench: Bench) {
    let mut world = weightless(bench, 0.02);
    let drain = world.add_drain(Shape::rect([0.3, -1.0], [0.34, 1.0])).unwrap();
    world.add_emitter(jet()).unwrap();
    world.step(0.4).unwrap();
    expect("the jet's end", most(world.positions().iter().map(|at| at.x)), 0.27..=0.3);
    world.remove_drain(drain).unwrap();
    world.step(0.1).unwrap();
    expect("and with no drain", most(world.positions().iter().map(|at| at.x)), 0.45..0.52);
}

#[test]
fn a_lone_fast_particle_does_not_jump_over_a_drain() {
    for speed in [1.0, 4.0, 7.0, 11.0, 15.0] {
        let mut world = Bench::Cpu.pool(0.02, [2.0, 1.0], 0.1);
        world.add_drain(Shape::rect([0.5, 0.2], [0.56, 1.0])).unwrap();
        let shot = world.spawn([0.3, 0.8], Matter::new(WATER).velocity([speed, 0.0])).unwrap();
        world.step(0.3 / speed).unwrap();
        assert!(world.particle(shot).is_err(), "at {speed} m/s");
    }
}

fn particles_go_when_their_time_is_up(bench: Bench) {
    let mut world = weightless(bench, 0.1);
    let mut spawn =
        |x, seconds| world.spawn([x, 0.0], Matter::new(WATER).lifetime(seconds)).unwrap();
    let ids = [spawn(0.0, 0.15), spawn(1.0, 0.25), spawn(2.0, 0.15), spawn(3.0, f32::INFINITY)];
    world.step(0.1).unwrap();
    assert!((world.particle(ids[1]).unwrap().lifetime - 0.15).abs() < 1e-6);
    world.set_lifetime(ids[2], f32::INFINITY).unwrap();
    world.set_lifetime(ids[3], 0.25).unwrap();
    let alive = record(&mut world, 0.3, 3, |world| ids.map(|id| world.particle(id).is_ok() as u8));
    assert_eq!(alive, [[0, 1, 1, 1], [0, 0, 1, 1], [0, 0, 1, 0]]);
}
