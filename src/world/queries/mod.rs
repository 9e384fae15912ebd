//! Searches that change nothing, and regions that report what enters and leaves them.

mod bond_watch;
mod by_graph;
mod by_place;
mod by_shape;
mod query;
mod regions;

pub(crate) use bond_watch::BondWatch;
pub use by_place::RayHit;
pub use by_shape::{Hit, Target};
pub(crate) use query::Query;
pub(crate) use regions::Regions;
pub use regions::{Crossing, RegionEvent};
