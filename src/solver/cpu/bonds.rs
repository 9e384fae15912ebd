//! The springs that hold a solid together, and their breaking.

use super::lanes::{Lanes, Vectors, as_motions, inverse_sqrt, only, transpose};
use super::wedges::Neighbourhood;
use crate::solver::model::*;
use crate::solver::particles::{BLOCK, Bonds};
use fearless_simd::prelude::*;
use glam::Vec2;

/// The bonds' force on each particle, and how many it has left. Both ends of a bond compute the
/// same length, so they break it in the same substep.
#[inline(always)]
pub(super) fn pull<S: Simd>(
    around: &Neighbourhood<S>,
    bonds: &mut [Bonds; BLOCK],
    [spring, dashpot, breaking_strain]: [Lanes<S>; 3],
) -> (Vectors<S>, Lanes<S>) {
    let simd = around.simd;
    let (mut force, mut count) = (Vectors::splat(simd, Vec2::ZERO), Lanes::splat(simd, 0.0));
    for k in 0..MAX_BONDS as usize {
        let rest = Lanes::from_fn(
            simd,
            #[inline(always)]
            |lane| bonds[lane].lengths[k],
        );
        let partners = transpose(
            simd,
            #[inline(always)]
            |lane| &around.motions[bonds[lane].partners[k] as usize],
        );
        let (position, velocity) = as_motions(partners);
        let offset = position - around.position;
        let inverse_d = inverse_sqrt(offset.dot(offset).max(COINCIDENT_SQUARED));
        let stretch = offset.dot(offset).mul_sub(inverse_d, rest);
        let was_intact = rest.simd_gt(0.0);
        let holds = was_intact & stretch.abs().simd_le(rest * breaking_strain);
        let broken = (was_intact & !holds).to_bitmask();
        if broken != 0 {
            for (lane, bonds) in bonds.iter_mut().enumerate() {
                if broken >> lane & 1 == 1 {
                    bonds.lengths[k] = 0.0;
                }
            }
        }
        let rate = (velocity - around.velocity).dot(offset) * inverse_d;
        force =
            force.plus(offset, only(holds, spring.mul_add(stretch, dashpot * rate) * inverse_d));
        count += only(holds, Lanes::splat(simd, 1.0));
    }
    (force, count)
}
