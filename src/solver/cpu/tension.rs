//! Surface tension, as the gradient of σ times the length of the liquid's outline.
//!
//! The outline is the chain through the particles at the surface, so a pair pulls with σ for each end
//! of its face that is open to the air, however far apart they are.
//!
//! An interface between liquids is measured as the area of a band round each over the band's width,
//! where the band is what the cells gain when their discs grow. A pair's pull is then the length that
//! their face gains. That also holds the interface's particles evenly apart.

use super::cells::Face;
use super::cuts::Cuts;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, Words, load};
use super::tile::Context;
use super::values::gather;
use super::wedges::{Neighbourhood, OPEN, Side};
use crate::solver::model::*;
use crate::solver::particles::BLOCK;
use glam::Vec2;

/// The pull on each particle per unit of σ. Other materials count as outside. Where the outline
/// meets a boundary is left to `adhesion`.
#[inline(always)]
pub(super) fn surface_pull<S: Simd>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    context: &Context,
) -> Vectors<S> {
    pull::<S, false>(around, cuts, bytemuck::cast_slice(context.materials), u32::MAX)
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
    let (simd, masses) = (around.simd, context.liquid_masses);
    let mut pulls = Vectors::splat(simd, Vec2::ZERO);
    // Capped at 1, a mass's bits tell only whether it is a liquid's.
    for (most, sign) in [(u32::MAX, 1.0), (1, -1.0)] {
        pulls = pulls.plus(pull::<S, true>(around, cuts, masses, most), Lanes::splat(simd, sign));
    }
    pulls
}

/// Neighbours are alike if the bits of their `keys`, capped at `most`, are. The rest count as
/// outside, and walls as mirrors.
#[inline(always)]
fn pull<S: Simd, const IS_BAND: bool>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    keys: &[f32],
    most: u32,
) -> Vectors<S> {
    let (simd, rings) = (around.simd, around.rings);
    let own = key(load(simd, &keys.as_chunks().0[rings.first_slot() / BLOCK]), most);
    let open = Lanes::splat(simd, OPEN);
    let mut behind_alike = key(gather(simd, keys, &rings.last_slots(simd)), most).simd_eq(own);
    let mut alike = key(gather(simd, keys, &rings.slots(simd, 0)), most).simd_eq(own);
    let mut pull = Vectors::splat(simd, Vec2::ZERO);
    cuts.open();
    around.for_each_side(
        #[inline(always)]
        |side| {
            let next = if side.k + 1 == rings.width() { 0 } else { side.k + 1 };
            let ahead_alike = key(gather(simd, keys, &rings.slots(simd, next)), most).simd_eq(own);
            let (ahead, behind) =
                (ahead_alike.select(side.ahead, open), behind_alike.select(side.behind, open));
            let face =
                Face::new(&Side { is_link: side.is_link & alike, ahead, behind, ..side }, cuts);
            let strength = if IS_BAND {
                let inner = (face.inverse_d * face.inverse_d)
                    .mul_sub(4.0 * BAND_RADIUS * BAND_RADIUS, 1.0)
                    .max(0.0)
                    .sqrt();
                beyond(face.low, face.high, inner) * 0.5
            } else {
                let half = side.spoke.length_squared * face.inverse_d * 0.5;
                let (low, high) = (face.low * half, face.high * half);
                (openness(half, high).copysign(high) - openness(half, low).copysign(low))
                    * face.inverse_d
            };
            pull = pull.plus(face.offset, strength);
            (behind_alike, alike) = (alike, ahead_alike);
        },
    );
    cuts.close();
    if !IS_BAND {
        return pull;
    }
    for cut in cuts.iter() {
        let inner = cut.distance.mul_add(-cut.distance, BAND_RADIUS * BAND_RADIUS).max(0.0).sqrt();
        pull = pull.plus(cut.normal, beyond(cut.low, cut.high, inner));
    }
    pull * Lanes::splat(simd, BAND_WEIGHT)
}

/// From 0 to 1, how far the air has reached the `end` of a face that is `distance` from its particle.
/// The end is measured along the face, from its nearest point.
#[inline(always)]
pub(super) fn openness<S: Simd>(distance: Lanes<S>, end: Lanes<S>) -> Lanes<S> {
    let radius = end.mul_add(end, distance * distance).sqrt().min(RADIUS);
    (radius - distance.max(OUTLINE_RADIUS)).max(0.0) * (1.0 / (RADIUS - OUTLINE_RADIUS))
}

#[inline(always)]
fn key<S: Simd>(value: Lanes<S>, most: u32) -> Words<S> {
    let bits = value.to_bits();
    bits.min(most)
}

/// How much of `low..high` is outside `−inner..inner`.
#[inline(always)]
fn beyond<S: Simd>(low: Lanes<S>, high: Lanes<S>, inner: Lanes<S>) -> Lanes<S> {
    (high - high.max(-inner).min(inner)) - (low - low.max(-inner).min(inner))
}
