//! Random calls, as the soak makes them for far longer.

use crate::monkey::Monkey;
use crate::support::*;

on_each_backend!(random_calls_leave_the_world_sound);

fn random_calls_leave_the_world_sound(bench: Bench) {
    for seed in 0..bench.size(3, 1) {
        let mut monkey = Monkey::new(seed, bench.backend()).unwrap();
        while monkey.substeps() < bench.size(3000, 800) {
            monkey.play().unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        }
    }
}
