//! Free bodies in the liquid and against one another.

use crate::support::*;
use vorofluid::{BodyDef, Matter, Shape, Vec2, WorldDef};

on_each_backend!(
    boxes_float_as_archimedes_says,
    a_dense_box_sinks_and_rests_on_the_floor,
    a_held_body_reports_its_buoyancy,
    a_body_and_a_jet_share_their_momentum,
    a_body_lighter_than_a_particle_is_not_flung,
    bodies_stack_on_an_obstacle,
);

const SPACING: f32 = 0.02;

fn boxes_float_as_archimedes_says(bench: Bench) {
    for share in [0.2, 0.6] {
        let mut world = bench.pool(SPACING, [1.2, 1.0], 0.4);
        let area = world.len() as f32 * SPACING * SPACING;
        let raft = world
            .add_body(BodyDef::dynamic(Shape::rect([0.35, 0.41], [0.85, 0.61]), 1000.0 * share))
            .unwrap();
        run(&mut world, 3.0);
        let height =
            mean(record(&mut world, 3.0, 180, |world| world.body(raft).unwrap().position().y));
        let level = (area + share * 0.5 * 0.2) / 1.2;
        expect(
            &format!("spacings above theory at {share}"),
            (height - (level + 0.2 * (0.5 - share))) / SPACING,
            -1.5..1.5,
        );
        expect("tilt", world.body(raft).unwrap().angle().abs(), ..0.15);
    }
}

#[test]
fn a_pool_sleeps_with_what_has_sunk_in_it() {
    for stone in [Shape::rect([0.3, 0.52], [0.5, 0.72]), Shape::circle([0.3, 0.62], 0.1)] {
        let mut world = Bench::Cpu.pool(SPACING, [0.8, 1.0], 0.5);
        world.add_body(BodyDef::dynamic(stone, 2000.0)).unwrap();
        run(&mut world, 30.0);
        assert!(world.is_at_rest());
    }
}

fn a_dense_box_sinks_and_rests_on_the_floor(bench: Bench) {
    let mut world = bench.pool(SPACING, [0.8, 1.0], 0.5);
    let count = world.len();
    let stone =
        world.add_body(BodyDef::dynamic(Shape::rect([0.3, 0.52], [0.5, 0.72]), 2000.0)).unwrap();
    run(&mut world, 4.0);
    let stone = world.body(stone).unwrap();
    expect("spacings off the floor", stone.shape().bounds().0.y / SPACING, -0.1..1.1);
    expect("speed", stone.velocity().length(), ..0.03);
    assert_eq!(world.len(), count);
    assert!(!world.positions().iter().any(|&position| stone.shape().contains(position)));
}

fn a_held_body_reports_its_buoyancy(bench: Bench) {
    let mut world = bench.tank(SPACING, [0.8, 1.0]);
    let shape = Shape::rect([0.25, 0.35], [0.55, 0.55]);
    let held = world.add_body(BodyDef::kinematic(shape.clone())).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.8, 0.7]), WATER).unwrap();
    // Poses go in once a frame, as from another engine.
    for frame in 1..=60 {
        world.move_body(held, [0.4, 0.45 - 0.0025 * frame as f32], 0.0).unwrap();
        world.step(1.0 / 60.0).unwrap();
    }
    run(&mut world, 1.0);
    assert!(world.body(held).unwrap().position().abs_diff_eq(Vec2::new(0.4, 0.3), 1e-5));
    let force =
        centre(&record(&mut world, 2.0, 120, |world| 60.0 * world.body(held).unwrap().impulse()));
    let weight = 1000.0 * G * shape.area();
    expect("lift over the displaced weight", force.y / weight, 0.95..1.05);
    expect("sideways force over it", force.x.abs() / weight, ..0.03);
}

fn a_body_and_a_jet_share_their_momentum(bench: Bench) {
    let mut world = bench.world(WorldDef::new(SPACING).gravity([0.0, 0.0]));
    let ball =
        world.add_body(BodyDef::dynamic(Shape::rect([0.3, -0.3], [0.5, 0.3]), 800.0)).unwrap();
    world.fill(&Shape::circle([0.0, 0.0], 0.2), Matter::new(WATER).velocity([2.0, 0.0])).unwrap();
    let mass = world.len() as f32 * 1000.0 * SPACING * SPACING;
    run(&mut world, 0.5);
    let ball = world.body(ball).unwrap();
    expect("the body's share", ball.mass() * ball.velocity().x / (2.0 * mass), 0.2..0.8);
    expect(
        "momentum kept",
        (ball.mass() * ball.velocity().x + mass * centre(world.velocities()).x) / (2.0 * mass),
        0.97..1.03,
    );
}

fn a_body_lighter_than_a_particle_is_not_flung(bench: Bench) {
    let mut world = bench.world(WorldDef::new(1.0).gravity([0.0, 0.0]));
    let chip =
        world.add_body(BodyDef::dynamic(Shape::rect([0.0, -1.0], [0.5, 1.0]), 50.0)).unwrap();
    // Already touching it, so that it is struck and not just pressed.
    world.spawn([-0.02, 0.0], Matter::new(WATER).velocity([1.0, 0.0])).unwrap();
    let speeds = record(&mut world, 1.0, 100, |world| world.body(chip).unwrap().velocity().x);
    expect("its speed over the particle's, 2 if elastic", most(speeds), 0.9..2.0);
}

fn bodies_stack_on_an_obstacle(bench: Bench) {
    let mut world = bench.tank(SPACING, [1.0, 2.0]);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.1, 0.5], [0.9, 0.5]]))).unwrap();
    let mut add = |low: f32| {
        world
            .add_body(BodyDef::dynamic(Shape::rect([0.35, low], [0.65, low + 0.2]), 500.0))
            .unwrap()
    };
    let boxes = [add(0.6), add(0.9), add(1.2)];
    run(&mut world, 3.0);
    for (id, height) in boxes.into_iter().zip([0.6, 0.8, 1.0]) {
        expect(
            "spacings from its place",
            world.body(id).unwrap().position().distance(Vec2::new(0.5, height)) / SPACING,
            ..0.5,
        );
    }
}
