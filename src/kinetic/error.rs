//! Why a call is refused.

use super::id::PointId;
use glam::DVec2;

/// The largest coordinate, speed or time. A speed times a time then stays in the range where the
/// in-circle determinant cannot overflow.
pub(super) const MAX_INPUT: f64 = 1e30;
/// Eight certificate slots a point must fit in a `u32`.
pub(super) const MAX_POINTS: usize = 500_000_000;

pub(super) fn checked(vector: DVec2) -> Option<DVec2> {
    vector.abs().cmple(DVec2::splat(MAX_INPUT)).all().then_some(vector)
}

/// Why a kinetic triangulation refused a call. It is unchanged afterwards, unless it
/// [jammed](Self::Jammed).
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum KineticError {
    /// A coordinate is NaN, infinite or beyond ±10³⁰ m.
    #[error("position ({:e}, {:e}) is not finite and within ±{MAX_INPUT:e}", .0.x, .0.y)]
    BadPosition(DVec2),
    /// A component is NaN, infinite or beyond ±10³⁰ m/s.
    #[error("velocity ({:e}, {:e}) is not finite and within ±{MAX_INPUT:e}", .0.x, .0.y)]
    BadVelocity(DVec2),
    /// A new point is outside the bounding box.
    #[error("position ({}, {}) is outside the walls", .0.x, .0.y)]
    OutsideWalls(DVec2),
    /// The time is in the past, NaN or beyond 10³⁰ s.
    #[error("time {given:?} is not between the present, {now:?}, and {MAX_INPUT:e}")]
    #[non_exhaustive]
    BadTime {
        /// The time asked for, in seconds.
        given: f64,
        /// The triangulation's time, in seconds.
        now: f64,
    },
    /// The radius is negative, NaN or beyond 10³⁰ m.
    #[error("radius {0:?} is not between 0 and {MAX_INPUT:e}")]
    BadRadius(f64),
    /// The horizon is not a positive number of seconds.
    #[error("horizon {0:?} is not positive")]
    BadHorizon(f64),
    /// The corners are out of range, or leave a disc no room to move.
    #[error(
        "walls from {} to {} must be within ±{MAX_INPUT:e} and more than a disc's width apart",
        .0[0], .0[1]
    )]
    BadWalls([DVec2; 2]),
    /// Safety discs were asked for with a criterion that could miss their collisions.
    #[error("safety discs need the Delaunay criterion: no other always joins nearest neighbours")]
    DiscsNeedDelaunay,
    /// The point has been removed.
    #[error("point {} has been removed", .0.index())]
    StalePoint(PointId),
    /// There would be more than 500 million points.
    #[error("a kinetic triangulation holds at most {MAX_POINTS} points")]
    TooManyPoints,
    /// A point is colliding without end, as in a row of discs that spans the walls, or is so fast
    /// that it crosses the box within the rounding of the time. Time has stopped at the jam with
    /// the mesh valid: remove or steer the point, and advance again.
    #[error("point {} is jammed: it keeps colliding without moving", .0.index())]
    Jammed(PointId),
}
