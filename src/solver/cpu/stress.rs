//! Viscosity and friction, as a stress that each particle carries.
//!
//! The stress builds elastically with the strain and then gives way: a liquid's relaxes
//! (Maxwell), which is Newtonian flow yet stable at any viscosity; a grain's is capped by its
//! pressure (Drucker–Prager), so a heap stands without creeping.

use super::cuts::Cuts;
use super::faces::FaceRow;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Vectors, inverse_sqrt, load, only};
use super::wedges::Neighbourhood;
use crate::solver::model::*;
use crate::solver::params::Params;
use crate::solver::particles::BLOCK;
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
    pub fn add_outer(&mut self, left: Vectors<S>, right: Vectors<S>) {
        (self.x, self.y) = (self.x.plus(left, right.x), self.y.plus(left, right.y));
    }
}

/// How each lane's material responds to strain.
pub(super) struct Rheology<S: Simd> {
    /// A substep turns the stress into `keep · stress + gain · strain rate`.
    pub keep: Lanes<S>,
    pub gain: Lanes<S>,
    pub friction: Lanes<S>,
    pub is_liquid: Mask<S>,
    /// False inside a solid, where the bonds carry the shear.
    pub is_active: Mask<S>,
}

type Scalars = [f32; BLOCK];

/// What is held constant through the substeps of a cycle, for a block
/// that has stress, or is beside one that does.
#[repr(C, align(64))]
pub(super) struct StressBlock {
    /// Σ offset ⊗ ∂A/∂x over the faces, where A is the cell's area: the identity,
    /// less what the free surface leaves out.
    shape: [Scalars; 4],
    /// Σ length·n·n·n over the faces on slip boundaries, as xxx, xxy, xyy and yyy. Those
    /// pass on only normal stress.
    slip: [Scalars; 4],
    /// The [`Rheology`], with its masks as 0 or 1.
    rheology: [Scalars; 5],
    /// 0 for a cell that a no-slip boundary holds, and otherwise 1.
    is_unheld: Scalars,
    /// The pressure that stands for the core repulsion, which carries the weight near the surface.
    core_load: Scalars,
    /// A wet grain's effective stress: what it bears beyond the liquid's pressure, which alone gives
    /// it friction. It is huge for a dry one.
    most_load: Scalars,
}

impl StressBlock {
    /// Also adds friction to the cuts' forces. `excess` is a wet grain's pressure over the liquid's.
    #[inline(always)]
    pub fn new<S: Simd>(
        around: &Neighbourhood<S>,
        own_faces: &[FaceRow],
        cuts: &mut Cuts<S>,
        rheology: Rheology<S>,
        excess: Lanes<S>,
        params: &Params,
    ) -> Self {
        let (simd, origin) = (around.simd, Vectors::splat(around.simd, Vec2::ZERO));
        let (mut shape, mut squeeze, mut slip) =
            (Tensors { x: origin, y: origin }, origin.x, [origin.x; 4]);
        around.for_each_side(
            #[inline(always)]
            |side| {
                let spoke = side.spoke;
                squeeze += spoke.inverse_length.mul_sub(CORE, 1.0).max(0.0) * spoke.length_squared;
                shape.add_outer(origin - spoke.offset, own_faces[side.k].load(simd));
            },
        );
        let mut is_unheld = origin.x + 1.0;
        for cut in cuts.iter_mut() {
            let (normal, length) = (cut.normal, cut.high - cut.low);
            is_unheld = only((length * cut.grip).simd_le(0.0), is_unheld);
            shape.add_outer(normal * cut.distance, normal * length);
            let sliding = normal * (length * (-cut.grip + 1.0));
            let (xx, yy) = (normal.x * normal.x, normal.y * normal.y);
            slip = [
                xx.mul_add(sliding.x, slip[0]),
                xx.mul_add(sliding.y, slip[1]),
                yy.mul_add(sliding.x, slip[2]),
                yy.mul_add(sliding.y, slip[3]),
            ];
            // A lone grain has no stress, and would roll for ever.
            let limit =
                only(!rheology.is_liquid, rheology.friction * cut.normal_force.max(0.0) * cut.grip);
            let slide = normal.cross(around.velocity - cut.velocity);
            cut.tangent_force += (slide * (MOST_BRAKING * params.cut_mass / params.cycle_time))
                .min(limit)
                .max(-limit);
        }
        let (one, core_load) = (origin.x + 1.0, squeeze * (0.25 * params.core));
        let Rheology { keep, gain, friction, is_liquid, is_active } = rheology;
        Self {
            shape: to_arrays(shape.fields()),
            slip: to_arrays(slip),
            rheology: to_arrays([keep, gain, friction, only(is_liquid, one), only(is_active, one)]),
            is_unheld: is_unheld.to_array(),
            core_load: core_load.to_array(),
            most_load: (excess + core_load).to_array(),
        }
    }

    /// The slip cuts' sums, and the area's `gradient` without those cuts.
    #[inline(always)]
    fn split<S: Simd>(&self, gradient: Vectors<S>) -> ([Lanes<S>; 4], Vectors<S>) {
        let slip @ [xxx, xxy, xyy, yyy] = from_arrays(gradient.x.simd, &self.slip);
        (slip, gradient + Vectors { x: xxx + xyy, y: xxy + yyy })
    }

    /// The part of the velocity gradient that comes from the particle's own `velocity`.
    #[inline(always)]
    pub fn own_flow<S: Simd>(&self, velocity: Vectors<S>, gradient: Vectors<S>) -> Tensors<S> {
        let ([xxx, xxy, xyy, yyy], gripping) = self.split(gradient);
        let across = -xxy.mul_add(velocity.x, xyy * velocity.y);
        let mut flow = Tensors::from_fields([
            -xxx.mul_add(velocity.x, xxy * velocity.y),
            across,
            across,
            -xyy.mul_add(velocity.x, yyy * velocity.y),
        ]);
        flow.add_outer(velocity, gripping);
        flow
    }

    /// The force of a particle's own `stress` on it.
    #[inline(always)]
    pub fn own_force<S: Simd>(&self, stress: Tensors<S>, gradient: Vectors<S>) -> Vectors<S> {
        let ([xxx, xxy, xyy, yyy], gripping) = self.split(gradient);
        let (xx, xy, yy) = (stress.x.x, stress.x.y + stress.y.x, stress.y.y);
        let normal = Vectors {
            x: xxx.mul_add(xx, xxy.mul_add(xy, xyy * yy)),
            y: xxy.mul_add(xx, xyy.mul_add(xy, yyy * yy)),
        };
        normal - stress.times(gripping)
    }

    /// Advances `stress` (the fields of a block of `Stress`) by a substep of the velocity gradient
    /// `flow`. Returns it, and the tensor that the faces pass on. A cell `is_slack` if its pressure
    /// can fall no lower.
    #[inline(always)]
    pub fn advance<S: Simd>(
        &self,
        stress: [Lanes<S>; 4],
        flow: Tensors<S>,
        pressure: Lanes<S>,
        is_slack: Mask<S>,
        params: &Params,
    ) -> ([Lanes<S>; 4], Tensors<S>) {
        let simd = pressure.simd;
        let shape = Tensors::from_fields(from_arrays(simd, &self.shape));
        let [keep, gain, friction, is_liquid, is_active] = from_arrays(simd, &self.rheology);
        let rheology = Rheology {
            keep,
            gain,
            friction,
            is_liquid: is_liquid.simd_gt(0.0),
            is_active: is_active.simd_gt(0.0),
        };

        // Take out the rotation, which an open cell would otherwise read as shear. One that a
        // boundary holds must not roll along it, so there the shear stands.
        let inverse_trace = (shape.x.x + shape.y.y).max(0.05).recip();
        let spin = (flow.x.y - flow.y.x) * inverse_trace;
        let half = load(simd, &self.is_unheld) * 0.5;
        let (skew, stretch) = ((shape.x.y + shape.y.x) * half, (shape.x.x - shape.y.y) * half);
        let rate_xx = spin.mul_add(skew, flow.x.x);
        let rate_yy = spin.mul_add(-skew, flow.y.y);
        let rate_xy = spin.mul_add(-stretch, (flow.x.y + flow.y.x) * 0.5);

        // The old stress turns with the material; its deviator turns twice as fast.
        let [xx, yy, xy, padding] = stress;
        let (turn, difference) = (spin * (2.0 * params.dt), (xx - yy) * 0.5);
        let keep = rheology.keep * inverse_sqrt(turn.mul_add(turn, 1.0));
        let gain = rheology.gain;
        // Through the cofactors of `shape`, the divergence of an open cell is zero in a flow
        // that keeps its area.
        let swelling = flow.x.cross(shape.y) + shape.x.cross(flow.y);
        // The bulk stress relaxes as the shear does, but at `ratio` times the viscosity. `slower`
        // rescales the step to that longer relaxation time.
        let ratio = is_slack.select(Lanes::splat(simd, BULK_VISCOSITY), Lanes::splat(simd, 1.0));
        let slower = ratio / rheology.keep.mul_add(ratio - 1.0, 1.0);
        let bulk = (xx + yy).mul_add(rheology.keep, swelling * gain) * 0.5 * slower;
        let (difference, xy) = (
            turn.mul_add(-xy, difference).mul_add(keep, (rate_xx - rate_yy) * 0.5 * gain),
            turn.mul_add(difference, xy).mul_add(keep, rate_xy * gain),
        );
        let size_squared = difference.mul_add(difference, xy * xy);
        let borne =
            (pressure + load(simd, &self.core_load)).min(load(simd, &self.most_load)).max(0.0);
        let yielded = (rheology.friction * borne * inverse_sqrt(size_squared.max(1e-20))).min(1.0);
        let share =
            only(rheology.is_active, rheology.is_liquid.select(Lanes::splat(simd, 1.0), yielded));
        let (bulk, difference, xy) =
            (only(rheology.is_liquid, bulk), difference * share, xy * share);
        let stress = [bulk + difference, bulk - difference, xy, padding];

        // The counterpart of taking out the rotation, which keeps angular momentum.
        let couple = (xy * stretch - difference * skew) * inverse_trace * 2.0;
        let total = Tensors::from_fields([
            bulk.mul_add(shape.y.y, difference),
            bulk.mul_add(-shape.y.x, xy - couple),
            bulk.mul_add(-shape.x.y, xy + couple),
            bulk.mul_sub(shape.x.x, difference),
        ]);
        (stress, total)
    }
}

#[inline(always)]
fn to_arrays<S: Simd, const N: usize>(lanes: [Lanes<S>; N]) -> [Scalars; N] {
    let mut arrays = [[0.0; BLOCK]; N];
    for (array, lanes) in arrays.iter_mut().zip(lanes) {
        *array = lanes.to_array();
    }
    arrays
}

#[inline(always)]
fn from_arrays<S: Simd, const N: usize>(simd: S, arrays: &[Scalars; N]) -> [Lanes<S>; N] {
    let mut all = [Lanes::splat(simd, 0.0); N];
    for (lanes, array) in all.iter_mut().zip(arrays) {
        *lanes = load(simd, array);
    }
    all
}
