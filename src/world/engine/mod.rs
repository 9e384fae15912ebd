//! The solver, its arrays and the Delaunay graph, in slots and solver units.

mod backend;
mod census;
mod checkpoint;
mod cycle;
mod edits;
mod housing;
mod merging;
mod packs;
mod repair;
mod ring_sync;
mod saving;
mod sorting;
mod spatial;
mod state;
mod stats;
mod tile_sleep;

pub use backend::Backend;
pub(crate) use cycle::PartOfPlan;
pub(crate) use merging::Horizon;
pub(crate) use packs::Overload;
pub(crate) use state::Engine;
pub use stats::Stats;
