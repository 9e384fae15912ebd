//! The unit of work for a thread: a fixed run of slots, with its scratch space.
//!
//! Tiles do not depend on the number of threads, and what they report is summed in their order,
//! so every thread count gives the same bits.

use super::bodies::Reaction;
use super::contacts::Contact;
use super::ring_block::{Faces, RingBlock};
use crate::geometry::simd::prefetch_at;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{BLOCK, TILE};
use std::mem::offset_of;

pub(super) const BLOCKS_PER_TILE: usize = TILE / BLOCK;

#[repr(C, align(64))]
pub(super) struct Block {
    /// Every force but the neighbours' stress, and but their pressure until that is summed.
    pub force: [[f32; BLOCK]; 2],
    pub inverse_mass: [f32; BLOCK],
    /// A lower bound on the distance to any obstacle, which spares most particles the search.
    pub clearance: [f32; BLOCK],
    pub rings: RingBlock,
}

#[derive(Default)]
pub(super) struct Tile {
    /// A bit for each block whose force has its neighbours' pressures in it already.
    pub summed: u16,
    /// For each block, whether it or any neighbour is of a material that carries stress.
    pub is_near_stress: [bool; BLOCKS_PER_TILE],
    /// The faces of those blocks' wider cells.
    pub stress_faces: Vec<Faces>,
    pub suspects: Vec<u32>,
    /// In order of slot.
    pub contacts: Vec<Contact>,
    pub reactions: Vec<Reaction>,
    pub drift_rate: f32,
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

/// Starts loading the block of `values` that is `distance` on from the one they start with.
#[inline(always)]
pub(super) fn prefetch_block<T>(values: &[T], distance: isize) {
    prefetch_at(
        values.as_ptr().wrapping_offset(distance * BLOCK as isize),
        size_of::<[T; BLOCK]>(),
    );
}

impl Tile {
    /// With room for what a tile usually needs, so that a steady step does not allocate.
    pub fn new() -> Self {
        Self { suspects: Vec::with_capacity(TILE), ..Self::default() }
    }
}

impl Block {
    /// Starts loading the block that is `distance` on, in whatever tile.
    #[inline(always)]
    pub fn prefetch(&self, distance: isize) {
        let block = std::ptr::from_ref(self).wrapping_offset(distance);
        prefetch_at(block, offset_of!(Self, rings) + RingBlock::USED_BYTES);
    }

    /// Likewise for just what a kick needs.
    #[inline(always)]
    pub fn prefetch_force(&self, distance: isize) {
        prefetch_at(
            std::ptr::from_ref(self).wrapping_offset(distance),
            offset_of!(Self, clearance),
        );
    }

    pub fn new(first_slot: u32) -> Self {
        let zero = [0.0; BLOCK];
        Self {
            force: [zero; 2],
            inverse_mass: zero,
            clearance: zero,
            rings: RingBlock::new(first_slot),
        }
    }
}
