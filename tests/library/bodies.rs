//! Obstacles and bodies under the caller's control.

use crate::support::*;
use crate::worlds::*;
use std::f32::consts::{PI, TAU};
use vorofluid::{BodyDef, Matter, Shape, Track, Vec2};

on_each_backend!(
    a_swept_body_arrives_and_pushes_water_ahead,
    another_engine_can_float_its_own_body,
    an_off_centre_jet_is_reported_with_its_moment,
    removing_a_dam_lets_the_water_go,
);

fn a_swept_body_arrives_and_pushes_water_ahead(bench: Bench) {
    let mut world = pond(bench);
    let count = world.len();
    let piston = BodyDef::kinematic(Shape::rect([-0.5, -0.5], [0.0, 1.5]));
    let piston = world.add_body(piston).unwrap();
    for frame in 1..=15 {
        let target = Vec2::new(-0.25 + 0.02 * frame as f32, 0.5);
        world.move_body(piston, target, 0.0).unwrap();
        world.step(1.0 / 60.0).unwrap();
        assert!(world.body(piston).unwrap().position().abs_diff_eq(target, 1e-5));
    }
    // The water is deeper than 0.3 m at the piston, and pushes on nothing but its face.
    let force = 60.0 * world.body(piston).unwrap().impulse();
    assert!(force.x < -0.5 * 1000.0 * G * 0.3 * 0.3 && force.y.abs() < -0.2 * force.x, "{force}");
    world.step(0.05).unwrap();
    assert!(world.body(piston).unwrap().position().abs_diff_eq(Vec2::new(0.05, 0.5), 1e-5));
    assert_eq!(ids_where(&world, |at| at.x > 0.3).len(), count);
}

/// The other engine is one line of Euler integration.
fn another_engine_can_float_its_own_body(bench: Bench) {
    let mut world = bench.tank(0.04, [1.0, 1.0]);
    let hull = Shape::rect([0.35, 0.3], [0.65, 0.6]);
    let (mass, dt) = (600.0 * hull.area(), 1.0 / 120.0);
    let body = world.add_body(BodyDef::kinematic(hull)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.4]), WATER).unwrap();
    let (mut height, mut speed, mut heights) = (0.45, 0.0, Vec::new());
    for _ in 0..150 {
        speed += world.body(body).unwrap().impulse().y / mass - G * dt;
        height += speed * dt;
        world.move_body(body, [0.5, height], 0.0).unwrap();
        world.step(dt).unwrap();
        heights.push(height);
    }
    let level = world.len() as f32 * 0.04 * 0.04 + mass / 1000.0;
    let error = mean(heights[30..].iter().copied()) - (level - 0.6 * 0.3 + 0.15);
    expect("spacings above Archimedes", error / 0.04, -1.0..1.0);
}

fn an_off_centre_jet_is_reported_with_its_moment(bench: Bench) {
    let mut world = weightless(bench, 0.04);
    let plate = BodyDef::kinematic(Shape::rect([0.0, -2.0], [0.2, 2.0])).slip(true);
    let plate = world.add_body(plate).unwrap();
    world.fill(&Shape::circle([-0.25, 0.5], 0.2), Matter::new(WATER).velocity([2.0, 0.0])).unwrap();
    let steps = record(&mut world, 0.25, 15, |world| {
        let plate = world.body(plate).unwrap();
        (plate.impulse().x, plate.angular_impulse())
    });
    let (impulse, moment) =
        steps.iter().fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
    let lost: f32 = world.velocities().iter().map(|velocity| 1.6 * (2.0 - velocity.x)).sum();
    expect("impulse over the momentum lost", impulse / lost, 0.99..1.01);
    expect("its arm", -moment / impulse, 0.47..0.53);
}

fn removing_a_dam_lets_the_water_go(bench: Bench) {
    let mut world = bench.tank(0.05, [1.0, 1.0]);
    let dam = world.add_body(BodyDef::fixed(Shape::polyline([[0.4, 0.0], [0.4, 1.0]]))).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.5]), WATER).unwrap();
    run(&mut world, 0.1);
    expect("the front", most(world.positions().iter().map(|at| at.x)), ..0.4);
    world.remove_body(dam).unwrap();
    run(&mut world, 0.25);
    expect("the front", most(world.positions().iter().map(|at| at.x)), 0.7..);
}

#[test]
fn a_sweep_turns_the_short_way_round() {
    let mut world = weightless(Bench::Cpu, 0.1);
    let bar = BodyDef::kinematic(Shape::rect([-1.0, -0.1], [1.0, 0.1])).angle(PI - 0.1);
    let bar = world.add_body(bar).unwrap();
    world.move_body(bar, [0.0, 0.0], PI + 0.1 - TAU).unwrap();
    world.step(0.1).unwrap();
    assert!((world.body(bar).unwrap().angle() - (PI + 0.1)).abs() < 1e-5);
}

#[test]
fn a_body_keeps_to_its_track_from_when_it_was_added() {
    let mut world = weightless(Bench::Cpu, 0.1);
    world.step(0.3).unwrap();
    let track = Track::new().to(1.0, [2.0, 0.0], 1.0).to(2.0, [2.0, 1.0], 0.0);
    let tracks =
        [track.clone(), track.clone().repeated(), track.clone().eased(), track.starting_at(1.0)];
    let bodies = tracks.map(|track| {
        world.add_body(BodyDef::kinematic(Shape::circle([1.0, 1.0], 0.2)).track(track)).unwrap()
    });
    let eased = 0.5 - 0.5 * (0.25 * PI).cos();
    let early = [[0.5, 0.0, 0.25], [0.5, 0.0, 0.25], [2.0 * eased, 0.0, eased], [2.0, 0.25, 0.75]];
    let late = [[2.0, 1.0, 0.0], [3.0, 1.0, 0.5], [2.0, 1.0, 0.0], [2.0, 1.0, 0.0]];
    for (dt, poses) in [(0.25, early), (2.25, late)] {
        world.step(dt).unwrap();
        for (id, pose) in bodies.into_iter().zip(poses) {
            let body = world.body(id).unwrap();
            let own = (body.position() - 1.0).extend(body.angle());
            assert!(own.abs_diff_eq(pose.into(), 1e-4), "{own} for {pose:?}");
        }
    }
}

#[test]
fn an_impulse_moves_and_turns_a_free_body() {
    let mut world = weightless(Bench::Cpu, 0.1);
    let disc = world.add_body(BodyDef::dynamic(Shape::circle([0.0, 0.0], 1.0), 100.0)).unwrap();
    let mass = world.body(disc).unwrap().mass();
    assert!((mass - 100.0 * PI).abs() < 1e-3);
    world.apply_body_impulse(disc, [0.0, mass], [1.0, 0.0]).unwrap();
    world.step(0.5).unwrap();
    let body = world.body(disc).unwrap();
    assert!(body.velocity().extend(body.spin()).abs_diff_eq([0.0, 1.0, 2.0].into(), 1e-3));
    assert!(body.position().extend(body.angle()).abs_diff_eq([0.0, 0.5, 1.0].into(), 1e-2));
}

#[test]
fn a_body_that_appears_removes_just_the_particles_it_covers() {
    let mut world = pond(Bench::Cpu);
    let rock = world.add_body(BodyDef::fixed(Shape::circle([0.5, 0.7], 0.12))).unwrap();
    let covered = Shape::circle([0.3, 0.15], 0.12);
    let kept = ids_where(&world, |at| covered.distance(at) > 0.005);
    world.place_body(rock, [0.3, 0.15], 0.0).unwrap();
    assert_eq!(ids_where(&world, |at| covered.distance(at) > 0.005), kept);
    assert_eq!(ids_where(&world, |at| covered.contains(at)), []);
    assert!(world.is_free([0.5, 0.7]) && !world.is_free([0.3, 0.15]));
}
