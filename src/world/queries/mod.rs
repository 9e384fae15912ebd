//! Searches that change nothing, and regions that report what enters and leaves them.

mod by_graph;
mod by_place;
mod query;
mod regions;

pub use by_place::RayHit;
pub(crate) use query::Query;
pub(crate) use regions::Regions;
pub use regions::{Crossing, RegionEvent};
