//! What edits and steps cost among 10,000 tiles, over what they cost among 100.

use crate::race::FRAME;
use std::time::Instant;
use vorofluid::{Backend, BodyDef, BodyId, Shape, World, WorldDef};

const ROUNDS: usize = 200;

fn tile(number: usize) -> BodyDef {
    let (x, y) = (0.5 * (number / 10) as f32, -0.5 * (number % 10) as f32);
    BodyDef::fixed(Shape::rect([x, y - 0.5], [x + 0.5, y]))
}

/// A ball bounces on `count` tiles. Returns a tile that it never meets.
fn map(count: usize) -> (World, BodyId) {
    let mut world = World::new(WorldDef::game(0.1), Backend::cpu().threads(1)).unwrap();
    let tiles: Vec<_> = (0..count).map(|number| world.add_body(tile(number)).unwrap()).collect();
    let ball = BodyDef::dynamic(Shape::circle([1.2, 0.4], 0.2), 500.0).restitution(1.0);
    world.add_body(ball).unwrap();
    world.step(FRAME).unwrap();
    (world, tiles[55])
}

pub fn run() {
    let mut maps = [map(100), map(9_999)];
    let mut seconds = [[0.0; 3]; 2];
    for _ in 0..ROUNDS {
        for ((world, dug), [edits, first_step, next_step]) in maps.iter_mut().zip(&mut seconds) {
            let mut start = Instant::now();
            let mut lap = || std::mem::replace(&mut start, Instant::now()).elapsed().as_secs_f64();
            world.remove_body(*dug).unwrap();
            *dug = world.add_body(tile(55)).unwrap();
            *edits += lap();
            for total in [first_step, next_step] {
                world.step(FRAME).unwrap();
                *total += lap();
            }
        }
    }
    let names = ["removing and adding a tile", "the step after that", "any other step"];
    for ((name, few), many) in names.into_iter().zip(seconds[0]).zip(seconds[1]) {
        println!("  {name}: {:.2}× ({:.0} µs)", many / few, 1e6 * many / ROUNDS as f64);
    }
}
