//! Keeping a second thread awake through a batch.
//!
//! A pool's idle threads sleep within microseconds, and on a virtual machine waking one can take
//! longer than the pass that it was to help with.

use crate::clock::Instant;
use rayon::Yield;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

/// With nothing to do for this long the spinning thread stops, so it never blocks the pool for good.
const MOST_IDLE: Duration = Duration::from_millis(2);

/// Runs `work` while another thread of the current pool looks out for its tasks.
pub(crate) fn with_spin_wait<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let is_done = AtomicBool::new(false);
    let spin = || {
        let mut idle_since = Instant::now();
        while !is_done.load(Relaxed) && idle_since.elapsed() < MOST_IDLE {
            match rayon::yield_now() {
                Some(Yield::Executed) => idle_since = Instant::now(),
                _ => std::thread::yield_now(),
            }
        }
    };
    rayon::join(|| (work(), is_done.store(true, Relaxed)).0, spin).0
}
