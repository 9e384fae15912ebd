//! A constrained Delaunay triangulation whose constraints come, go and move.
//!
//! [`ConstrainedTriangulation`] is edited by id and changes only around each edit.
//! [`triangulate`] does a fixed list of points and segments in one call.

// From the bottom up: `tagged` and `cavity` edit triangles, `subsegments` embeds straight pieces of
// segments as edges, and `arrangement` decides which vertices each segment is cut at.
mod arrangement;
mod cavity;
pub(crate) mod constraint;
pub(crate) mod crossing;
mod exact;
#[cfg(test)]
mod exact_share;
mod indexed;
mod nearby;
mod sectors;
mod side;
pub(crate) mod slots;
mod subsegments;
pub(crate) mod tagged;
mod triangulation;
mod validate;

pub use constraint::{Constraint, ConstraintError, ConstraintId};
pub use indexed::{IndexedMesh, triangulate};
pub use triangulation::{ConstrainedEdge, ConstrainedTriangulation};

/// The largest coordinate that a mesh or a level takes.
pub const MAX_COORDINATE: f64 = crate::geometry::predicates::MAX_COORDINATE;
