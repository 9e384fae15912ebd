//! Water and jointed bodies, driving each other.

use crate::support::*;
use std::f32::consts::TAU;
use vorofluid::{BodyDef, Emitter, JointDef, JointId, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(a_jet_turns_a_wheel_on_its_axle, paddles_drive_a_boat, a_rope_holds_a_float_under);

/// A hub with flat paddles.
fn wheel(centre: Vec2, radius: f32, paddles: u8, density: f32) -> BodyDef {
    let hub = BodyDef::dynamic(Shape::circle(centre, 0.4 * radius), density);
    (0..paddles).fold(hub, |wheel, k| {
        let way = radius * Vec2::from_angle(TAU * f32::from(k) / f32::from(paddles));
        let corners = [[0.3, -0.06], [1.0, -0.06], [1.0, 0.06], [0.3, 0.06]];
        wheel.part(Shape::polygon(corners.map(|at| centre + way.rotate(at.into()))), density)
    })
}

fn gap(world: &World, joint: JointId) -> f32 {
    let [a, b] = world.joint(joint).unwrap().anchors;
    a.distance(b) / world.spacing()
}

fn a_jet_turns_a_wheel_on_its_axle(bench: Bench) {
    let (speed, width, arm, radius) = (3.0, 0.12, 0.4, 0.5);
    let mut world = bench.world(WorldDef::new(0.04).gravity([0.0, 0.0]));
    let wheel = world.add_body(wheel(Vec2::ZERO, radius, 8, 100.0)).unwrap();
    let axle = world.add_joint(JointDef::hinge(wheel, None, [0.0, 0.0])).unwrap();
    let jet = Matter::new(WATER).velocity([speed, 0.0]);
    world.add_emitter(Emitter::new([-0.7, -arm], width, jet)).unwrap();
    expect(
        "spacings off the axle",
        most(record(&mut world, 1.5, 90, |world| gap(world, axle))),
        ..0.02,
    );
    // In Euler's turbine the water comes with a moment of ρQva, and leaves the tips with ρQωr².
    let spins = record(&mut world, 1.0, 60, |world| world.body(wheel).unwrap().spin());
    let (usual, spin) = (mean(spins.iter().copied()), spins[59]);
    expect("spin over Euler's", usual * radius * radius / (speed * arm), 0.7..1.15);

    let paddle = 0.06 * (0.5f32.powi(3) - 0.15f32.powi(3)) / 3.0;
    let inertia = 100.0 * (0.25 * TAU * 0.2f32.powi(4) + 8.0 * paddle);
    let motions = world.positions().iter().zip(world.velocities());
    let (water, mass) = (mean(motions.map(|(at, &v)| at.perp_dot(v))), 1.6 * world.len() as f32);
    expect("angular momentum kept", (inertia * spin / mass + water) / (speed * arm), 0.95..1.05);
}

fn paddles_drive_a_boat(bench: Bench) {
    for &way in bench.size(&[1.0, -1.0][..], &[1.0]) {
        let mut world = bench.tank(0.05, [4.0, 1.5]);
        let hull = BodyDef::dynamic(Shape::rect([1.2, 0.45], [1.65, 0.7]), 200.0);
        let hull = world.add_body(hull.part(Shape::rect([2.35, 0.45], [2.8, 0.7]), 200.0)).unwrap();
        let wheel = world.add_body(wheel(Vec2::new(2.0, 0.55), 0.3, 6, 300.0)).unwrap();
        let motor = JointDef::hinge(wheel, hull, [2.0, 0.55]).motor(-5.0 * way, 300.0);
        let axle = world.add_joint(motor).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [4.0, 0.55]), WATER).unwrap();
        let gaps = record(&mut world, 2.0, 120, |world| gap(world, axle));
        expect("spacings off the axle", most(gaps), ..0.02);
        expect(
            "the wheel's turn over the motor's",
            world.joint(axle).unwrap().position / (-10.0 * way),
            0.9..1.01,
        );
        // It can go no faster than its paddles' tips.
        expect("metres gone", (world.body(hull).unwrap().position().x - 2.0) * way, 0.3..3.0);
    }
}

fn a_rope_holds_a_float_under(bench: Bench) {
    let mut world = bench.tank(0.03, [0.9, 1.0]);
    let float = world.add_body(BodyDef::dynamic(Shape::circle([0.45, 0.3], 0.15), 100.0)).unwrap();
    let rope = world.add_joint(JointDef::rope(float, None, [0.45, 0.15], [0.45, 0.0])).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.9, 0.6]), WATER).unwrap();
    run(&mut world, 1.0);
    let pulls = record(&mut world, 1.0, 60, |world| -world.joint(rope).unwrap().force.y);
    let body = world.body(float).unwrap();
    expect("pull over buoyancy less weight", mean(pulls) / (9.0 * G * body.mass()), 0.95..1.05);
    expect(
        "the liquid's force over buoyancy",
        body.liquid_force().y / (10.0 * G * body.mass()),
        0.9..1.1,
    );
    expect("spacings of stretch", gap(&world, rope) - 5.0, -0.05..0.05);
}

#[test]
fn a_float_shuts_a_valve() {
    let mut world = Bench::Cpu.tank(0.03, [1.0, 1.6]);
    for shelf in [Shape::rect([0.0, 0.8], [0.42, 0.9]), Shape::rect([0.58, 0.8], [1.0, 0.9])] {
        world.add_body(BodyDef::fixed(shelf)).unwrap();
    }
    let float = BodyDef::dynamic(Shape::rect([0.15, 0.1], [0.85, 0.35]), 100.0)
        .part(Shape::rect([0.47, 0.35], [0.53, 0.6]), 100.0)
        .part(Shape::rect([0.36, 0.6], [0.64, 0.68]), 100.0);
    let float = world.add_body(float).unwrap();
    let rail = JointDef::slider(float, None, [0.5, 0.2], [0.0, 1.0]).limits(0.0, 1.0);
    let rail = world.add_joint(rail).unwrap();
    world.fill(&Shape::rect([0.0, 0.9], [1.0, 1.5]), WATER).unwrap();
    let held = |world: &World| {
        world.positions().iter().filter(|at| at.y > 0.8).count() as f32 / world.len() as f32
    };
    run(&mut world, 6.0);
    let before = held(&world);
    run(&mut world, 2.0);
    expect(
        "spacings from its seat",
        (0.12 - world.joint(rail).unwrap().position) / 0.03,
        -0.05..0.5,
    );
    expect("the share held back", before, 0.4..0.8);
    expect("the share lost in 2 s more", before - held(&world), ..0.005);
}

#[test]
fn a_light_float_on_a_stiff_spring_comes_to_rest() {
    let mut world = Bench::Cpu.tank(0.04, [1.0, 1.0]);
    let float =
        world.add_body(BodyDef::dynamic(Shape::rect([0.35, 0.3], [0.65, 0.42]), 50.0)).unwrap();
    let rail = world
        .add_joint(JointDef::slider(float, None, [0.5, 0.36], [0.0, 1.0]).stiffness(1e6))
        .unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.7]), WATER).unwrap();
    run(&mut world, 8.0);
    assert!(world.is_at_rest());
    let lift = 19.0 * G * world.body(float).unwrap().mass();
    expect("stretch over the lift's", world.joint(rail).unwrap().position * 1e6 / lift, 0.85..1.15);
}
