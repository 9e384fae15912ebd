//! Timing work on a machine that is busy with other jobs. `benches/peers` includes this module too.

use std::fs::File;
use std::io::{Read, Seek};
use std::time::Instant;

/// Work on fewer points is timed by the clock alone. It is seldom preempted, and reading the
/// scheduler's figures would take a noticeable share of its time.
const MIN_POINTS_TO_CORRECT: usize = 10_000;

thread_local! {
    static SCHEDULER: Option<File> = File::open("/proc/thread-self/schedstat").ok();
}

/// Runs `work` on this many `points`, and returns its result with the seconds it took. On Linux
/// that leaves out the time spent waiting for a core, which would count against slow work most.
pub fn timed<T>(points: usize, work: impl FnOnce() -> T) -> (T, f64) {
    let waited = || if points < MIN_POINTS_TO_CORRECT { None } else { seconds_waited() };
    let (start, before) = (Instant::now(), waited());
    let result = std::hint::black_box(work());
    let lost = waited().zip(before).map_or(0.0, |(after, before)| after - before);
    (result, (start.elapsed().as_secs_f64() - lost).max(1e-9))
}

/// The total time that this thread has spent waiting for a core.
fn seconds_waited() -> Option<f64> {
    SCHEDULER.with(|file| {
        let (mut file, mut text) = (file.as_ref()?, [0; 64]);
        let len = file.rewind().and_then(|()| file.read(&mut text)).ok()?;
        let nanoseconds: u64 =
            str::from_utf8(&text[..len]).ok()?.split(' ').nth(1)?.parse().ok()?;
        Some(1e-9 * nanoseconds as f64)
    })
}
