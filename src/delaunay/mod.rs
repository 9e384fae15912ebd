//! Exact Delaunay triangulation of `f64` points, usable without the rest of the engine.
//!
//! [`Triangulation`] is for points that stay where they are put. For points that move, see
//! [`graph`](crate::graph).

pub(crate) mod bit_marks;
mod build;
mod duplicates;
mod insert;
mod link;
pub(crate) mod locate;
pub(crate) mod marks;
pub(crate) mod mesh;
pub(crate) mod patch;
pub(crate) mod positions;
mod remove;
pub(crate) mod stars;
pub(crate) mod topology;
mod triangulation;
mod validate;
pub(crate) mod voronoi;

pub(crate) use triangulation::checked;
pub use triangulation::{Location, Triangulation, TriangulationError, VertexId};
pub use validate::Defect;
