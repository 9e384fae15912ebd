//! Keeping a second thread awake through a batch.
//!
//! A pool's idle threads sleep within microseconds, and on a virtual machine waking one can take
//! longer than the pass that it was to help with.

use rayon::Yield;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// With nothing to do for this long the thread gives up, so it can hold nothing up for good.
const PATIENCE: Duration = Duration::from_millis(2);

/// Runs `work` while another thread of the current pool looks out for its tasks.
pub(super) fn with_standby<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let is_done = AtomicBool::new(false);
    let stand_by = || {
        let mut idle_since = Instant::now();
        while !is_done.load(Relaxed) && idle_since.elapsed() < PATIENCE {
            match rayon::yield_now() {
                Some(Yield::Executed) => idle_since = Instant::now(),
                _ => std::thread::yield_now(),
            }
        }
    };
    rayon::join(|| (work(), is_done.store(true, Relaxed)).0, stand_by).0
}
