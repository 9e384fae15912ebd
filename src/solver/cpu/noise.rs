//! Viscosity that acts on noise, and leaves smooth flow alone.
//!
//! Each cell fits a uniform strain rate to the speeds at which its neighbours near it. A pair is
//! damped only by what its speed has beyond the mean of its two fits. The fit is the least-squares
//! one, so this takes energy out and never puts any in.

use super::cuts::Cuts;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, inverse_sqrt, only};
use crate::solver::model::*;
use crate::solver::params::Params;

/// The terms x², xy and y² of an offset. A strain rate is the three factors that turn them into
/// the pair's speed of approach times its distance.
#[inline(always)]
fn terms<S: Simd>(offset: Vectors<S>) -> [Lanes<S>; 3] {
    [offset.x * offset.x, offset.x * offset.y, offset.y * offset.y]
}

#[inline(always)]
pub(super) fn predicted<S: Simd>([xx, xy, yy]: [Lanes<S>; 3], offset: Vectors<S>) -> Lanes<S> {
    xx.mul_add(offset.x, xy * offset.y).mul_add(offset.x, yy * offset.y * offset.y)
}

/// The normal equations of the fit.
pub(super) struct StrainFit<S: Simd> {
    /// The weighted sums of x⁴, x³y, x²y², xy³ and y⁴.
    moments: [Lanes<S>; 5],
    sums: [Lanes<S>; 3],
}

impl<S: Simd> StrainFit<S> {
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        Self { moments: [zero; 5], sums: [zero; 3] }
    }

    /// Adds a neighbour at `offset`, whose speed of approach times its distance is `closing`.
    #[inline(always)]
    pub fn add(&mut self, offset: Vectors<S>, closing: Lanes<S>, weight: Lanes<S>) {
        let [xx, xy, yy] = terms(offset);
        let (a, b, c) = (xx * weight, xy * weight, yy * weight);
        let ([m0, m1, m2, m3, m4], [s0, s1, s2]) = (self.moments, self.sums);
        self.moments = [
            a.mul_add(xx, m0),
            a.mul_add(xy, m1),
            a.mul_add(yy, m2),
            c.mul_add(xy, m3),
            c.mul_add(yy, m4),
        ];
        self.sums = [a.mul_add(closing, s0), b.mul_add(closing, s1), c.mul_add(closing, s2)];
    }

    /// The strain rate. It fades out for a cell so open that any motion would fit.
    #[inline(always)]
    pub fn solve(&self, free_arc: Lanes<S>, params: &Params) -> [Lanes<S>; 3] {
        let ([m0, m1, m2, m3, m4], [s0, s1, s2]) = (self.moments, self.sums);
        let (a, d, f) = (m0 + FIT_RIDGE, m2 + 0.5 * FIT_RIDGE, m4 + FIT_RIDGE);
        // The cofactors of the symmetric matrix [a m1 m2; m1 d m3; m2 m3 f].
        let (c00, c01, c02) =
            (d.mul_sub(f, m3 * m3), m2.mul_sub(m3, m1 * f), m1.mul_sub(m3, m2 * d));
        let (c11, c12, c22) =
            (a.mul_sub(f, m2 * m2), m1.mul_sub(m2, a * m3), a.mul_sub(d, m1 * m1));
        let determinant = a.mul_add(c00, m1.mul_add(c01, m2 * c02));
        let share = (-free_arc + FIT_ARC).max(0.0).min(1.0);
        let inverse = determinant.max(1e-4).recip();
        let [xx, xy, yy] = [
            c00.mul_add(s0, c01.mul_add(s1, c02 * s2)) * inverse,
            c01.mul_add(s0, c11.mul_add(s1, c12 * s2)) * inverse,
            c02.mul_add(s0, c12.mul_add(s1, c22 * s2)) * inverse,
        ];
        let size = inverse_sqrt(xx.mul_add(xx, yy.mul_add(yy, xy * xy * 0.5)).max(1e-20));
        let share = share * size.mul_add(-params.least_strain, 1.0).max(0.0);
        [xx * share, xy * share, yy * share]
    }
}

/// The impulse over a cycle, for each unit of a pair's `excess` speed of approach. `aspect` is the
/// face's length over the pair's distance. It is capped so that it cannot reverse the pair.
#[inline(always)]
pub(super) fn damping<S: Simd>(
    params: &Params,
    drag: Lanes<S>,
    aspect: Lanes<S>,
    approach: Lanes<S>,
    excess: Lanes<S>,
) -> Lanes<S> {
    let drag = approach.min(excess).max(0.0).mul_add(QUADRATIC_VISCOSITY * params.least_mass, drag);
    (drag * aspect * params.cycle_time).min(MOST_DAMPING * params.least_mass)
}

/// Adds that viscosity, and the drag of no-slip boundaries, to the cuts' forces.
#[inline(always)]
pub(super) fn damp_at_cuts<S: Simd>(
    cuts: &mut Cuts<S>,
    velocity: Vectors<S>,
    strain: [Lanes<S>; 3],
    params: &Params,
) {
    let share = params.cut_mass / (params.least_mass * params.cycle_time);
    for cut in cuts.iter_mut() {
        let (length, distance, relative) =
            (cut.high - cut.low, cut.distance * 2.0, velocity - cut.velocity);
        let approach = relative.dot(cut.normal) * 2.0;
        let excess = predicted(strain, cut.normal).mul_add(-distance, approach);
        let damping = damping(
            params,
            Lanes::splat(length.simd, params.drag),
            length / distance,
            approach * distance,
            excess * distance,
        );
        cut.normal_force += only(length.simd_gt(0.0), damping * excess * share);
        let slide = cut.normal.cross(relative);
        let braking = (slide.abs() * length * WALL_DRAG).min(MOST_BRAKING / params.cycle_time);
        cut.tangent_force = slide * braking * cut.grip * params.cut_mass;
    }
}
