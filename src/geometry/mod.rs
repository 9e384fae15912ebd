//! Predicates, spatial sorting and shapes.

pub(crate) mod hilbert;
mod overlap;
pub(crate) mod predicates;
pub(crate) mod shape;
pub(crate) mod simd;
mod transform;

use glam::DVec2;

/// The lowest and highest corner of the box around `points`; inverted and infinite for none.
pub(crate) fn bounds(points: impl IntoIterator<Item = DVec2>) -> (DVec2, DVec2) {
    points
        .into_iter()
        .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), p| (low.min(p), high.max(p)))
}

/// Spreads consecutive numbers over all 64 bits, for choices that must look random yet repeat.
#[inline]
pub(crate) fn mix_bits(number: u64) -> u64 {
    let mixed = number.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93)
}
