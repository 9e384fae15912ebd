//! Where a walk begins (§3.2.1).

use glam::DVec2;

/// The points are within ± this.
pub const REACH: i32 = 8000;
pub const SECTORS_A_SIDE: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Start {
    /// Where the last walk ended.
    Last,
    /// At the nearest of ∛n random vertices.
    Sample,
    /// Where the last walk into the same sector ended.
    Sector,
}

pub const STARTS: [Start; 3] = [Start::Last, Start::Sample, Start::Sector];

pub fn sector(point: DVec2) -> usize {
    let cell = ((point / f64::from(REACH) + 1.0) * (0.5 * SECTORS_A_SIDE as f64)).as_usizevec2();
    cell.y * SECTORS_A_SIDE + cell.x
}

/// Whole-numbered points strictly inside the box.
pub fn random_points(count: usize, seed: u64) -> Vec<DVec2> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut coordinate = || f64::from(random.i32(1 - REACH..REACH));
    (0..count).map(|_| DVec2::new(coordinate(), coordinate())).collect()
}

/// The box, counter-clockwise.
pub fn corners() -> [DVec2; 4] {
    [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(|signs| signs.map(|s| f64::from(s * REACH)).into())
}
