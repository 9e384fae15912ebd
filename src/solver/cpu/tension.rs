//! Surface tension: every edge on the liquid's outline pulls its ends together with force σ.
//!
//! A polygon under that tension has Laplace's pressure exactly, so nothing needs calibrating. The
//! outline is that of the alpha shape, averaged over a range of alpha so that it changes smoothly.

use super::cuts::Cuts;
use super::lanes::{Lanes, Mask, Vectors, inverse_sqrt, only};
use super::wedges::{Hub, Side};
use crate::solver::model::*;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec2;

/// 1 for a circle small enough to be inside the liquid, 0 for one that is clearly outside.
#[inline(always)]
fn wetness<S: Simd>(radius: Lanes<S>) -> Lanes<S> {
    ((-radius + SURFACE_FAR) * (1.0 / (SURFACE_FAR - SURFACE_NEAR))).max(0.0).min(1.0)
}

/// Whether each lane's `k`-th neighbour, counting on round the block's rows, is of its `own` material.
#[inline(always)]
fn is_alike<S: Simd>(hub: &Hub<S>, materials: &[u32], own: u32x16<S>, k: usize) -> Mask<S> {
    let links = hub.rings.links(k % hub.rings.width());
    u32x16::from_fn(
        hub.simd,
        #[inline(always)]
        |lane| materials[links[lane] as usize],
    )
    .simd_eq(own)
}

/// The pull on each particle per unit of σ. Other materials count as outside.
#[inline(always)]
pub(super) fn pull<S: Simd>(hub: &Hub<S>, cuts: &Cuts<S>, materials: &[u32]) -> Vectors<S> {
    let (simd, rings) = (hub.simd, hub.rings);
    let own = u32x16::from_slice(simd, &materials[rings.first_slot()..][..16]);
    let lengths = rings.lengths(simd);
    let first_alike = is_alike(hub, materials, own, 0);
    let (mut behind_alike, mut alike, mut last_alike) =
        (first_alike, is_alike(hub, materials, own, 1), first_alike);
    let mut pull = Vectors::splat(simd, Vec2::ZERO);
    hub.for_each_side(
        #[inline(always)]
        |Side { k, is_link, spoke, behind, ahead }| {
            let ahead_alike = is_alike(hub, materials, own, k + 1);
            last_alike = lengths.simd_eq((k + 1) as f32).select(alike, last_alike);
            if k == 0 {
                (behind_alike, alike) = (last_alike, first_alike);
            }
            let inverse_d = inverse_sqrt(spoke.length_squared.max(COINCIDENT_SQUARED));
            let (half, direction) =
                (spoke.length_squared * inverse_d * 0.5, spoke.offset * inverse_d);
            let left = only(ahead_alike, wetness(half * ahead.mul_add(ahead, 1.0).sqrt()));
            let right = only(behind_alike, wetness(half * behind.mul_add(behind, 1.0).sqrt()));
            // An edge with no liquid on either side is a thread, with two surfaces.
            let edge = only(ahead.min(behind).simd_gt(0.0), wetness(half)).max(left).max(right);
            let (mut left_surface, mut right_surface) = (edge - left, edge - right);
            // No tension along a wall gives a contact angle of 90°.
            for cut in cuts.iter() {
                let facing = only(cut.distance.simd_lt(RADIUS), direction.cross(cut.normal));
                left_surface = only(facing.simd_lt(0.7), left_surface);
                right_surface = only(facing.simd_gt(-0.7), right_surface);
            }
            pull = pull.plus(direction, only(is_link & alike, left_surface + right_surface));
            (behind_alike, alike) = (alike, ahead_alike);
        },
    );
    pull
}
