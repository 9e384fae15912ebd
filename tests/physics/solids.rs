//! Solids have the stiffness that they were given, at a cost to themselves alone.

use crate::support::*;
use std::f32::consts::TAU;
use vorofluid::{BodyDef, Material, MaterialId, Shape, World, WorldDef};

on_each_backend!(a_free_bar_bends_at_its_own_period, a_hard_plank_bridges_a_gap);

fn solid(world: &mut World, density: f32, stiffness: f32) -> MaterialId {
    let mut material = Material::solid("wood");
    (material.density, material.stiffness) = (density, stiffness);
    world.add_material(material).unwrap()
}

fn a_free_bar_bends_at_its_own_period(bench: Bench) {
    let (length, thickness, stiffness) = (1.0f32, 0.08, 2e6f32);
    let mut world = bench.world(WorldDef::new(0.01).gravity([0.0, 0.0]));
    let rubber = solid(&mut world, 1000.0, stiffness);
    world.fill(&Shape::rect([-0.5, -0.04], [0.5, 0.04]), rubber).unwrap();
    // The first mode of a free bar, about its middle.
    let mode = |x: f32| (4.73 * x).cos() - 0.1329 * (4.73 * x).cosh();
    for (id, at) in world.ids().to_vec().into_iter().zip(world.positions().to_vec()) {
        world.set_velocity(id, [0.0, 0.05 * mode(at.x)]).unwrap();
    }
    let theory = TAU / ((4.73 / length).powi(2) * thickness * (stiffness / 12_000.0).sqrt());
    let speed = |world: &World| {
        mean(world.positions().iter().zip(world.velocities()).map(|(at, v)| v.y * mode(at.x)))
    };
    let swing = record(&mut world, 2.0 * theory, 80, speed);
    expect("period over theory", period(&swing, theory / 40.0) / theory, 0.85..1.15);
    assert_eq!(world.warnings(), []);
}

fn a_hard_plank_bridges_a_gap(bench: Bench) {
    let mut world = bench.tank(0.03, [3.0, 2.0]);
    let wood = solid(&mut world, 600.0, 1e10);
    for x in [0.0, 2.5] {
        world.add_body(BodyDef::fixed(Shape::rect([x, 0.0], [x + 0.5, 1.0]))).unwrap();
    }
    world.fill(&Shape::rect([0.2, 1.0], [2.8, 1.12]), wood).unwrap();
    let lowest = |world: &World| -most(world.positions().iter().map(|at| -at.y));
    let heights = record(&mut world, bench.size(3.0, 1.0), 60, lowest);
    expect("its lowest point, from 1.01 m", mean(heights), 0.97..1.02);
    let warnings: Vec<String> = world.warnings().iter().map(ToString::to_string).collect();
    assert!(
        matches!(&warnings[..], [only] if only.contains("\"wood\" acts with a stiffness of 5.40e7 Pa")),
        "{warnings:?}"
    );
}

#[test]
fn a_small_hard_solid_does_not_shorten_a_tanks_substeps() {
    let mut world = Bench::Cpu.pool(0.02, [2.0, 2.0], 1.0);
    let alone = world.substeps_for(1.0);
    let hard = solid(&mut world, 1000.0, f32::INFINITY);
    world.fill(&Shape::rect([0.9, 1.0], [1.0, 1.1]), hard).unwrap();
    expect("substeps over the tank's own", (world.substeps_for(1.0) / alone) as f32, ..1.5);
}
