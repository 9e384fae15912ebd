//! Exact Delaunay tetrahedralization of `f64` points that may come, go and move.
//!
//! Small moves cost little, thanks to the tolerance filter of de Castro, Tournois, Alliez and
//! Devillers, *Filtering Relocations on a Delaunay Triangulation* (2009). Nothing else in the
//! engine uses this module. Start at [`Tetrahedralization`].

mod annulus;
mod build;
mod duplicates;
mod edge_table;
mod editor;
mod error;
mod filter;
mod insert;
mod mesh;
mod order;
mod predicates;
mod relocation;
mod remove;
mod tetrahedralization;
mod topology;

pub use error::TetrahedralizationError;
pub use glam::DVec3;
pub use relocation::{MoveReport, Relocation};
pub use tetrahedralization::{Tetrahedralization, VertexId};
