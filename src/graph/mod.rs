//! Keeping a Delaunay triangulation up to date while its points move.
//!
//! This is Fielding's heuristic dynamic triangulation (2018): a classifier picks the points whose
//! neighbourhood may have changed, and only the sub-graph around them is triangulated again.

mod classifier;
mod moving;
mod point_distance;
mod repair;
mod sets;
mod shape_scan;
mod strategy;
pub(crate) mod upkeep;

pub use moving::MovingTriangulation;
pub use sets::Role;
pub use strategy::{Retriangulation, Strategy, StrategyError};
pub use upkeep::UpdateReport;
