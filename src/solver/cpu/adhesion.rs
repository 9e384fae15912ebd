//! The pull of walls and bodies on a liquid that has surface tension.
//!
//! By Young's law, wetting a length of a boundary with the contact angle θ gives up σ·cos θ times
//! that length in energy. The outline runs on from its last particle, at the distance d, and meets the
//! boundary where the sum is least: at the angle θ, which costs σ·d·sin θ. So each end of a wetted
//! stretch pulls its particle with σ·cos θ along the boundary, and with σ·sin θ towards it.

use super::contacts::Contact;
use super::cuts::Cuts;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, load};
use super::tension::openness;
use crate::solver::params::Params;
use crate::solver::particles::BLOCK;
use glam::Vec2;

/// The force on particles of this `tension`, whose reaction goes to the `contacts`. The `cuts` have
/// the faces that the outline was measured with.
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
        let cosine = load(simd, &cosines);
        let sine = cosine.mul_add(-cosine, 1.0).max(0.0).sqrt();
        let (low, high) = (openness(cut.distance, cut.low), openness(cut.distance, cut.high));
        let towards = (high.copysign(cut.high) - low.copysign(cut.low)) * sine;
        let pull = (cut.normal * towards).plus(cut.normal.perp(), (high - low) * cosine) * tension;
        force = force + pull;
        for contact in contacts.iter_mut() {
            let lane = contact.slot as usize % BLOCK;
            if let Some(own) = obstacle.and_then(|k| contact.obstacle_cuts_mut().get_mut(k)) {
                own.force -= pull.lane(lane);
            }
        }
    }
    force
}
