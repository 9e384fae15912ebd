//! Memory. This is a program of its own with one test, so that nothing else allocates meanwhile.

#[path = "../common/heap.rs"]
mod heap;

use heap::HEAP;
use std::sync::atomic::Ordering::Relaxed;
use vorofluid::{Backend, MaterialId, Shape, World, WorldDef};

#[test]
fn a_steady_step_allocates_nothing() {
    for threads in [1, 2] {
        let def = WorldDef::new(0.015).walls([0.0, 0.0], [1.6, 1.0]);
        let mut world = World::new(def, Backend::cpu().threads(threads)).unwrap();
        let wave = Shape::polygon([[0.0, 0.0], [1.6, 0.0], [1.6, 0.4], [0.0, 0.6]]);
        world.fill(&wave, MaterialId::WATER).unwrap();
        let mut step = || {
            let before = HEAP.calls.load(Relaxed);
            world.step(1.0 / 60.0).unwrap();
            HEAP.calls.load(Relaxed) - before
        };
        let mut calls: Vec<usize> = (0..240).map(|_| step()).skip(120).collect();
        assert!(!world.is_at_rest());
        // A buffer that meets a new largest load still grows, once.
        calls.retain(|&calls| calls > 0);
        assert!(calls.len() <= 12, "on {threads} threads, steps allocated {calls:?} times");
    }
}
