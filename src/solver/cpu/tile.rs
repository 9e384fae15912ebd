//! The unit of work for a thread: a fixed run of slots, with what a cycle freezes for it.
//!
//! Tiles do not depend on the number of threads, and what they report is summed in their order,
//! so every thread count gives the same bits.

use super::bodies::Reaction;
use super::contacts::Contact;
use super::faces::{FaceRow, Faces, UsualFaces};
use super::kernel::Simd;
use super::ring_block::RingBlock;
use super::stress::StressBlock;
use crate::geometry::simd::prefetch_at;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::fields::FieldNode;
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{BLOCK, TILE};
use std::mem::offset_of;

pub(super) const BLOCKS_PER_TILE: usize = TILE / BLOCK;

/// How many blocks ahead a substep starts loading.
pub(super) const AHEAD: isize = 3;

type Scalars = [f32; BLOCK];
type Pairs = [Scalars; 2];

/// Sixteen particles' share of a cycle. The fields that each pass reads lie together.
#[derive(Default)]
#[repr(C)]
pub(super) struct Frozen {
    /// Working copies of the cells' state, which is written back when the cycle ends.
    pub compression: Scalars,
    pub mean_compression: Scalars,
    /// The least compression that makes pressure: zero, or negative where the cell holds suction.
    pub floor: Scalars,
    /// The share of a change of area that becomes compression. It is less than 1 in a misshapen cell,
    /// which would otherwise ring too fast for a substep.
    pub response: Scalars,
    /// The area's gradient with respect to the particle's own position.
    pub gradient: Pairs,
    /// The forces that are held constant.
    pub force: Pairs,
    pub inverse_mass: Scalars,
    /// The farthest that a substep may move it, so that it stays where it has looked for obstacles.
    pub step_limit: Scalars,
    /// A bit for each particle but those of solids, which their bonds move.
    pub is_loose: u16,
    /// Likewise for each whose position runs ahead, by [`Params::lead`].
    pub leads: u16,
    /// Likewise for each whose cell the air does not reach.
    pub is_enclosed: u16,
}

/// What only a cycle's first substep reads.
#[derive(Default)]
#[repr(C, align(64))]
pub(super) struct Opening {
    /// A lower bound on the distance to any obstacle, which spares most particles the search.
    pub clearance: Scalars,
    /// The part of its shift that needs no neighbour's gap.
    pub shift: Pairs,
}

#[repr(C, align(64))]
pub(super) struct Block {
    pub frozen: Frozen,
    /// Its own faces and its neighbours', if it has unusually many rows.
    pub long_faces: [Vec<FaceRow>; 2],
    pub rings: RingBlock,
    pub opening: Opening,
}

#[derive(Default)]
pub(super) struct Tile {
    /// The blocks that the batch steps: none if the tile is not awake, and the rest are vacant.
    pub block_count: usize,
    /// For each block, whether it or any neighbour is of a material that carries stress.
    pub is_near_stress: [bool; BLOCKS_PER_TILE],
    /// For each block that is, in order.
    pub stress_blocks: Vec<StressBlock>,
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

impl Block {
    #[inline(always)]
    pub fn own_faces<'a>(&'a self, usual: &'a UsualFaces) -> Faces<'a> {
        Faces { usual, long: &self.long_faces[0], width: self.rings.width() }
    }

    #[inline(always)]
    pub fn their_faces<'a>(&'a self, usual: &'a UsualFaces) -> Faces<'a> {
        Faces { usual, long: &self.long_faces[1], width: self.rings.width() }
    }

    /// Starts loading what a substep reads of the block, and of its `faces`, that are `ahead` places
    /// after these. The processor's own prefetching is thrown by the gaps in what is read.
    #[inline(always)]
    pub fn prefetch<S: Simd>(&self, simd: S, faces: &UsualFaces, ahead: isize) {
        let block = std::ptr::from_ref(self).wrapping_offset(ahead);
        RingBlock::prefetch(simd, block.wrapping_byte_add(offset_of!(Self, rings)).cast());
        prefetch_at(std::ptr::from_ref(faces).wrapping_offset(ahead), size_of::<UsualFaces>());
    }

    pub fn new(first_slot: u32) -> Self {
        Self {
            frozen: Frozen::default(),
            long_faces: Default::default(),
            rings: RingBlock::new(first_slot),
            opening: Opening::default(),
        }
    }
}
