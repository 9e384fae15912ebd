//! Long levels, of which little is awake.

use crate::race::*;
use vorofluid::{Backend, BodyDef, MaterialId, Shape, Track, World, WorldDef};

const POND_WIDTH: f32 = 2.0;

/// A row of ponds of 300 particles, with walls between them. Paddles stir the two in the middle.
fn ponds(count: usize) -> World {
    let middle = POND_WIDTH * (count / 2) as f32;
    let def = WorldDef::new(0.05).walls([-middle, 0.0], [middle, 2.0]);
    let mut world = World::new(def, Backend::cpu().threads(1)).unwrap();
    for pond in 0..count {
        let left = POND_WIDTH * pond as f32 - middle;
        world.add_body(BodyDef::fixed(Shape::rect([left, 0.0], [left + 0.125, 1.0]))).unwrap();
    }
    world.fill(&Shape::rect([-middle, 0.0], [middle, 0.4]), MaterialId::WATER).unwrap();
    while !world.is_at_rest() && world.time() < 30.0 {
        world.step(0.25).unwrap();
    }
    for x in [-1.0, 1.0] {
        let stroke = Track::new().to(0.5, [0.2, 0.0], 0.0).to(1.0, [0.0, 0.0], 0.0);
        let paddle = BodyDef::kinematic(Shape::rect([x, 0.2], [x + 0.1, 0.6]));
        world.add_body(paddle.track(stroke.eased().repeated())).unwrap();
    }
    world.step(1.0).unwrap();
    world
}

pub fn run() {
    let [two, rest @ ..] = race([2, 50, 500].map(ponds), 1800);
    for level in rest {
        let islands = level.world.islands();
        let awake = islands.iter().filter(|island| !island.is_asleep).count();
        let ratio = level.seconds / two.seconds;
        println!("  {} ponds, {awake} of them awake, against 2 alone: {ratio:.2}×", islands.len());
    }
}
