//! A constrained Delaunay triangulation whose constraints come, go and move.
//!
//! [`ConstrainedTriangulation`] is edited by id and changes only around each edit.
//! [`triangulate`] does a fixed list of points and segments in one call.

// From the bottom up: `tagged` and `cavity` edit triangles, `links` lays chains of edges in them,
// and `arrangement` decides which vertices each segment's chain must stop at.
mod arrangement;
mod cavity;
pub(crate) mod constraint;
pub(crate) mod crossing;
mod exact;
mod indexed;
mod links;
mod sectors;
mod side;
pub(crate) mod slots;
mod survey;
pub(crate) mod tagged;
mod triangulation;
mod validate;

pub use constraint::{Constraint, ConstraintError, ConstraintId};
pub use indexed::{IndexedMesh, triangulate};
pub use triangulation::{ConstrainedEdge, ConstrainedTriangulation};

/// The largest coordinate that a mesh or a level takes.
pub const MAX_COORDINATE: f64 = crate::geometry::predicates::MAX_COORDINATE;
