//! The unit of work for a thread: a fixed run of slots, with what a cycle freezes for it.
//!
//! Tiles do not depend on the number of threads, and what they report is summed in their order,
//! so every thread count gives the same bits.

use super::bodies::Reaction;
use super::contacts::Contact;
use super::ring_block::{Faces, RingBlock};
use super::rows::Rows;
use super::stress::StressBlock;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::fields::FieldNode;
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{BLOCK, TILE};

pub(super) const BLOCKS_PER_TILE: usize = TILE / BLOCK;

type Scalars = [f32; BLOCK];
type Pairs = [Scalars; 2];

/// Sixteen particles' share of a cycle. The fields that each pass reads lie together.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Frozen {
    /// Working copies of the cells' state, which is written back when the cycle ends.
    pub compression: Scalars,
    pub mean_compression: Scalars,
    /// The least compression that makes pressure: zero, or negative where the cell holds suction.
    pub floor: Scalars,
    /// The share of a change of area that becomes compression. It is less than 1 in a misshapen cell,
    /// which would otherwise ring too fast for a substep.
    pub response: Scalars,
    /// Its own [`Params::lead`].
    pub lead: Scalars,
    /// The area's gradient with respect to the particle's own position.
    pub gradient: Pairs,
    /// The forces that are held constant.
    pub force: Pairs,
    pub inverse_mass: Scalars,
    /// The farthest that a substep may move it, so that it stays where it has looked for obstacles.
    pub step_limit: Scalars,
    /// A lower bound on the distance to any obstacle, which spares most particles the search.
    pub clearance: Scalars,
    /// The part of its shift that needs no neighbour's gap.
    pub shift: Pairs,
    /// 0 for a particle of a solid, which its bonds move, and otherwise 1.
    pub is_loose: Scalars,
    /// 1 if the air does not reach its cell, and otherwise 0.
    pub is_enclosed: Scalars,
}

#[repr(C, align(64))]
pub(super) struct Block {
    pub frozen: Frozen,
    pub rings: RingBlock,
}

/// For each row of a block's rings, how moving a particle changes its own area through that face,
/// and how it changes the neighbour's.
pub(super) struct BlockFaces {
    pub own: Rows<Faces>,
    pub theirs: Rows<Faces>,
}

#[derive(Default)]
pub(super) struct Tile {
    /// The blocks that the batch steps: none if the tile is not awake, and the rest are vacant.
    pub block_count: usize,
    /// For each block, whether it or any neighbour is of a material that carries stress.
    pub is_near_stress: [bool; BLOCKS_PER_TILE],
    /// For each block that is, in order.
    pub stress_blocks: Vec<StressBlock>,
    pub suspects: Vec<u32>,
    /// In order of slot.
    pub contacts: Vec<Contact>,
    /// Whether any of those is with a body that moves.
    pub touches_body: bool,
    pub reactions: Vec<Reaction>,
    pub drift_rate: f32,
}

/// What every pass reads and none writes.
#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub params: &'a Params,
    pub coefficients: &'a [Coefficients],
    pub materials: &'a [u32],
    /// Each slot's [`Coefficients::liquid_mass`], in a world that has interfaces.
    pub liquid_masses: &'a [f32],
    pub boundary: &'a Boundary,
    pub fields: &'a [FieldNode],
    pub bodies: &'a [Body],
    /// Of the batch.
    pub is_first_cycle: bool,
    pub is_last_cycle: bool,
}

impl Context<'_> {
    #[inline(always)]
    pub fn material_of(&self, slot: usize) -> &Coefficients {
        &self.coefficients[self.materials[slot] as usize]
    }
}

impl Tile {
    /// With room for what a tile usually needs, so that a steady step does not allocate.
    pub fn new() -> Self {
        Self { suspects: Vec::with_capacity(TILE), ..Self::default() }
    }
}

impl Block {
    pub fn new(first_slot: u32) -> Self {
        Self { frozen: Frozen::default(), rings: RingBlock::new(first_slot) }
    }
}

impl BlockFaces {
    pub fn new() -> Self {
        Self { own: Rows::new(), theirs: Rows::new() }
    }
}
