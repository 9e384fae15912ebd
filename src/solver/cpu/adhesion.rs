//! The pull of walls and bodies on a liquid that has surface tension.
//!
//! By Young's law, wetting a length L of a boundary with the contact angle θ gives up the energy
//! σ·cos θ·L. That length is measured with the band that measures the outline: a point of the
//! boundary is wet by 1 within `BAND_RADIUS` of a particle, and by less and less out to `RADIUS`.
//! Its gradient pulls each contact line along the boundary with σ·cos θ.

use super::contacts::Contact;
use super::cuts::{CutLanes, Cuts};
use super::lanes::{Lanes, Vectors, load};
use super::tension::in_band;
use crate::solver::model::*;
use crate::solver::params::Params;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;
use glam::Vec2;

/// The gradient of the length that a cell wets on `cut`.
#[inline(always)]
fn spreading<S: Simd>(cut: &CutLanes<S>) -> Vectors<S> {
    let squared = cut.distance * cut.distance;
    let inner = cut.distance.max(BAND_RADIUS);
    // How far into the band each end of the face is.
    let low = cut.low.mul_add(cut.low, squared).sqrt().max(inner);
    let high = cut.high.mul_add(cut.high, squared).sqrt().max(inner);
    // That is ∫ distance / radius along the face, where the band is too thin for the radius to vary.
    let towards = in_band(cut) * cut.distance * 2.0 / (inner + low.max(high));
    (cut.normal * towards).plus(cut.normal.perp(), high - low)
        * Lanes::splat(squared.simd, 1.0 / (RADIUS - BAND_RADIUS))
}

/// The force on particles of this `tension`. Bodies are given its reaction, and that of the
/// outline's own pull. The `cuts` have the faces that the outline was measured with.
#[inline(always)]
pub(super) fn force<S: Simd>(
    cuts: &Cuts<S>,
    contacts: &mut [Contact],
    tension: Lanes<S>,
    params: &Params,
) -> Vectors<S> {
    let simd = tension.simd;
    let mut force = Vectors::splat(simd, Vec2::ZERO);
    for (at, cut) in cuts.iter().enumerate() {
        let obstacle = at.checked_sub(cuts.wall_count());
        let mut cosines = [if obstacle.is_some() { 0.0 } else { params.walls_wetting }; BLOCK];
        for contact in contacts.iter() {
            if let Some(own) = obstacle.and_then(|k| contact.obstacle_cuts().get(k)) {
                cosines[contact.slot as usize % BLOCK] = own.wetting;
            }
        }
        let adhesion = spreading(cut) * (load(simd, &cosines) * tension);
        force = force + adhesion;
        let whole = adhesion.plus(cut.normal, in_band(cut) * tension * BAND_WEIGHT);
        for contact in contacts.iter_mut() {
            let lane = contact.slot as usize % BLOCK;
            if let Some(own) = obstacle.and_then(|k| contact.obstacle_cuts_mut().get_mut(k)) {
                own.force -= whole.lane(lane);
            }
        }
    }
    force
}
