//! Keeping a Delaunay triangulation up to date while its points move.
//!
//! A [`MovingTriangulation`] looks for the places where motion has broken the mesh and repairs only
//! those. Its [`Strategy`] decides how it looks: with one of Fielding's classifiers (2018), with de
//! Castro's tolerances (2009), or by testing every edge's *certificate*, the empty-circle
//! condition.
//!
//! By default the repair flips edges and relocates points. Fielding's merge, which triangulates a
//! patch from scratch, is the fallback for what those cannot mend. See [`Retriangulation`].

// `upkeep` runs one update: `scan` finds the faults, `classifier` and `sub_graph` choose the
// vertices to check further, and `repair` mends the mesh. `clusters` and `tolerance` can spare most
// of the scan. In a world, `flagged` takes a solver's findings in place of a scan.
mod classifier;
mod clusters;
mod edits;
mod flagged;
mod lengths;
pub mod lloyd;
mod moved;
mod moving;
mod repair;
mod report;
mod scan;
mod strategy;
mod sub_graph;
#[cfg(test)]
mod tests;
mod tolerance;
pub(crate) mod upkeep;
mod validity;

pub(crate) use flagged::Flagged;
pub(crate) use moved::RUN;
pub use moving::MovingTriangulation;
pub use report::UpdateReport;
pub use strategy::{Retriangulation, Strategy, StrategyError};
pub use sub_graph::Role;
