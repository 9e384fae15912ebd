//! The unit of work for a thread: a fixed run of slots, with its scratch space.
//!
//! Tiles do not depend on the number of threads, and what they report is summed in their order,
//! so every thread count gives the same bits.

use super::bodies::Reaction;
use super::contacts::Contact;
use super::ring_block::{Faces, RingBlock, USUAL_WIDTH};
use super::wedges::Wedges;
use crate::geometry::simd::prefetch;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{BLOCK, TILE};

pub(super) const BLOCKS_PER_TILE: usize = TILE / BLOCK;

#[repr(C, align(64))]
pub(super) struct Block {
    /// Every force but the neighbours' pressure.
    pub force: [[f32; BLOCK]; 2],
    pub inverse_mass: [f32; BLOCK],
    /// A lower bound on the distance to any obstacle, which spares most particles the search.
    pub clearance: [f32; BLOCK],
    pub rings: RingBlock,
    /// Whether it or any neighbour is of a material that carries stress.
    pub is_near_stress: bool,
}

#[derive(Default)]
pub(super) struct Tile {
    pub blocks: Vec<Block>,
    /// One for each row of each block's rings.
    pub faces: Vec<Faces>,
    /// Likewise for the blocks near stress, and its wider cells.
    pub stress_faces: Vec<Faces>,
    /// For a block whose rings are too long for the stack.
    pub long_wedges: Vec<Wedges>,
    pub suspects: Vec<u32>,
    /// In order of slot.
    pub contacts: Vec<Contact>,
    pub reactions: Vec<Reaction>,
    pub urgency: f32,
}

/// What both passes read and neither writes.
pub(super) struct Substep<'a> {
    pub params: &'a Params,
    pub coefficients: &'a [Coefficients],
    pub materials: &'a [u32],
    pub boundary: &'a Boundary,
    pub bodies: &'a [Body],
    pub is_first: bool,
    pub is_last: bool,
}

impl Tile {
    /// With room for what a tile usually needs, so that a steady step does not allocate.
    pub fn new() -> Self {
        Self {
            blocks: Vec::with_capacity(BLOCKS_PER_TILE),
            faces: Vec::with_capacity(BLOCKS_PER_TILE * USUAL_WIDTH * 4 / 5),
            suspects: Vec::with_capacity(TILE),
            ..Self::default()
        }
    }
}

impl Block {
    /// Starts loading what a pass will need of it.
    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(std::slice::from_ref(self));
        self.rings.prefetch();
    }

    pub fn new(first_slot: u32) -> Self {
        let zero = [0.0; BLOCK];
        Self {
            force: [zero; 2],
            inverse_mass: zero,
            clearance: zero,
            rings: RingBlock::new(first_slot),
            is_near_stress: false,
        }
    }
}
