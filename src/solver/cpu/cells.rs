//! The area of each particle's cell, and its gradient.
//!
//! The cell is the Voronoi cell, cut to a disc and by nearby boundaries. Its area is the
//! triangles under its faces, plus the sectors of the disc between them.
//!
//! Faces are *signed*. When an edge is overdue for a flip its face has negative length, and the
//! cells still tile the plane, so the flip, when it comes, barely changes the energy.

use super::cuts::Cuts;
use super::faces::{FaceRow, RAW_UNIT};
use super::kernel::prelude::*;
use super::lanes::{Lanes, Vectors, only, upper_angle, within};
use super::noise::StrainFit;
use super::wedges::{Neighbourhood, Side, Spoke};
use crate::solver::model::*;
use crate::solver::params::Params;
use glam::Vec2;
use std::f32::consts::PI;

pub(super) struct Geometry<S: Simd> {
    pub area: Lanes<S>,
    /// The angle over which the disc bounds the cell, in radians.
    pub free_arc: Lanes<S>,
    /// The area's gradient with respect to the particle's own position.
    pub gradient: Vectors<S>,
    /// The rate at which the area grows, were the boundaries still.
    pub growth: Lanes<S>,
    /// The area times the offset to the cell's centroid.
    pub moment: Vectors<S>,
    /// The core repulsion.
    pub force: Vectors<S>,
    /// The reciprocal of the distance to the nearest neighbour.
    pub crowding: Lanes<S>,
    /// The sum of the squares of the area's gradients, which sets how fast the cell rings.
    pub coupling: Lanes<S>,
    /// The greatest speed at which any face nears or leaves the particle.
    pub face_speed: Lanes<S>,
}

/// The size that a sweep's direction is reset to. Each face multiplies it by 10⁻⁶ to 3.24, so it
/// stays in range for eight.
const SWEEP_SIZE: f32 = 1e16;

/// Sums faces into an area with one arctangent a cell: the angles under the faces add up as a
/// product of complex numbers.
struct Sweep<S: Simd> {
    /// Eight times the triangles' area.
    triangles: Lanes<S>,
    direction: Vectors<S>,
    half_turns: Lanes<S>,
}

impl<S: Simd> Sweep<S> {
    /// Adds a face at distance `d/2` from `low` to `high`, both in units of that distance. For
    /// one of no length, any `d_squared` near 1 will do.
    #[inline(always)]
    fn add(&mut self, d_squared: Lanes<S>, low: Lanes<S>, high: Lanes<S>) {
        let span = high - low;
        // (1 + i·high)(1 − i·low), scaled so that a product of several stays in range.
        let (real, imaginary) = ((high * low).mul_add(d_squared, d_squared), span * d_squared);
        self.triangles += imaginary;
        let Vectors { x, y } = self.direction;
        self.direction =
            Vectors { x: x.mul_sub(real, y * imaginary), y: x.mul_add(imaginary, y * real) };
        // One face spans less than a half turn, so it crosses the real axis at most once.
        let crossed = y.simd_lt(0.0) ^ self.direction.y.simd_lt(0.0);
        self.half_turns += only(crossed, Lanes::splat(span.simd, 1.0).copysign(span));
    }

    #[inline(always)]
    fn normalise(&mut self) {
        let size = self.direction.x.abs().max(self.direction.y.abs());
        self.direction = self.direction * (Lanes::splat(size.simd, SWEEP_SIZE) / size.max(1e-20));
    }

    /// The area, and the free arc.
    #[inline(always)]
    fn finish(self) -> (Lanes<S>, Lanes<S>) {
        let Vectors { x, y } = self.direction;
        let rest = upper_angle(Vectors { x: y.simd_lt(0.0).select(-x, x), y: y.abs() });
        let free_angle = (-self.half_turns + 2.0).mul_sub(PI, rest);
        (free_angle.mul_add(0.5 * RADIUS * RADIUS, self.triangles * 0.125), free_angle)
    }
}

/// The core repulsion between two things that overlap by `overlap` and close at `approach`.
#[inline(always)]
fn core_force<S: Simd>(params: &Params, overlap: Lanes<S>, approach: Lanes<S>) -> Lanes<S> {
    // Letting go of pairs that are already parting keeps a deep overlap from becoming a blast.
    let hold = approach.mul_add(params.release, 1.0).max(0.0).min(1.0);
    overlap.max(0.0) * params.core * hold
}

/// The face between a particle and a neighbour.
pub(super) struct Face<S: Simd> {
    /// To the neighbour.
    pub offset: Vectors<S>,
    /// Zero where there is none.
    pub inverse_d: Lanes<S>,
    /// Its ends along the bisector, in half offsets.
    pub low: Lanes<S>,
    pub high: Lanes<S>,
}

impl<S: Simd> Face<S> {
    /// This also narrows the `cuts`' own faces.
    #[inline(always)]
    pub fn new(side: &Side<S>, cuts: &mut Cuts<S>) -> Self {
        Self::on_chord(
            side,
            (!cuts.is_empty()).then_some(cuts),
            only(side.is_link, side.spoke.chord),
        )
    }

    #[inline(always)]
    fn on_chord(side: &Side<S>, cuts: Option<&mut Cuts<S>>, chord: Lanes<S>) -> Self {
        let Spoke { offset, length_squared: d_squared, inverse_length: inverse_d, .. } = side.spoke;
        let has_face = side.is_link & d_squared.simd_gt(COINCIDENT_SQUARED);
        let Some(cuts) = cuts else {
            let (low, high) = (-within(side.behind, chord), within(side.ahead, chord));
            return Self { offset, inverse_d, low, high };
        };
        let (floor, ceiling) = cuts.clip(offset, d_squared, has_face, -chord, chord);
        let (low, high) =
            ((-side.behind).max(floor).min(ceiling), side.ahead.max(floor).min(ceiling));
        Self { offset, inverse_d, low, high }
    }
}

/// With face length l and middle m, moving a particle changes its own area by −n·l/2 + t·l·m/d,
/// and its neighbour's by −n·l/2 − t·l·m/d.
#[inline(always)]
fn gradients<S: Simd>(
    offset: Vectors<S>,
    low: Lanes<S>,
    high: Lanes<S>,
) -> (Vectors<S>, Vectors<S>) {
    let across = (high - low) * -0.25;
    let along = within((high + low) * 0.5, Lanes::splat(low.simd, 2.0 * MAX_LEVER)) * across;
    let (normal_part, tangent) = (offset * across, offset.perp());
    (normal_part.plus(tangent, -along), normal_part.plus(tangent, along))
}

/// What a face adds to the cell's first moment: its triangle's, less that of the disc's sector
/// over it. The whole disc's is zero.
#[inline(always)]
fn add_moment<S: Simd>(
    moment: Vectors<S>,
    offset: Vectors<S>,
    d_squared: Lanes<S>,
    low: Lanes<S>,
    high: Lanes<S>,
) -> Vectors<S> {
    let (span, scale) = (high - low, d_squared * (1.0 / 24.0));
    moment
        .plus(offset, span * (scale - RADIUS * RADIUS / 6.0))
        .plus(offset.perp(), span * scale * (high + low) * 0.5)
}

/// Measures the cells, and gathers the sums for their `fit`. Freezes each face as it changes the
/// particle's own area, and as it changes the neighbour's.
#[inline(always)]
pub(super) fn measure<S: Simd, const MAY_BE_CUT: bool>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    [own_faces, their_faces]: [&mut [FaceRow]; 2],
    fit: &mut StrainFit<S>,
    params: &Params,
) -> Geometry<S> {
    let zero = Lanes::splat(around.simd, 0.0);
    let origin = Vectors { x: zero, y: zero };
    let direction = Vectors::splat(around.simd, SWEEP_SIZE * Vec2::X);
    let mut sweep = Sweep { triangles: zero, direction, half_turns: zero };
    let (mut gradient, mut moment, mut force) = (origin, origin, origin);
    let (mut crowding, mut face_speed, mut coupling, mut growth) = (zero, zero, zero, zero);

    // A copy cannot alias the faces, so it is read once.
    let params = &{ *params };

    if MAY_BE_CUT {
        cuts.open();
    }
    around.for_each_side(
        #[inline(always)]
        |side| {
            let Side { k, spoke, .. } = side;
            let d_squared = spoke.length_squared;
            let closing = spoke.closing_velocity.dot(spoke.offset);
            let Face { offset, inverse_d, low, high } =
                Face::on_chord(&side, MAY_BE_CUT.then_some(&mut *cuts), spoke.chord);
            let approach = closing * inverse_d;
            let has_face = spoke.chord.simd_gt(0.0);
            sweep.add(has_face.select(d_squared, Lanes::splat(around.simd, 1.0)), low, high);
            let (own, theirs) = gradients(offset, low, high);
            let packed = FaceRow::new(own);
            (own_faces[k], their_faces[k]) = (packed, FaceRow::new(theirs));
            // From the rounded faces, so that liquid moving as one is not squeezed.
            let raw = packed.raw(around.simd);
            gradient = gradient + raw;
            growth = raw
                .x
                .mul_add(spoke.closing_velocity.x, raw.y.mul_add(spoke.closing_velocity.y, growth));
            coupling = own.x.mul_add(own.x, own.y.mul_add(own.y, coupling));
            moment = add_moment(moment, offset, d_squared, low, high);
            fit.add(offset, closing, (high - low).max(0.0) * 0.5 * (inverse_d * inverse_d));
            face_speed = face_speed.max(only(high.simd_gt(low), approach.abs()));
            let nearness = only(has_face, inverse_d);
            crowding = crowding.max(nearness);
            if nearness.simd_gt(1.0 / CORE).any_true() {
                // The overlap is over d, which turns `offset` into the normal.
                let push =
                    core_force(params, nearness.mul_sub(CORE, 1.0).min(MAX_OVERLAP), approach);
                force = force.plus(offset.plus(offset.perp(), zero + CORE_TILT), -push);
            }
            if k % 8 == 7 {
                sweep.normalise();
            }
        },
    );
    (gradient, growth) = (gradient * (zero + RAW_UNIT), growth * RAW_UNIT);
    if MAY_BE_CUT {
        // A cut acts as the particle's mirror image would, but does not move with it.
        cuts.close();
        for cut in cuts.iter_mut() {
            sweep.normalise();
            let (inverse, image) = (cut.distance.recip(), cut.normal * (cut.distance * 2.0));
            let (d_squared, low, high) =
                (cut.distance * cut.distance * 4.0, cut.low * inverse, cut.high * inverse);
            sweep.add(d_squared, low, high);
            moment = add_moment(moment, image, d_squared, low, high);
            gradient = gradient.plus(cut.normal, cut.low - cut.high);
            growth = around.velocity.dot(cut.normal).mul_add(cut.low - cut.high, growth);
            let approach = (around.velocity - cut.velocity).dot(cut.normal) * 2.0;
            // The image owns half of what the pair dissipates.
            fit.add(image, approach * cut.distance * 2.0, (high - low) * 0.25 / d_squared);
            face_speed = face_speed.max(only(high.simd_gt(low), approach.abs()));
            cut.normal_force = core_force(params, cut.distance.mul_add(-2.0, CUT_CORE), approach)
                * (params.cut_mass / params.least_mass);
        }
    }
    let (area, free_arc) = sweep.finish();
    Geometry {
        area,
        free_arc,
        gradient,
        growth,
        moment,
        force,
        crowding,
        coupling: coupling + gradient.dot(gradient),
        face_speed,
    }
}
