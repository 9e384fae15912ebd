//! Shortest paths through a level whose obstacles change.
//!
//! A [`Level`]'s obstacles are the constraints of one
//! [`ConstrainedTriangulation`](crate::constrained::ConstrainedTriangulation), and searches run
//! directly on its triangles, so there is nothing to bake after an edit.

mod agent;
mod clearance;
mod error;
mod ids;
mod level;
mod moving_ai;
mod path;
mod point_search;
mod sight;
mod tangent_search;
mod terrain;
mod waypoints;
mod weighted_search;

pub use agent::Agent;
pub use error::LevelError;
pub(crate) use error::checked_query;
pub use ids::{AreaId, ObstacleId};
pub use level::Level;
pub use moving_ai::MapError;
pub use path::Path;

/// Runs the manual's samples as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/navigation.md")]
struct Manual;
