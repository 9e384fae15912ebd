//! What the rings depend on besides the mesh.

use crate::solver::boundary::{Body, Boundary};
use crate::solver::params::Coefficients;
use crate::solver::particles::{Particles, TILE};
use crate::world::engine::packs::PackedTile;
use crate::world::engine::spatial::SpatialIndex;

pub(crate) struct Surroundings<'a> {
    pub particles: &'a Particles,
    pub boundary: &'a Boundary,
    pub bodies: &'a [Body],
    pub materials: &'a [Coefficients],
    /// Up to date for the tiles that are not running.
    pub index: &'a SpatialIndex,
    pub tiles: &'a [PackedTile],
    /// The tiles whose rings are needed, in order and as flags, and whether they hold all the
    /// particles.
    pub running: &'a [u32],
    pub is_running: &'a [bool],
    pub is_alone: bool,
    /// Seconds until the next update.
    pub horizon: f32,
}

impl Surroundings<'_> {
    /// Whether any of `others` is in another pack than `slot`.
    #[inline(always)]
    pub fn leaves_pack(&self, slot: u32, others: impl Iterator<Item = u32>) -> bool {
        let pack_of = |slot: u32| self.tiles[slot as usize / TILE].pack;
        others.fold(false, |leaves, other| leaves | (pack_of(other) != pack_of(slot)))
    }
}
