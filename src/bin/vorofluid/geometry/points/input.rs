//! The contents of a point file, whatever its format.

use vorofluid::constrained::MAX_COORDINATE;

/// Every point is in range, and every segment holds the indices of two of the points.
pub struct Input<const N: usize> {
    pub points: Vec<[f64; N]>,
    /// Only points in the plane have any.
    pub segments: Vec<[usize; 2]>,
}

/// Why `coordinate` cannot be used, if it cannot, worded to follow the value in a message.
pub fn range_problem(coordinate: f64) -> Option<String> {
    let is_in_range = coordinate.abs() <= MAX_COORDINATE;
    (!is_in_range).then(|| format!("is not finite and within ±{MAX_COORDINATE:e}"))
}
