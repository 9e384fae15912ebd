//! The solver, its arrays and the Delaunay graph, in slots and solver units.

mod backend;
mod cycle;
mod edits;
mod ring_sync;
mod saving;
mod sorting;
mod spatial;
mod spin_wait;
mod state;
mod stats;
mod tile_sleep;

pub use backend::Backend;
pub(crate) use state::Engine;
pub use stats::Stats;
