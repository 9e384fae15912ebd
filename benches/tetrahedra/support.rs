//! What the experiments share.

use cpu_time::ThreadTime;
use vorofluid::delaunay3d::DVec3;

pub type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

/// Runs `work` and returns its result with this thread's CPU seconds, which other load on the
/// machine disturbs less than it does the wall clock.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    let result = std::hint::black_box(work());
    (result, start.elapsed().as_secs_f64())
}

/// Uniform from −1 to 1 along each axis.
pub fn in_cube(random: &mut fastrand::Rng) -> DVec3 {
    2.0 * DVec3::new(random.f64(), random.f64(), random.f64()) - 1.0
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) =
        values.into_iter().fold((0.0, 0.0), |(sum, n), value| (sum + value, n + 1.0));
    sum / count
}

/// Whether to print figures after this iteration: 1, 10, 100 and so on, and the last.
pub fn is_milestone(iteration: usize, last: usize) -> bool {
    iteration == last || iteration == 10usize.pow(iteration.ilog10())
}
