//! What the rings depend on besides the mesh.

use crate::solver::boundary::{Body, Boundary};
use crate::solver::params::Coefficients;
use crate::solver::particles::Particles;
use crate::world::engine::spatial::SpatialIndex;

pub(crate) struct Surroundings<'a> {
    pub particles: &'a Particles,
    pub boundary: &'a Boundary,
    pub bodies: &'a [Body],
    pub materials: &'a [Coefficients],
    /// Up to date if the boundary has thin pieces.
    pub index: &'a SpatialIndex,
    /// The tiles whose rings are needed, in order, and whether they hold all the particles.
    pub running: &'a [u32],
    pub is_alone: bool,
    /// Seconds until the next update.
    pub horizon: f32,
}
