//! Collision layers among bodies and materials.

use crate::support::*;
use vorofluid::{BodyDef, Material, Shape, World};

on_each_backend!(a_grate_passes_water_and_stops_crates, a_sieve_holds_sand);

fn put_water_in_layer(world: &mut World, layer: u8) {
    let mut water = world.material(WATER).unwrap().clone();
    water.layer = layer;
    world.set_material(WATER, water).unwrap();
}

fn a_grate_passes_water_and_stops_crates(bench: Bench) {
    let mut world = bench.tank(0.04, [0.8, 1.5]);
    put_water_in_layer(&mut world, 1);
    world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.5], [0.8, 0.7])).passes(&[1])).unwrap();
    let raft =
        world.add_body(BodyDef::dynamic(Shape::rect([0.2, 0.95], [0.6, 1.05]), 400.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.6], [0.8, 0.92]), WATER).unwrap();
    expect("the share filled, inside the grate too", world.len() as f32 / 160.0, 0.93..1.07);
    run(&mut world, 1.5);
    expect("the water's mean height", centre(world.positions()).y, 0.14..0.18);
    expect("the raft's", world.body(raft).unwrap().position().y, 0.745..0.755);
}

fn a_sieve_holds_sand(bench: Bench) {
    let mut world = bench.tank(0.04, [0.6, 1.5]);
    put_water_in_layer(&mut world, 15);
    let sand = world.add_material(Material::granular("sand")).unwrap();
    let sieve = BodyDef::fixed(Shape::polyline([[0.0, 0.6], [0.6, 0.6]])).passes(&[15]);
    let sieve = world.add_body(sieve).unwrap();
    world.fill(&Shape::rect([0.0, 0.6], [0.2, 0.85]), sand).unwrap();
    world.fill(&Shape::rect([0.2, 0.6], [0.6, 1.0]), WATER).unwrap();
    run(&mut world, 1.5);
    let through = |world: &World, material| {
        mean(positions_of(world, material).iter().map(|at| f32::from(at.y < 0.6)))
    };
    expect("the share of the water through", through(&world, WATER), 0.95..);
    assert_eq!(through(&world, sand), 0.0);
    world.set_body_layers(sieve, 0, &[0, 15]).unwrap();
    run(&mut world, 0.5);
    assert_eq!(through(&world, sand), 1.0);
}

#[test]
fn debris_falls_through_debris_and_a_bush_onto_the_tiles() {
    let mut world = Bench::Cpu.tank(0.05, [4.0, 3.0]);
    for x in [0.0, 1.0, 2.0] {
        world.add_body(BodyDef::fixed(Shape::rect([x, 0.0], [x + 1.0, 0.5]))).unwrap();
    }
    world.add_body(BodyDef::fixed(Shape::rect([0.5, 0.5], [2.5, 1.0])).passes(&[2])).unwrap();
    let mut drop = |y: f32, layer: u8| {
        let def = BodyDef::dynamic(Shape::rect([0.8, y], [1.2, y + 0.2]), 500.0);
        world.add_body(def.layer(layer).passes(&[2])).unwrap()
    };
    let bodies = [drop(1.1, 0), drop(1.5, 2), drop(2.0, 2)];
    run(&mut world, 2.0);
    for (body, height) in bodies.into_iter().zip([1.1, 0.6, 0.6]) {
        expect(
            "metres from its place",
            (world.body(body).unwrap().position().y - height).abs(),
            ..0.005,
        );
    }
}
