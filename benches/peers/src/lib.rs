//! What the comparisons in `src/bin` share.

pub mod liquids;

use std::time::Instant;

/// Runs `work` and returns its result with the seconds it took.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    let result = std::hint::black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// The least of `repeats` timings: the one that other load on the machine disturbed least.
pub fn best_seconds(repeats: usize, mut timing: impl FnMut() -> f64) -> f64 {
    (0..repeats).map(|_| timing()).fold(f64::INFINITY, f64::min)
}
