//! The pass that ends a batch: finding, from the distances within each ring, the few points at
//! which the graph has gone wrong.
//!
//! It measures the faces as the cell pass does, but at the batch's last positions. The cell pass's
//! own are a cycle old, which in fast flow is the whole batch, and a triangle that has folded since
//! must not be missed.

use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Quad, Vectors, from_bits, lane_numbers, load_block};
use super::ring_block::RingBlock;
use super::tile::Block;
use crate::geometry::simd::prefetch_at;
use crate::solver::flags::{CROSS_ROUNDING, LEAST_CROSS, TileFlags};
use crate::solver::particles::BLOCK;
use fearless_simd::u32x16;

/// `tolerance` is the most that a face's length may be negative, in halves of its pair's distance.
#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    blocks: &[Block],
    motions: &[Quad],
    tolerance: f32,
) -> TileFlags {
    let mut flags = TileFlags::default();
    for (index, Block { rings, .. }) in blocks.iter().enumerate() {
        let coming = std::ptr::from_ref(rings).wrapping_byte_add(2 * size_of::<Block>());
        prefetch_at(coming, RingBlock::USED_BYTES);
        let [x, y, ..] = load_block(simd, &motions.as_chunks().0[rings.first_slot() / BLOCK]);
        let position = Vectors { x, y };
        let [overdue, folded] = if rings.fits_registers(simd) {
            let ([x, y], places) = (rings.cache_halves::<S, 0>(simd, motions), rings.places());
            classify(
                rings,
                position,
                tolerance,
                #[inline(always)]
                |k| Vectors { x: x.permute(&places[k]), y: y.permute(&places[k]) },
            )
        } else {
            classify(
                rings,
                position,
                tolerance,
                #[inline(always)]
                |k| rings.gather_halves::<S, 0>(simd, k, motions),
            )
        };
        let (word, shift) = (index * BLOCK / 64, index * BLOCK % 64);
        flags.overdue[word] |= overdue.to_bitmask() << shift;
        flags.folded[word] |= folded.to_bitmask() << shift;
    }
    flags
}

/// The triangle between two spokes. At a gap in a ring, or past its end, every field is zero, and
/// the faces on both sides pass.
#[derive(Clone, Copy)]
struct Wedge<S: Simd> {
    /// Twice its area.
    cross: Lanes<S>,
    /// That times the cotangent that faces the first spoke, and the one that faces the second.
    ahead: Lanes<S>,
    behind: Lanes<S>,
}

impl<S: Simd> Wedge<S> {
    /// With the lanes in which it is certainly counter-clockwise.
    #[inline(always)]
    fn new(from: Vectors<S>, to: Vectors<S>) -> (Self, Mask<S>) {
        // Not fused, so that equal spokes give exactly zero.
        let left = from.x * to.y;
        let (cross, side) = (left - from.y * to.x, to - from);
        let is_sound = cross.simd_gt(left.abs().mul_add(CROSS_ROUNDING, LEAST_CROSS));
        (Self { cross, ahead: to.dot(side), behind: -from.dot(side) }, is_sound)
    }

    /// Whether the face between `before` and this is overdue: its two cotangents, multiplied out.
    #[inline(always)]
    fn is_overdue(&self, before: &Self, tolerance: f32) -> Mask<S> {
        let behind = before.cross.mul_add(tolerance, before.behind);
        self.ahead.mul_add(before.cross, behind * self.cross).simd_lt(0.0)
    }
}

/// The lanes that are overdue, and those that are folded.
#[inline(always)]
fn classify<S: Simd>(
    rings: &RingBlock,
    position: Vectors<S>,
    tolerance: f32,
    neighbours: impl Fn(usize) -> Vectors<S>,
) -> [Mask<S>; 2] {
    let simd = position.x.simd;
    let (own, lengths) = (lane_numbers(simd) + rings.first_slot() as u32, rings.lengths(simd));
    macro_rules! spoke {
        ($k:expr) => {
            (
                neighbours($k) - position,
                u32x16::load_array(simd.token(), rings.slots(simd, $k)).simd_gt(own),
            )
        };
    }
    let (first, mut from) = (spoke!(0), spoke!(1));
    let (opening, is_sound) = Wedge::new(first.0, from.0);
    let (mut overdue, mut folded) = (from_bits(simd, 0), first.1 & from.1 & !is_sound);
    let (mut before, mut k) = (opening, Lanes::splat(simd, 1.0));
    for row in 2..=rings.width() {
        let to = if row < rings.width() { spoke!(row) } else { first };
        let ((wedge, is_sound), is_link) = (Wedge::new(from.0, to.0), lengths.simd_gt(k));
        overdue |= from.1 & wedge.is_overdue(&before, tolerance);
        folded |= is_link & from.1 & to.1 & !is_sound;
        // A lane whose ring has ended keeps its last wedge, for the face of its first link.
        before.cross = is_link.select(wedge.cross, before.cross);
        before.behind = is_link.select(wedge.behind, before.behind);
        (from, k) = (to, k + 1.0);
    }
    [overdue | first.1 & opening.is_overdue(&before, tolerance), folded]
}
