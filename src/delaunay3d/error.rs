//! What can go wrong, and the limits.

use super::predicates::MAX_COORDINATE;
use glam::DVec3;

pub(super) const MAX_VERTICES: usize = 2_000_000;
/// Random points have 7 cells each, but n points along two skew lines have n²/4 in all.
pub(super) const MAX_CELLS: usize = 20_000_000;

/// Why a tetrahedralization refused a call. It has the same tetrahedra afterwards.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TetrahedralizationError {
    /// A coordinate is NaN, infinite or beyond ±10⁶⁰.
    #[error(
        "point ({:e}, {:e}, {:e}) is not finite and within ±{MAX_COORDINATE:e}", .0.x, .0.y, .0.z
    )]
    BadPoint(DVec3),
    /// The vertex has been removed.
    #[error("the vertex has been removed")]
    StaleVertex,
    /// The points would span no volume.
    #[error("the points span no volume: {}", match .dimension {
        0 => "there are no two different ones",
        1 => "they are all on one line",
        _ => "they are all in one plane",
    })]
    #[non_exhaustive]
    NoVolume {
        /// 2 for points in a plane, 1 for points on a line, and otherwise 0.
        dimension: usize,
    },
    /// There would be more than [`MAX_VERTICES`](super::Tetrahedralization::MAX_VERTICES).
    #[error("there are more than the limit of {MAX_VERTICES} points")]
    TooManyPoints,
    /// There would be more than 20 million tetrahedra and hull facets.
    #[error(
        "the mesh outgrows the limit of {MAX_CELLS} tetrahedra; points along a few lines or \
         curves can need that many"
    )]
    TooManyTetrahedra,
}

pub(super) type Result<T> = std::result::Result<T, TetrahedralizationError>;
