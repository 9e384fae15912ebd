//! What digging costs in a level 1,000 m long, over what it costs in one of 10 m.

use crate::race::FRAME;
use std::time::Instant;
use vorofluid::{Backend, BodyDef, Shape, Vec2, World, WorldDef};

const STROKES: usize = 1000;

/// Hills with ten corners to a metre, as one polygon, and a ball that bounces on them.
fn level(length: f32) -> World {
    let mut world = World::new(WorldDef::game(0.05), Backend::cpu().threads(1)).unwrap();
    let hills = (0..(10.0 * length) as u32 - 2).map(|k| 0.1 * k as f32).map(|x| [x, 0.2 * x.cos()]);
    let ground = Shape::polygon(hills.chain([[length, -10.0], [0.0, -10.0]]));
    world.add_body(BodyDef::fixed(ground).carvable(true)).unwrap();
    let ball = BodyDef::dynamic(Shape::circle([3.1, 0.4], 0.2), 500.0).restitution(1.0);
    world.add_body(ball).unwrap();
    world.step(FRAME).unwrap();
    world
}

/// A winding tunnel, at about a spacing to a stroke.
fn spade(stroke: usize) -> Vec2 {
    let along = stroke as f32 / STROKES as f32;
    Vec2::new(5.0 + 3.5 * (9.0 * std::f32::consts::PI * along).sin(), -1.5 - 8.0 * along)
}

pub fn run() {
    let mut levels = [level(10.0), level(1000.0)];
    let mut seconds = [[0.0; 3]; 2];
    for stroke in 0..=STROKES {
        for (world, [first, cuts, steps]) in levels.iter_mut().zip(&mut seconds) {
            let mut start = Instant::now();
            let mut lap = || std::mem::replace(&mut start, Instant::now()).elapsed().as_secs_f64();
            world.carve(&Shape::capsule(spade(stroke), spade(stroke + 1), 0.2)).unwrap();
            let cut = lap();
            world.step(FRAME).unwrap();
            if stroke == 0 {
                *first = cut + lap();
            } else {
                *steps += lap() / STROKES as f64;
                *cuts += cut / STROKES as f64;
            }
        }
    }
    let names = ["the first stroke, with its step", "each later stroke", "the step after it"];
    for ((name, short), long) in names.into_iter().zip(seconds[0]).zip(seconds[1]) {
        println!("  {name}: {:.2}× ({:.0} µs)", long / short, 1e6 * long);
    }
}
