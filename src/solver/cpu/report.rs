//! What a block tells the graph in the last cycle of a batch: how soon its particles' rings of
//! neighbours must be renewed.

use super::kernel::prelude::*;
use super::lanes::{Lanes, only};
use super::wedges::{Neighbourhood, Side};
use crate::solver::model::*;
use crate::solver::params::Params;

/// The reciprocal of the time for which each lane's ring may go without an update: the greatest of
/// the rates that its neighbours, the walls, its pressure and any close pair set. `crowding` is the
/// reciprocal of the distance to the nearest neighbour.
#[inline(always)]
pub(super) fn drift_rate<S: Simd>(
    around: &Neighbourhood<S>,
    crowding: Lanes<S>,
    pressure: Lanes<S>,
    params: &Params,
) -> Lanes<S> {
    let mut squared_drift_rate = Lanes::splat(around.simd, 0.0);
    around.for_each_side(
        #[inline(always)]
        |Side { is_link, spoke, .. }| {
            // How far the pair may close before its ring could be wrong.
            let slack =
                spoke.length_squared.mul_sub(spoke.inverse_length, TOUCHING).max(0.0) + PAIR_DRIFT;
            let squared_speed = spoke.closing_velocity.dot(spoke.closing_velocity);
            squared_drift_rate =
                squared_drift_rate.max(only(is_link, squared_speed / (slack * slack)));
        },
    );
    // From 0 for a neighbour `TANGLED` away to 1 for one on top of it, which needs a new
    // ring after every substep.
    let tangle = -(crowding * TANGLED).max(1.0).recip() + 1.0;
    let drift_rate = squared_drift_rate.sqrt().max(wall_drift_rate(around, params));
    // The force of a pressure changes as the faces turn, which a cycle does not see. Far above
    // the usual pressure it must be shorter, or the error would grow.
    let overload = (pressure - OVERLOAD * params.compression * params.stiffness).max(0.0);
    let drift_rate = drift_rate.max((overload * params.least_mass.recip()).sqrt());
    drift_rate.max(tangle * (params.stiffness / params.least_mass).sqrt())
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
        let to_wall = speed.simd_gt(0.0).select(-at + high[axis], at - low[axis]);
        drift_rate = drift_rate.max(speed.abs() / ((to_wall - RADIUS).max(0.0) + STALE_DRIFT));
    }
    drift_rate
}
