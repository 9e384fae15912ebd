//! The game preset may be softer, but may not leak or explode.

use crate::support::*;
use std::f32::consts::PI;
use vorofluid::{BodyDef, Matter, Shape, WorldDef};

on_each_backend!(a_column_is_softer_but_still, waves_keep_time, a_jet_neither_leaks_nor_explodes);

fn a_column_is_softer_but_still(bench: Bench) {
    let mut world = bench.world(WorldDef::game(0.01).walls([0.0, 0.0], [0.16, 1.5]));
    world.fill(&Shape::rect([0.0, 0.0], [0.16, 1.0]), WATER).unwrap();
    run(&mut world, 6.0);
    expect("height", 2.0 * centre(world.positions()).y, 0.92..1.0);
    expect("rms speed over √(gH)", rms_speed(&world) / G.sqrt(), ..0.01);
}

fn waves_keep_time(bench: Bench) {
    let mut world =
        bench.world(WorldDef::game(bench.size(0.01, 0.02)).walls([0.0, 0.0], [0.8, 0.8]));
    world.fill(&Shape::polygon([[0.0, 0.0], [0.8, 0.0], [0.8, 0.36], [0.0, 0.44]]), WATER).unwrap();
    let theory = 2.0 * PI / (G * PI / 0.8 * (0.5 * PI).tanh()).sqrt();
    let swing = record(&mut world, 3.0 * theory, 150, |world| centre(world.positions()).x - 0.4);
    expect("period over theory", period(&swing, theory / 50.0) / theory, 0.95..1.05);
}

fn a_jet_neither_leaks_nor_explodes(bench: Bench) {
    let mut world = bench.world(WorldDef::game(0.02).walls([0.0, 0.0], [2.0, 1.0]));
    world.add_body(BodyDef::fixed(Shape::polyline([[0.9, 0.0], [1.1, 1.0]]))).unwrap();
    let jet = Matter::new(WATER).velocity([20.0, 0.0]);
    world.fill(&Shape::rect([0.1, 0.3], [0.7, 0.7]), jet).unwrap();
    let start = energy(&world);
    let energies = record(&mut world, 1.0, 60, |world| {
        assert_inside_walls(world);
        assert!(world.positions().iter().all(|at| at.x < 0.9 + 0.2 * at.y));
        energy(world)
    });
    expect("most energy over the start", most(energies) / start, ..1.01);
}
