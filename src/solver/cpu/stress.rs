//! Viscosity and friction, as a stress that each particle carries.
//!
//! The stress builds elastically with the strain and then gives way: a liquid's relaxes
//! (Maxwell), which is Newtonian flow yet stable at any viscosity; a grain's is capped by its
//! pressure (Drucker–Prager), so a heap stands without creeping.

use super::cells::{Face, gradients};
use super::cuts::Cuts;
use super::lanes::{Lanes, Mask, Vectors, inverse_sqrt, only};
use super::ring_block::Faces;
use super::wedges::Neighbourhood;
use crate::solver::model::*;
use crate::solver::params::Params;
use fearless_simd::prelude::*;
use glam::Vec2;

/// A 2 × 2 matrix in each lane, by columns.
#[derive(Clone, Copy)]
pub(super) struct Tensors<S: Simd> {
    pub x: Vectors<S>,
    pub y: Vectors<S>,
}

impl<S: Simd> Tensors<S> {
    #[inline(always)]
    pub fn from_fields([xx, yx, xy, yy]: [Lanes<S>; 4]) -> Self {
        Self { x: Vectors { x: xx, y: yx }, y: Vectors { x: xy, y: yy } }
    }

    #[inline(always)]
    pub fn fields(self) -> [Lanes<S>; 4] {
        [self.x.x, self.x.y, self.y.x, self.y.y]
    }

    #[inline(always)]
    pub fn times(self, vector: Vectors<S>) -> Vectors<S> {
        (self.x * vector.x).plus(self.y, vector.y)
    }

    #[inline(always)]
    fn add_outer(&mut self, left: Vectors<S>, right: Vectors<S>) {
        (self.x, self.y) = (self.x.plus(left, right.x), self.y.plus(left, right.y));
    }
}

/// How each lane's material responds to strain.
pub(super) struct Rheology<S: Simd> {
    pub keep: Lanes<S>,
    pub gain: Lanes<S>,

    pub friction: Lanes<S>,
    pub is_liquid: Mask<S>,
    pub is_active: Mask<S>,
}

/// Advances `stress` (the fields of a block of `Stress`). Returns it as the neighbours
/// feel it, through `faces`, and the force it puts on its own particle.
#[inline(always)]
pub(super) fn advance<S: Simd>(
    around: &Neighbourhood<S>,
    faces: &mut [Faces],
    cuts: &mut Cuts<S>,
    rheology: &Rheology<S>,
    stress: &mut [Lanes<S>; 4],
    pressure: Lanes<S>,
    params: &Params,
) -> (Tensors<S>, Vectors<S>) {
    let origin = Vectors::splat(around.simd, Vec2::ZERO);
    // Σ Δv ⊗ ∂A/∂x is the velocity gradient, exactly so for a closed cell in a linear flow.
    // `shape` is the same sum over offsets: the identity, less what the free surface leaves out.
    let (mut flow, mut shape) =
        (Tensors { x: origin, y: origin }, Tensors { x: origin, y: origin });
    let (mut weight_sum, mut squeeze) = (origin, Lanes::splat(around.simd, 0.0));
    cuts.open(WIDE_RADIUS);
    around.for_each_side(
        #[inline(always)]
        |side| {
            let Face { offset, low, high, inverse_d, .. } = Face::new(&side, cuts, WIDE_RADIUS);
            squeeze += inverse_d.mul_sub(CORE, 1.0).max(0.0) * offset.dot(offset);
            let (own, theirs) = gradients(offset, low, high);
            faces[side.k].0 = theirs.to_arrays();
            flow.add_outer(side.spoke.closing_velocity, own);
            shape.add_outer(origin - offset, own);
            weight_sum = weight_sum - own;
        },
    );
    cuts.close();
    for cut in cuts.iter() {
        let weight = cut.normal * (cut.high - cut.low);
        flow.add_outer(transmitted(cut.velocity - around.velocity, cut.normal, cut.grip), weight);
        shape.add_outer(cut.normal * cut.distance, weight);
    }

    // Take out the rotation, which an open cell would otherwise read as shear.
    let inverse_trace = (shape.x.x + shape.y.y).max(0.05).recip();
    let spin = (flow.x.y - flow.y.x) * inverse_trace;
    let (skew, stretch) = ((shape.x.y + shape.y.x) * 0.5, (shape.x.x - shape.y.y) * 0.5);
    let rate_xx = spin.mul_add(skew, flow.x.x);
    let rate_yy = spin.mul_add(-skew, flow.y.y);
    let rate_xy = spin.mul_add(-stretch, (flow.x.y + flow.y.x) * 0.5);

    // The old stress turns with the material; its deviator turns twice as fast.
    let [xx, yy, xy, padding] = *stress;
    let (turn, difference) = (spin * (2.0 * params.dt), (xx - yy) * 0.5);
    let keep = rheology.keep * inverse_sqrt(turn.mul_add(turn, 1.0));
    let gain = rheology.gain;
    // Through the cofactors of `shape`, an open cell reads no swelling where there is none.
    let swelling = flow.x.cross(shape.y) + shape.x.cross(flow.y);
    let slower = rheology.keep.mul_add(BULK_VISCOSITY - 1.0, 1.0).recip() * BULK_VISCOSITY;
    let bulk = (xx + yy).mul_add(rheology.keep, swelling * gain) * 0.5 * slower;
    let (difference, xy) = (
        turn.mul_add(-xy, difference).mul_add(keep, (rate_xx - rate_yy) * 0.5 * gain),
        turn.mul_add(difference, xy).mul_add(keep, rate_xy * gain),
    );
    let size_squared = difference.mul_add(difference, xy * xy);
    // Near the surface it is the core repulsion that carries the weight.
    let load = squeeze.mul_add(0.25 * params.core, pressure);
    let yielded = (rheology.friction * load * inverse_sqrt(size_squared.max(1e-20))).min(1.0);
    let share = only(
        rheology.is_active,
        rheology.is_liquid.select(Lanes::splat(around.simd, 1.0), yielded),
    );
    let (bulk, difference, xy) = (only(rheology.is_liquid, bulk), difference * share, xy * share);
    *stress = [bulk + difference, bulk - difference, xy, padding];

    // The counterpart of taking out the rotation, which keeps angular momentum.
    let couple = (xy * stretch - difference * skew) * inverse_trace * 2.0;
    let total = Tensors::from_fields([
        bulk.mul_add(shape.y.y, difference),
        bulk.mul_add(-shape.y.x, xy - couple),
        bulk.mul_add(-shape.x.y, xy + couple),
        bulk.mul_sub(shape.x.x, difference),
    ]);
    let mut force = total.times(weight_sum);
    for cut in cuts.iter_mut() {
        force = force
            + transmitted(total.times(cut.normal * (cut.high - cut.low)), cut.normal, cut.grip);
        // A lone grain has no stress, and would roll for ever.
        let limit = only(!rheology.is_liquid, rheology.friction * cut.normal_force * cut.grip);
        let slide = cut.normal.cross(around.velocity - cut.velocity);
        let tangent_force =
            (slide * (MOST_BRAKING * params.least_mass / params.dt)).min(limit).max(-limit);
        cut.tangent_force += tangent_force;
        force = force.plus(cut.normal.perp(), -tangent_force);
    }
    (total, force)
}

/// All of `vector` at a no-slip cut, and its normal part at a slip one.
#[inline(always)]
fn transmitted<S: Simd>(vector: Vectors<S>, normal: Vectors<S>, grip: Lanes<S>) -> Vectors<S> {
    (vector * grip).plus(normal, vector.dot(normal) * (-grip + 1.0))
}
