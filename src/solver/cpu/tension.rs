//! Surface tension, as the gradient of σ times the length of the liquid's outline.
//!
//! That length is the area of a band round the liquid over the band's width, and the band is what
//! the cells gain when their discs grow. A pair's pull is then the length that their face gains.
//! Coming from an energy, the force lets a drop settle instead of stirring it.

use super::cells::Face;
use super::cuts::Cuts;
use super::lanes::{Lanes, Vectors};
use super::tile::Context;
use super::wedges::{Neighbourhood, OPEN, Side};
use crate::solver::model::*;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use glam::Vec2;

/// What `key` gives for each of `slots`.
#[inline(always)]
fn keys_of<S: Simd>(simd: S, slots: [u32; BLOCK], key: impl Fn(usize) -> u32) -> u32x16<S> {
    u32x16::from_fn(
        simd,
        #[inline(always)]
        |lane| key(slots[lane] as usize),
    )
}

/// The pull on each particle per unit of σ. Other materials count as outside.
#[inline(always)]
pub(super) fn surface_pull<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    context: &Context,
) -> Vectors<S> {
    pull(
        around,
        cuts,
        #[inline(always)]
        |slot| context.materials[slot],
    )
}

/// Likewise for just the interfaces between liquids of different densities: their outlines, less
/// the outline of all the liquid. Without a little tension there, they would mix down to single
/// particles, finer than the flow is resolved.
#[inline(always)]
pub(super) fn interface_pull<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    context: &Context,
) -> Vectors<S> {
    let (simd, rings) = (around.simd, around.rings);
    let mass = |slot| context.material_of(slot).liquid_mass.to_bits();
    let own = keys_of(simd, rings.own_slots(), mass);
    let mut pulls = Vectors::splat(simd, Vec2::ZERO);
    if (0..rings.width()).any(
        #[inline(always)]
        |k| !keys_of(simd, rings.slots(simd, k), mass).simd_eq(own).all_true(),
    ) {
        for (most, sign) in [(u32::MAX, 1.0), (1, -1.0)] {
            pulls = pulls.plus(
                pull(
                    around,
                    cuts,
                    #[inline(always)]
                    |slot| mass(slot).min(most),
                ),
                Lanes::splat(simd, sign),
            );
        }
    }
    pulls
}

/// Neighbours with another `key` count as outside, and walls as mirrors, which gives a contact
/// angle of 90°.
#[inline(always)]
fn pull<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    key: impl Fn(usize) -> u32 + Copy,
) -> Vectors<S> {
    let (simd, rings) = (around.simd, around.rings);
    let (own, open) = (keys_of(simd, rings.own_slots(), key), Lanes::splat(simd, OPEN));
    let mut behind_alike = keys_of(simd, rings.last_slots(), key).simd_eq(own);
    let mut alike = keys_of(simd, rings.slots(simd, 0), key).simd_eq(own);
    let mut pull = Vectors::splat(simd, Vec2::ZERO);
    cuts.open(RADIUS);
    around.for_each_side(
        #[inline(always)]
        |side| {
            let ahead_alike =
                keys_of(simd, rings.slots(simd, (side.k + 1) % rings.width()), key).simd_eq(own);
            let (ahead, behind) =
                (ahead_alike.select(side.ahead, open), behind_alike.select(side.behind, open));
            let face = Face::new(
                &Side { is_link: side.is_link & alike, ahead, behind, ..side },
                cuts,
                RADIUS,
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
