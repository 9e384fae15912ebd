//! Liquid holds some suction, but not so much that it sticks.

use crate::support::*;
use vorofluid::{BodyDef, Shape, World};

on_each_backend!(a_siphon_drains_a_tank, water_leaves_a_ceiling, a_body_lifts_off_the_floor);

fn a_siphon_drains_a_tank(bench: Bench) {
    let mut world = bench.tank(0.02, [4.0, 2.0]);
    let outer = [[0.64, 0.9], [0.64, 1.56], [0.96, 1.56], [0.96, 0.3]];
    for wall in [&[[0.0, 0.8], [0.8, 0.8]][..], &[[0.8, 0.3], [0.8, 1.4]], &outer] {
        world.add_body(BodyDef::fixed(Shape::polyline(wall.iter().copied()))).unwrap();
    }
    let water = [
        [0.0, 0.8],
        [0.8, 0.8],
        [0.8, 0.3],
        [0.96, 0.3],
        [0.96, 1.56],
        [0.64, 1.56],
        [0.64, 1.3],
        [0.0, 1.3],
    ];
    world.fill(&Shape::polygon(water), WATER).unwrap();
    let level = |world: &World| {
        let left = world.particles_in(&Shape::rect([0.0, 0.8], [0.64, 1.4])).unwrap().len();
        0.8 + left as f32 * 0.02 * 0.02 / 0.64
    };
    let levels = record(&mut world, bench.size(8.0, 4.0), 240, level);
    expect(
        "the lowest level, from 1.3 m to an inlet at 0.9",
        -most(levels.iter().map(|level| -level)),
        0.85..0.95,
    );
    // What is in the rising leg when air gets in falls back, and is 0.1 m of the tank.
    expect("the level in the end", mean(levels[200..].iter().copied()), 0.9..1.03);
}

fn water_leaves_a_ceiling(bench: Bench) {
    for width in [1.0, 0.3] {
        let mut world = bench.tank(0.02, [width, 1.2]);
        world.fill(&Shape::rect([0.0, 0.9], [width, 1.2]), WATER).unwrap();
        let high = |world: &World| world.positions().iter().filter(|at| at.y > 1.0).count();
        let fewest = record(&mut world, 2.5, 150, high).into_iter().min().unwrap();
        expect("least share still up there", fewest as f32 / world.len() as f32, ..0.02);
    }
}

fn a_body_lifts_off_the_floor(bench: Bench) {
    let mut world = bench.tank(0.02, [1.0, 1.0]);
    // One row of water lies under it, which must not hold it down.
    let raft =
        world.add_body(BodyDef::dynamic(Shape::rect([0.3, 0.02], [0.7, 0.12]), 400.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.6]), WATER).unwrap();
    run(&mut world, 4.0);
    expect("its height", world.body(raft).unwrap().position().y, 0.5..0.7);
}
