//! Processor time, which other load on the machine disturbs less than it does the wall clock.

use crate::Fallible;
use cpu_time::ThreadTime;

const ROUNDS: usize = 7;

/// The seconds that `work` takes on this thread.
pub fn seconds<T>(work: impl FnOnce() -> Fallible<T>) -> Fallible<f64> {
    let start = ThreadTime::now();
    let result = std::hint::black_box(work()?);
    let seconds = start.elapsed().as_secs_f64();
    drop(result);
    Ok(seconds)
}

/// The least of each time that `round` gives. Rivals take turns within a round, so that a change in
/// the machine's speed reaches them all.
pub fn least<const N: usize>(mut round: impl FnMut() -> Fallible<[f64; N]>) -> Fallible<[f64; N]> {
    (0..ROUNDS).try_fold([f64::INFINITY; N], |least, _| {
        let times = round()?;
        Ok(std::array::from_fn(|at| least[at].min(times[at])))
    })
}
