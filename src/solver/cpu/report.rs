//! What a block tells the graph in the last cycle of a batch.

use super::lanes::{Lanes, only};
use super::wedges::{Neighbourhood, Side};
use crate::solver::model::*;
use crate::solver::params::Params;
use fearless_simd::prelude::*;

pub(super) struct Report<S: Simd> {
    /// The reciprocal of the time for which each lane's ring may go without an update.
    pub drift_rate: Lanes<S>,
    /// A bit for each lane with an edge that is due for a flip.
    pub suspects: u64,
}

impl<S: Simd> Report<S> {
    /// `crowding` is the reciprocal of the distance to the nearest neighbour.
    #[inline(always)]
    pub fn of(
        around: &Neighbourhood<S>,
        crowding: Lanes<S>,
        pressure: Lanes<S>,
        params: &Params,
    ) -> Self {
        let zero = Lanes::splat(around.simd, 0.0);
        let (mut shortest, mut squared_drift_rate) = (zero, zero);
        around.for_each_side(
            #[inline(always)]
            |Side { is_link, spoke, behind, ahead, .. }| {
                let d_squared = spoke.length_squared;
                let is_near = d_squared.simd_gt(COINCIDENT_SQUARED)
                    & d_squared.simd_lt(4.0 * TOUCHING * TOUCHING);
                shortest = shortest.min(only(is_link & is_near, ahead + behind));
                let slack =
                    d_squared.mul_sub(spoke.inverse_length, TOUCHING).max(0.0) + STALE_DRIFT;
                let squared_speed = spoke.closing_velocity.dot(spoke.closing_velocity);
                squared_drift_rate =
                    squared_drift_rate.max(only(is_link, squared_speed / (slack * slack)));
            },
        );
        let tangle = -(crowding * TANGLED).max(1.0).recip() + 1.0;
        let drift_rate = squared_drift_rate.sqrt().max(wall_drift_rate(around, params));
        // Under pressure, frozen faces act as springs that a cycle must be short enough to follow.
        let overload = (pressure - OVERLOAD * params.compression * params.stiffness).max(0.0);
        let drift_rate = drift_rate.max((overload * params.least_mass.recip()).sqrt());
        Self {
            drift_rate: drift_rate.max(tangle * (params.stiffness / params.least_mass).sqrt()),
            suspects: shortest.simd_lt(-2.0 * OVERDUE).to_bitmask(),
        }
    }
}

/// Liquid moving as one has no relative motion until it hits a wall, so look ahead for that.
#[inline(always)]
fn wall_drift_rate<S: Simd>(around: &Neighbourhood<S>, params: &Params) -> Lanes<S> {
    let (low, high) = (params.walls_low, params.walls_high);
    let mut drift_rate = Lanes::splat(around.simd, 0.0);
    for (axis, (at, speed)) in
        [(around.position.x, around.velocity.x), (around.position.y, around.velocity.y)]
            .into_iter()
            .enumerate()
    {
        let ahead = speed.simd_gt(0.0).select(-at + high[axis], at - low[axis]);
        drift_rate = drift_rate.max(speed.abs() / ((ahead - RADIUS).max(0.0) + STALE_DRIFT));
    }
    drift_rate
}
