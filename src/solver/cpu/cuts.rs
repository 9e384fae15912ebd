//! The planes with which walls and obstacles cut a block's cells.

use super::contacts::Contact;
use super::kernel::prelude::*;
use super::lanes::{Lanes, Mask, Vectors, within};
use crate::solver::boundary::Body;
use crate::solver::model::*;
use crate::solver::params::Params;
use arrayvec::ArrayVec;
use glam::Vec2;

#[derive(Clone, Copy)]
pub(super) struct CutLanes<S: Simd> {
    /// From the particle towards the plane.
    pub normal: Vectors<S>,
    pub distance: Lanes<S>,
    pub velocity: Vectors<S>,
    pub grip: Lanes<S>,
    /// The cell's face on the plane, measured along the normal's left-hand perpendicular.
    pub low: Lanes<S>,
    pub high: Lanes<S>,
    /// Viscous and core force along the normal.
    pub normal_force: Lanes<S>,
    /// Drag and friction along the face.
    pub tangent_force: Lanes<S>,
}

pub(super) struct Cuts<S: Simd> {
    planes: ArrayVec<CutLanes<S>, { MAX_CUTS as usize }>,
    wall_count: usize,
}

/// Narrows `low..high` to where `slope · s ≤ limit`.
#[inline(always)]
fn narrow<S: Simd>(
    low: &mut Lanes<S>,
    high: &mut Lanes<S>,
    inverse_slope: Lanes<S>,
    limit: Lanes<S>,
) {
    let (bound, is_upper) = (limit * inverse_slope, inverse_slope.simd_gt(0.0));
    *high = is_upper.select(high.min(bound), *high);
    *low = is_upper.select(*low, low.max(bound));
}

#[inline(always)]
fn safe_inverse<S: Simd>(slope: Lanes<S>) -> Lanes<S> {
    slope.abs().max(1e-9).copysign(slope).recip()
}

impl<S: Simd> CutLanes<S> {
    #[inline(always)]
    fn none(simd: S) -> Self {
        let (zero, origin) = (Lanes::splat(simd, 0.0), Vectors::splat(simd, Vec2::ZERO));
        Self {
            normal: origin,
            distance: zero + NO_CUT,
            velocity: origin,
            grip: zero,
            low: zero,
            high: zero,
            normal_force: zero,
            tangent_force: zero,
        }
    }
}

impl<S: Simd> Cuts<S> {
    #[inline(always)]
    pub fn new() -> Self {
        Self { planes: ArrayVec::new(), wall_count: 0 }
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.planes.is_empty()
    }

    #[inline(always)]
    pub fn iter(&self) -> std::slice::Iter<'_, CutLanes<S>> {
        self.planes.iter()
    }

    #[inline(always)]
    pub fn iter_mut(&mut self) -> std::slice::IterMut<'_, CutLanes<S>> {
        self.planes.iter_mut()
    }

    /// How many of the planes are walls. Those come first.
    #[inline(always)]
    pub fn wall_count(&self) -> usize {
        self.wall_count
    }

    /// The lanes of a contact's `k`-th obstacle cut.
    #[inline(always)]
    pub fn obstacle(&self, k: usize) -> &CutLanes<S> {
        &self.planes[self.wall_count + k]
    }

    /// Starts a block with the nearer wall along each axis, if any lane is close to it.
    #[inline(always)]
    pub fn start_with_walls(&mut self, position: Vectors<S>, params: &Params) {
        self.planes.clear();
        for (axis, along) in [position.x, position.y].into_iter().enumerate() {
            let (to_low, to_high) =
                (along - params.walls_low[axis], -along + params.walls_high[axis]);
            let distance = to_low.min(to_high);
            if distance.simd_lt(RADIUS).any_true() {
                let mut plane = CutLanes::none(along.simd);
                let sign = Lanes::splat(along.simd, 1.0).copysign(to_low - to_high);
                *(if axis == 0 { &mut plane.normal.x } else { &mut plane.normal.y }) = sign;
                plane.distance = distance.max(SKIN);
                plane.grip += params.walls_grip;
                self.planes.push(plane);
            }
        }
        self.wall_count = self.planes.len();
    }

    #[inline(always)]
    pub fn add_contact(&mut self, simd: S, lane: usize, contact: &Contact, bodies: &[Body]) {
        for (at, cut) in (self.wall_count..).zip(contact.obstacle_cuts()) {
            if at == self.planes.len() {
                self.planes.push(CutLanes::none(simd));
            }
            let plane = &mut self.planes[at];
            plane.normal.set_lane(lane, cut.normal);
            plane.distance[lane] = cut.distance.max(SKIN);
            plane.velocity.set_lane(lane, bodies[cut.body as usize].velocity_at(cut.arm));
            plane.grip[lane] = f32::from(u8::from(cut.grips));
        }
    }

    /// Gives each cut the chord of the disc as its face, for the neighbours to narrow.
    #[inline(always)]
    pub fn open(&mut self) {
        for cut in self.iter_mut() {
            cut.high = cut.distance.mul_add(-cut.distance, RADIUS * RADIUS).max(0.0).sqrt();
            cut.low = -cut.high;
        }
    }

    /// Clips a neighbour's bisector and the cuts against each other. `floor..ceiling` is the part
    /// of the bisector that may be face, in half offsets.
    #[inline(always)]
    pub fn clip(
        &mut self,
        offset: Vectors<S>,
        d_squared: Lanes<S>,
        has_face: Mask<S>,
        mut floor: Lanes<S>,
        mut ceiling: Lanes<S>,
    ) -> (Lanes<S>, Lanes<S>) {
        if self.planes.is_empty() {
            return (floor, ceiling);
        }
        let chord = ceiling;
        for cut in self.iter_mut() {
            let (inverse_slope, depth) =
                (safe_inverse(offset.cross(cut.normal)), cut.normal.dot(offset));
            narrow(&mut floor, &mut ceiling, inverse_slope, cut.distance.mul_sub(2.0, depth));
            let limit =
                has_face.select(d_squared.mul_sub(0.5, cut.distance * depth), d_squared + 1e9);
            narrow(&mut cut.low, &mut cut.high, -inverse_slope, limit);
        }
        let floor = floor.min(chord);
        (floor, ceiling.max(floor))
    }

    /// Adds to each cut's force what gravity adds to the pressure between the particle and the face.
    /// Without it the row on a floor would sink in its cells, and be lifted again by every shift.
    /// Falling liquid has no such pressure, so it is never more than the cell's own `pressure`.
    #[inline(always)]
    pub fn add_weight(&mut self, weight: Vectors<S>, pressure: Lanes<S>) {
        for cut in self.iter_mut() {
            let rise = within(weight.dot(cut.normal), pressure.abs() / cut.distance)
                * (cut.high - cut.low);
            // As between two particles, a face that is off centre also pushes along itself.
            cut.normal_force += rise * cut.distance;
            cut.tangent_force += rise * (cut.low + cut.high) * 0.5;
        }
    }

    /// Clips the cuts against one another, which finishes their faces.
    #[inline(always)]
    pub fn close(&mut self) {
        for this in 0..self.planes.len() {
            for other in (0..self.planes.len()).filter(|&other| other != this) {
                let (normal, distance) = (self.planes[other].normal, self.planes[other].distance);
                let cut = &mut self.planes[this];
                let limit = distance - cut.distance * cut.normal.dot(normal)
                    + if other < this { -TIE } else { TIE };
                narrow(&mut cut.low, &mut cut.high, safe_inverse(cut.normal.cross(normal)), limit);
            }
            let cut = &mut self.planes[this];
            cut.low = cut.low.min(NO_CUT);
            cut.high = cut.high.max(cut.low);
        }
    }
}
