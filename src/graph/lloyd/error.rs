//! The errors of Lloyd relaxation.

use crate::delaunay::TriangulationError;
use glam::DVec2;

/// Why points could not be scattered or relaxed.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LloydError {
    /// A point or a corner is out of range, or there are too many.
    #[error(transparent)]
    Points(#[from] TriangulationError),
    /// The domain has no area.
    #[error("the domain has no area")]
    EmptyDomain,
    /// The density at this point is negative or not finite.
    #[error("the density at ({}, {}) is negative or not finite", .0.x, .0.y)]
    BadDensity(DVec2),
    /// The density is zero wherever it was tried.
    #[error("the density is zero all over the domain")]
    NoDensity,
}
