//! Water in the gaps under and beside bodies, and bodies that hold water.

use crate::support::*;
use vorofluid::{BodyDef, BodyId, Shape, World};

on_each_backend!(
    a_light_crate_leaves_the_floor,
    a_crate_on_the_floor_has_its_whole_buoyancy,
    a_free_thin_bucket_of_water_sleeps,
);

const SPACING: f32 = 0.03;

fn add_crate(world: &mut World, [x, y]: [f32; 2], density: f32) -> BodyId {
    world.add_body(BodyDef::dynamic(Shape::rect([x, y], [x + 0.3, y + 0.21]), density)).unwrap()
}

/// Fills a tank 1.2 m wide to 0.6 m.
fn flood(world: &mut World) {
    world.fill(&Shape::rect([0.0, 0.0], [1.2, 0.6]), WATER).unwrap();
}

fn greatest_height(world: &mut World, body: BodyId, seconds: f32) -> f32 {
    most(record(world, seconds, (60.0 * seconds) as usize, |world| {
        world.body(body).unwrap().position().y
    }))
}

fn a_light_crate_leaves_the_floor(bench: Bench) {
    for &(x, density) in
        bench.size(&[(0.45, 100.0), (0.0, 400.0), (0.45, 800.0)][..], &[(0.0, 400.0)])
    {
        let mut world = bench.tank(SPACING, [1.2, 1.2]);
        let light = add_crate(&mut world, [x, 0.0], density);
        flood(&mut world);
        expect(
            &format!("height at {density} kg/m³"),
            greatest_height(&mut world, light, 3.0),
            0.45..1.1,
        );
    }
}

fn a_crate_on_the_floor_has_its_whole_buoyancy(bench: Bench) {
    let mut world = bench.tank(SPACING, [1.2, 1.2]);
    let stone = add_crate(&mut world, [0.45, 0.0], 1300.0);
    flood(&mut world);
    expect(
        "spacings that it hops",
        (greatest_height(&mut world, stone, 1.0) - 0.105) / SPACING,
        ..0.3,
    );
    let force =
        centre(&record(&mut world, 1.0, 60, |world| world.body(stone).unwrap().liquid_force()));
    expect("lift over the displaced weight", force.y / (1000.0 * G * 0.063), 0.9..1.1);
    expect("wetted share", world.body(stone).unwrap().wetted_share(), 0.99..=1.0);
}

#[test]
fn a_light_crate_lifts_another_off_a_shelf() {
    let mut world = Bench::Cpu.tank(SPACING, [1.2, 1.2]);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.3, 0.09], [0.9, 0.09]]))).unwrap();
    let under = add_crate(&mut world, [0.45, 0.09], 200.0);
    add_crate(&mut world, [0.45, 0.3], 1100.0);
    flood(&mut world);
    expect("height", greatest_height(&mut world, under, 3.0), 0.45..1.1);
}

#[test]
fn a_raft_that_lands_on_the_floor_floats_in_the_flood() {
    let mut world = Bench::Cpu.tank(SPACING, [2.0, 1.0]);
    let raft =
        world.add_body(BodyDef::dynamic(Shape::rect([1.2, 0.3], [1.6, 0.4]), 400.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.8]), WATER).unwrap();
    run(&mut world, 6.0);
    let height = mean(record(&mut world, 5.0, 300, |world| world.body(raft).unwrap().position().y));
    let level = (0.48 + 0.4 * 0.04) / 2.0;
    expect("spacings above theory", (height - (level + 0.01)) / SPACING, -1.0..1.0);
}

#[test]
fn a_gate_with_a_dry_side_has_the_uplift_of_a_dam() {
    let mut world = Bench::Cpu.tank(SPACING, [1.5, 1.0]);
    let dam =
        world.add_body(BodyDef::dynamic(Shape::rect([0.6, 0.0], [1.2, 0.8]), 2400.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.6]), WATER).unwrap();
    run(&mut world, 1.0);
    let force =
        centre(&record(&mut world, 1.0, 60, |world| world.body(dam).unwrap().liquid_force()));
    expect("thrust over ½ρgH²", force.x / (500.0 * G * 0.36), 0.9..1.1);
    expect("uplift over ½ρgHB", force.y / (500.0 * G * 0.36), 0.9..1.1);
    expect("wetted share", world.body(dam).unwrap().wetted_share() / (1.2 / 2.8), 0.9..1.1);
}

fn a_free_thin_bucket_of_water_sleeps(bench: Bench) {
    let mut world = bench.tank(SPACING, [1.0, 1.0]);
    let outside = [[0.3, 0.6], [0.3, 0.0], [0.7, 0.0], [0.7, 0.6]];
    let inside = [[0.69, 0.6], [0.69, 0.01], [0.31, 0.01], [0.31, 0.6]];
    let bucket = Shape::polygon(outside.into_iter().chain(inside));
    let bucket = world.add_body(BodyDef::dynamic(bucket, 1000.0)).unwrap();
    world.fill(&Shape::rect([0.31, 0.01], [0.69, 0.45]), WATER).unwrap();
    let start = world.body(bucket).unwrap().position();
    while !world.is_at_rest() && world.time() < 10.0 {
        run(&mut world, 0.1);
    }
    expect("seconds to sleep", world.time() as f32, ..10.0);
    let (bucket, water) = (world.body(bucket).unwrap(), world.len() as f32 * 0.9 * G);
    expect("spacings moved", bucket.position().distance(start) / SPACING, ..0.1);
    expect("load over the water's weight", -bucket.liquid_force().y / water, 0.95..1.05);
}

#[test]
fn a_ball_under_water_does_not_sleep_where_it_turns_on_a_ramp() {
    let mut world = Bench::Cpu.tank(0.05, [2.0, 1.0]);
    world.add_body(BodyDef::fixed(Shape::polygon([[0.0, 0.0], [2.0, 0.0], [2.0, 0.1]]))).unwrap();
    let ball = BodyDef::dynamic(Shape::circle([0.8, 0.191], 0.15), 3000.0)
        .velocity([0.2, 0.01])
        .spin(-1.33);
    let ball = world.add_body(ball).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.6]), WATER).unwrap();
    run(&mut world, 8.0);
    expect("where it ends, 0.15 at the foot", world.body(ball).unwrap().position().x, ..0.3);
}

#[test]
fn a_wall_of_stones_under_water_sleeps() {
    let mut world = Bench::Cpu.tank(SPACING, [1.2, 1.2]);
    for place in [[0.3, 0.0], [0.6, 0.0], [0.3, 0.21], [0.6, 0.21]] {
        add_crate(&mut world, place, 2000.0);
    }
    flood(&mut world);
    run(&mut world, 8.0);
    assert!(world.is_at_rest());
}

/// It turns as it rises, and may seal a pocket against the floor and the wall.
#[test]
fn a_light_crate_seldom_jams_in_a_corner() {
    let jams = (0..60).filter(|&trial| {
        let mut world = Bench::Cpu.tank(SPACING, [1.2, 1.2]);
        let light = add_crate(&mut world, [0.0, 0.0], 300.0 + 3.0 * trial as f32);
        flood(&mut world);
        greatest_height(&mut world, light, 2.5) < 0.3
    });
    expect("jams in 60 trials", jams.count() as f32, ..9.0);
}
