//! Keeping a Delaunay triangulation up to date while its points move.
//!
//! A [`MovingTriangulation`] looks for the places where motion has broken the mesh and repairs
//! only those. Its [`Strategy`] decides how it looks: with one of Fielding's classifiers (2018),
//! with de Castro's tolerances (2009), or at every certificate.

mod classifier;
mod clusters;
mod edits;
mod lengths;
pub mod lloyd;
mod moving;
mod repair;
mod report;
mod sets;
mod strategy;
mod survey;
#[cfg(test)]
mod tests;
mod tolerance;
pub(crate) mod upkeep;
mod validity;

pub use moving::MovingTriangulation;
pub use report::UpdateReport;
pub use sets::Role;
pub use strategy::{Retriangulation, Strategy, StrategyError};
