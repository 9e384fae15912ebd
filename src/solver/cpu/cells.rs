//! The area of each particle's cell, and its gradient.
//!
//! The cell is the Voronoi cell, cut to a disc and by nearby boundaries. Its area is the
//! triangles under its faces, plus the sectors of the disc between them.
//!
//! Faces are *signed*. When an edge is overdue for a flip its face has negative length, and the
//! cells still tile the plane, so the flip, when it comes, barely changes the energy.

use super::cuts::Cuts;
use super::lanes::{Lanes, Vectors, only, upper_angle, within};
use super::ring_block::Faces;
use super::wedges::{Neighbourhood, Side, Spoke};
use crate::solver::model::*;
use crate::solver::params::Params;
use fearless_simd::prelude::*;
use glam::Vec2;
use std::f32::consts::PI;

pub(super) struct Geometry<S: Simd> {
    pub area: Lanes<S>,
    /// The area's gradient with respect to the particle's own position.
    pub gradient: Vectors<S>,
    /// Artificial viscosity and core repulsion.
    pub force: Vectors<S>,
    /// The reciprocal of the distance to the nearest neighbour.
    pub crowding: Lanes<S>,
}

/// The size that a sweep's direction is reset to. Each face multiplies it by 10⁻⁶ to 2.25, so it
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

    #[inline(always)]
    fn area(self) -> Lanes<S> {
        let Vectors { x, y } = self.direction;
        let rest = upper_angle(Vectors { x: y.simd_lt(0.0).select(-x, x), y: y.abs() });
        let free_angle = (-self.half_turns + 2.0).mul_sub(PI, rest);
        free_angle.mul_add(0.5 * RADIUS * RADIUS, self.triangles * 0.125)
    }
}

/// The push between two things that overlap by `overlap`, share a face of `length` and close at
/// `approach`.
#[inline(always)]
fn contact_force<S: Simd>(
    params: &Params,
    overlap: Lanes<S>,
    length: Lanes<S>,
    approach: Lanes<S>,
) -> Lanes<S> {
    let closing = approach.max(0.0);
    let viscous = closing.mul_add(QUADRATIC_VISCOSITY * params.least_mass, params.drag)
        * (closing * length.max(0.0));
    // Letting go of pairs that are already parting keeps a deep overlap from becoming a blast.
    let hold = approach.mul_add(params.release, 1.0).max(0.0).min(1.0);
    (overlap.max(0.0) * params.core).mul_add(hold, viscous)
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
    /// For cells cut to a disc of `radius`. This also narrows the `cuts`' own faces.
    #[inline(always)]
    pub fn new(side: &Side<S>, cuts: &mut Cuts<S>, radius: f32) -> Self {
        let Spoke { length_squared: d_squared, inverse_length: inverse_d, .. } = side.spoke;
        let chord = (inverse_d * inverse_d).mul_sub(4.0 * radius * radius, 1.0).max(0.0).sqrt();
        Self::on_chord(
            side,
            Some(cuts),
            only(side.is_link & d_squared.simd_gt(COINCIDENT_SQUARED), chord),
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
pub(super) fn gradients<S: Simd>(
    offset: Vectors<S>,
    low: Lanes<S>,
    high: Lanes<S>,
) -> (Vectors<S>, Vectors<S>) {
    let across = (high - low) * -0.25;
    let along = within((high + low) * 0.5, Lanes::splat(low.simd, 2.0 * MAX_LEVER)) * across;
    let (normal_part, tangent) = (offset * across, offset.perp());
    (normal_part.plus(tangent, -along), normal_part.plus(tangent, along))
}

/// Measures the cells, and stores each face's coefficient for the force pass.
#[inline(always)]
pub(super) fn measure<S: Simd, const MAY_BE_CUT: bool>(
    around: &Neighbourhood<S>,
    cuts: &mut Cuts<S>,
    faces: &mut [Faces],
    params: &Params,
) -> Geometry<S> {
    let zero = Lanes::splat(around.simd, 0.0);
    let origin = Vectors { x: zero, y: zero };
    let direction = Vectors::splat(around.simd, SWEEP_SIZE * Vec2::X);
    let mut sweep = Sweep { triangles: zero, direction, half_turns: zero };
    let (mut gradient, mut force, mut crowding) = (origin, origin, zero);

    // A copy cannot alias the faces, so it is read once.
    let (params, faces) = (&{ *params }, &mut faces[..around.rings.width()]);
    if MAY_BE_CUT {
        cuts.open(RADIUS);
    }
    around.for_each_side(
        #[inline(always)]
        |side| {
            // The processor looks only some sixty operations ahead, so the longest chain starts
            // first and others fill its gaps.
            let Side { k, spoke, .. } = side;
            let closing = spoke.closing_velocity.dot(spoke.offset);
            let Face { offset, inverse_d, low, high } =
                Face::on_chord(&side, MAY_BE_CUT.then_some(&mut *cuts), spoke.chord);
            let approach = closing * inverse_d;
            let has_face = spoke.chord.simd_gt(0.0);
            crowding = has_face.select(crowding.max(inverse_d), crowding);
            // The overlap and the length are both over d, which turns `offset` into the normal.
            let overlap = inverse_d.mul_sub(CORE, 1.0).min(MAX_OVERLAP);
            let push = contact_force(params, overlap, (high - low) * 0.5, approach);
            let (own, theirs) = gradients(offset, low, high);
            sweep.add(
                has_face.select(spoke.length_squared, Lanes::splat(around.simd, 1.0)),
                low,
                high,
            );
            force = force.plus(offset, -push);
            gradient = gradient + own;
            faces[k].0 = theirs.to_arrays();
            if k % 8 == 7 {
                sweep.normalise();
            }
        },
    );
    if !MAY_BE_CUT {
        return Geometry { area: sweep.area(), gradient, force, crowding };
    }

    // A cut acts as the particle's mirror image would, but does not move with it.
    cuts.close();
    for cut in cuts.iter_mut() {
        sweep.normalise();
        let inverse = cut.distance.recip();
        sweep.add(cut.distance * cut.distance * 4.0, cut.low * inverse, cut.high * inverse);
        let length = cut.high - cut.low;
        gradient = gradient.plus(cut.normal, -length);
        let approach = (around.velocity - cut.velocity).dot(cut.normal) * 2.0;
        cut.normal_force =
            contact_force(params, cut.distance.mul_add(-2.0, CORE), length, approach);
        let slide = cut.normal.cross(around.velocity - cut.velocity);
        let braking = (slide.abs() * length * WALL_DRAG).min(MOST_BRAKING / params.dt);
        cut.tangent_force = slide * braking * cut.grip * params.least_mass;
        force =
            force.plus(cut.normal, -cut.normal_force).plus(cut.normal.perp(), -cut.tangent_force);
    }
    Geometry { area: sweep.area(), gradient, force, crowding }
}

/// Turns areas into pressures, updating the fields of a block of `Cell`s.
#[inline(always)]
pub(super) fn pressurise<S: Simd>(
    cell: [Lanes<S>; 4],
    geometry: &Geometry<S>,
    params: &Params,
) -> [Lanes<S>; 4] {
    let ([rest, mean, inverse_mass, _], area) = (cell, geometry.area.max(0.0));
    let recovered =
        (-rest + 1.0).mul_add(params.recovery, rest).min(area + params.recovery_limit).max(rest);
    // A close pair's areas swing wildly as it turns, so they give way instead of kicking.
    let gives_way = rest.simd_lt(0.0) | geometry.crowding.simd_gt(1.0 / CROWDED);
    let rest = gives_way.select(rest.abs().min(area + mean.max(0.0)).max(MIN_REST_AREA), recovered);
    let compression = (rest - area).max(0.0);
    let excess = compression - mean;
    let pressure = excess.mul_add(SOUND_DAMPING, compression).max(0.0) * params.stiffness;
    // The tail of an exponential decay is denormal, which is slow to compute with.
    let mean = excess.mul_add(params.smoothing, mean);
    [rest, only(mean.abs().simd_gt(1e-12), mean), inverse_mass, pressure]
}
