//! Delaunay triangulation in continuous time, with no missed collision.
//!
//! A [`KineticTriangulation`] knows where its points are going. Every edge has a *certificate*, a
//! polynomial in time that stays positive while the edge is right, and the mesh changes only at
//! the roots of these. So nothing slips between two steps, however fast it is. The method follows
//! Tomáš Vomáčka's thesis and dissertation on kinetic triangulations.
//!
//! For points whose next position comes from a solver, see [`graph`](crate::graph).

mod advance;
mod certificate;
mod discs;
mod error;
mod event;
mod forecast;
mod id;
mod mesh;
mod points;
mod queue;
mod roots;
mod schedule;
mod settings;
mod stats;
mod trajectories;
mod triangulation;

pub use error::KineticError;
pub use event::{Collision, Event};
pub use id::PointId;
pub use settings::{Criterion, Settings};
pub use stats::Stats;
pub use triangulation::KineticTriangulation;

/// Runs the manual's samples as doctests.
#[cfg(doctest)]
#[doc = include_str!("../../docs/kinetic.md")]
struct Manual;
