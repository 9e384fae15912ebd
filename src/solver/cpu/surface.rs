//! Telling the free surface from a hole in the liquid.
//!
//! There is no air in the model, but its pressure is what holds up a siphon. So an open cell is at
//! the surface only if air has reached it, from a neighbour that was. Any other hole is a cavity,
//! whose pressure is below that of the liquid round it, and which therefore closes.

use super::faces::FaceRow;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Vectors};
use super::ring_block::RingBlock;
use crate::solver::model::*;
use crate::solver::params::Params;
use crate::solver::particles::Cell;

/// As [`Cell::is_enclosed`], from a mean compression.
#[inline(always)]
fn is_enclosed<S: Simd>(mean: Lanes<S>) -> Mask<S> {
    let bits = mean.to_bits();
    (bits & 1).simd_eq(1)
}

/// As [`Cell::set_mean_compression`].
#[inline(always)]
pub(super) fn with_flag<S: Simd>(mean: Lanes<S>, is_enclosed: Mask<S>) -> Lanes<S> {
    let bits = mean.to_bits();
    Lanes::from_bits(mean.simd, is_enclosed.select(bits | 1, bits & !1))
}

/// The lanes at the free surface. Air gets into any open cell but one that `may_pull`.
#[inline(always)]
pub(super) fn find_air<S: Simd>(
    rings: &RingBlock,
    faces: &[FaceRow],
    cells: &[Cell],
    free_arc: Lanes<S>,
    may_pull: Mask<S>,
    mean: Lanes<S>,
) -> Mask<S> {
    let (simd, is_open) = (mean.simd, free_arc.simd_gt(SURFACE_ARC));
    let mut is_sealed = may_pull & is_enclosed(mean) & free_arc.simd_lt(TORN_ARC);
    if (is_open & is_sealed).any_true() {
        for (k, face) in faces.iter().enumerate() {
            let face = face.load(simd);
            let [_, their_mean, ..] = rings.gather_quads(simd, k, bytemuck::cast_slice(cells));
            is_sealed &= is_enclosed(their_mean) | face.dot(face).simd_eq(0.0);
        }
    }
    is_open & !is_sealed
}

/// The force on each cell's free arc, if that borders a cavity.
#[inline(always)]
pub(super) fn cavity_pull<S: Simd>(
    faces: &[FaceRow],
    gradient: Vectors<S>,
    mean: Lanes<S>,
    params: &Params,
) -> Vectors<S> {
    // A cell's outline is closed, so the arc's outward normals sum to what the faces' leave.
    let mut opening = gradient;
    for face in faces.iter() {
        opening = opening + face.load(mean.simd);
    }
    opening * ((mean * -CAVITY_SUCTION).min(SUCTION * params.compression) * params.stiffness)
}
