//! Surface tension, as the gradient of σ times the length of the liquid's outline.
//!
//! That length is the area of a band round the liquid over the band's width, and the band is what
//! the cells gain when their discs grow. A pair's pull is then the length that their face gains.
//! Coming from an energy, the force lets a drop settle instead of stirring it.

use super::cells::Face;
use super::cuts::Cuts;
use super::lanes::{Lanes, Mask, Vectors};
use super::wedges::{Neighbourhood, OPEN, Side};
use crate::solver::model::*;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec2;

/// Whether the particles in `slots` are of each lane's `own` material.
#[inline(always)]
fn is_alike<S: Simd>(materials: &[u32], own: u32x16<S>, slots: [u32; 16]) -> Mask<S> {
    u32x16::from_fn(
        own.simd,
        #[inline(always)]
        |lane| materials[slots[lane] as usize],
    )
    .simd_eq(own)
}

/// The pull on each particle per unit of σ. Other materials count as outside, and walls as
/// mirrors, which gives a contact angle of 90°.
#[inline(always)]
pub(super) fn pull<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    materials: &[u32],
) -> Vectors<S> {
    let (simd, rings) = (around.simd, around.rings);
    let own = u32x16::from_slice(simd, &materials[around.rings.first_slot()..][..16]);
    let open = Lanes::splat(simd, OPEN);
    let mut behind_alike = is_alike(materials, own, rings.last_slots());
    let mut alike = is_alike(materials, own, rings.slots(simd, 0));
    let mut pull = Vectors::splat(simd, Vec2::ZERO);
    cuts.open(WIDE_RADIUS);
    around.for_each_side(
        #[inline(always)]
        |side| {
            let ahead_alike =
                is_alike(materials, own, rings.slots(simd, (side.k + 1) % rings.width()));
            let (ahead, behind) =
                (ahead_alike.select(side.ahead, open), behind_alike.select(side.behind, open));
            let face = Face::new(
                &Side { is_link: side.is_link & alike, ahead, behind, ..side },
                cuts,
                WIDE_RADIUS,
            );
            let inner = (face.inverse_d * face.inverse_d)
                .mul_sub(4.0 * BAND_RADIUS * BAND_RADIUS, 1.0)
                .max(0.0)
                .sqrt();
            pull = pull.plus(face.offset, beyond(face.low, face.high, inner) * 0.5);
            (behind_alike, alike) = (alike, ahead_alike);
        },
    );
    cuts.close();
    for cut in cuts.iter() {
        let inner = cut.distance.mul_add(-cut.distance, BAND_RADIUS * BAND_RADIUS).max(0.0).sqrt();
        pull = pull.plus(cut.normal, beyond(cut.low, cut.high, inner));
    }
    pull * Lanes::splat(simd, BAND_WEIGHT)
}

/// How much of `low..high` is outside `−inner..inner`.
#[inline(always)]
fn beyond<S: Simd>(low: Lanes<S>, high: Lanes<S>, inner: Lanes<S>) -> Lanes<S> {
    (high - high.max(-inner).min(inner)) - (low - low.max(-inner).min(inner))
}
