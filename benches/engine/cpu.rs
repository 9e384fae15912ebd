//! The CPU back end: threads, rest, size and memory.

use crate::heap::HEAP;
use crate::race::*;
use std::sync::atomic::Ordering::Relaxed;
use vorofluid::{Backend, WorldDef};

fn on_threads(threads: usize) -> Backend {
    Backend::cpu().threads(threads)
}

/// One run on one thread, to profile.
pub fn single() {
    let mut runner = Runner::new(dam_break(20_000, on_threads(1)));
    let calls: Vec<usize> = (0..120)
        .map(|_| {
            let before = HEAP.calls.load(Relaxed);
            runner.step(FRAME);
            HEAP.calls.load(Relaxed) - before
        })
        .collect();
    runner.print("dam break");
    println!("  allocations in each step: {calls:?}");
}

pub fn threads() {
    let [one, two] = race([1, 2].map(|threads| dam_break(20_000, on_threads(threads))), 120);
    one.print("1 thread");
    two.print("2 threads");
    println!("  2 threads against 1: {:.2}×", one.seconds / two.seconds);
}

pub fn rest() {
    let mut pool = tank(WorldDef::new(0.01), 5.36, on_threads(2));
    while !pool.is_at_rest() && pool.time() < 90.0 {
        pool.step(FRAME).unwrap();
    }
    println!("  asleep: {}, after {:.1} s", pool.is_at_rest(), pool.time());
    let [pool, dam] = race([pool, dam_break(20_000, on_threads(2))], 120);
    println!("  a pool at rest against the dam break: {:.4}", pool.seconds / dam.seconds);
}

/// The larger dam breaks at one moment of the flow, when the front is crossing the floor.
pub fn scaling() {
    const LEAD_IN: usize = 12;
    let start = |particles| {
        let mut world = dam_break(particles, on_threads(2));
        (0..LEAD_IN).for_each(|_| world.step(FRAME).unwrap());
        world
    };
    // A frame of the smallest is too short to average out other load, so it runs many times over.
    const REPEATS: usize = 12;
    let sizes: [usize; REPEATS + 2] = std::array::from_fn(|at| match at {
        _ if at == REPEATS / 3 => 200_000,
        _ if at == 2 * REPEATS / 3 + 1 => 1_000_000,
        _ => 20_000,
    });
    let runners = race(sizes.map(start), 6);
    let (small, large): (Vec<_>, Vec<_>) =
        runners.iter().partition(|one| one.world.len() < 100_000);
    let base = small.iter().map(|runner| runner.nanoseconds()).sum::<f64>() / REPEATS as f64;
    println!("  20,000 particles: {base:.2} ns per particle and substep");
    for runner in large {
        runner.print("dam break");
        println!("    against 20,000: {:.2}×", runner.nanoseconds() / base);
    }
}

pub fn memory() {
    let before = HEAP.bytes.load(Relaxed);
    HEAP.peak_bytes.store(before, Relaxed);
    let mut world = dam_break(1_000_000, on_threads(2));
    (0..4).for_each(|_| world.step(FRAME).unwrap());
    let [held, peak] =
        [&HEAP.bytes, &HEAP.peak_bytes].map(|bytes| (bytes.load(Relaxed) - before) / world.len());
    println!("  {} particles: {held} bytes each, {peak} at the peak", world.len());
}
