//! Where every vertex is at any time, both exactly and rounded.
//!
//! The exact path is the truth. It stays continuous through a change of velocity, where a rounded
//! one would jump, so no change of velocity can break a certificate or deform a cluster.

use super::roots::Arithmetic;
use super::roots::exact::Exact;
use super::roots::polynomial::Polynomial;
use glam::{DVec2, dvec2};

/// The first three vertices are the corners of the *super-triangle* around everything, infinitely
/// far away in these directions. Any three that span the plane would do; these avoid the rows of
/// common lattices, where ties would need slow exact arithmetic.
const CORNER_DIRECTIONS: [DVec2; 3] = [dvec2(-0.93, -0.37), dvec2(0.79, -0.61), dvec2(0.13, 0.98)];
/// The first vertex that is a real point.
pub(super) const FIRST_POINT: u32 = CORNER_DIRECTIONS.len() as u32;

/// The straight part of a vertex's path since its last change of velocity.
#[derive(Clone, Copy, Debug)]
struct Leg {
    /// The rounded position at the time `since`.
    start: DVec2,
    velocity: DVec2,
    since: f64,
}

/// The rounded vector from one vertex to another at some time, and its rate of change.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Displacement {
    pub offset: DVec2,
    pub velocity: DVec2,
    /// A bound on the summed rounding errors of the two positions. Zero if the vector ends on the
    /// super-triangle.
    pub rounding: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Trajectories {
    legs: Vec<Leg>,
    /// Exactly where each vertex's current line passes at time zero.
    origins: Vec<[Exact; 2]>,
}

/// The sum of the components' sizes: a cheap bound on a vector's length.
#[inline(always)]
pub(super) fn taxicab(vector: DVec2) -> f64 {
    vector.abs().element_sum()
}

impl Trajectories {
    pub fn new() -> Self {
        let mut trajectories = Self { legs: Vec::new(), origins: Vec::new() };
        for (vertex, direction) in (0..).zip(CORNER_DIRECTIONS) {
            trajectories.start_path(vertex, direction, DVec2::ZERO, 0.0);
        }
        trajectories
    }

    pub fn vertex_count(&self) -> u32 {
        self.legs.len() as u32
    }

    /// Starts a path for `vertex`, which may be one past the last.
    pub fn start_path(&mut self, vertex: u32, start: DVec2, velocity: DVec2, time: f64) {
        let leg = Leg { start, velocity, since: time };
        let origin = origin_of([start.x.into(), start.y.into()], velocity, time);
        if vertex == self.vertex_count() {
            self.legs.push(leg);
            self.origins.push(origin);
        } else {
            (self.legs[vertex as usize], self.origins[vertex as usize]) = (leg, origin);
        }
    }

    pub fn steer(&mut self, vertex: u32, velocity: DVec2, time: f64) {
        let corner = self.exact_position(vertex, &time.into());
        let start = dvec2(corner[0].rounded(), corner[1].rounded());
        self.legs[vertex as usize] = Leg { start, velocity, since: time };
        self.origins[vertex as usize] = origin_of(corner, velocity, time);
    }

    #[inline(always)]
    pub fn velocity(&self, vertex: u32) -> DVec2 {
        self.legs[vertex as usize].velocity
    }

    #[inline(always)]
    pub fn position(&self, vertex: u32, time: f64) -> DVec2 {
        self.position_and_rounding(vertex, time).0
    }

    #[inline(always)]
    fn position_and_rounding(&self, vertex: u32, time: f64) -> (DVec2, f64) {
        let leg = &self.legs[vertex as usize];
        let travel = leg.velocity * (time - leg.since);
        // Each of the two terms brings at most 1.5ε of itself to the error.
        let rounding = 2.0 * f64::EPSILON * (leg.start.abs() + travel.abs()).element_sum();
        (leg.start + travel, rounding + f64::MIN_POSITIVE)
    }

    /// The vector from a point to any vertex. To a corner of the super-triangle, it is that
    /// corner's direction.
    #[inline(always)]
    pub fn displacement(&self, [from, to]: [u32; 2], time: f64) -> Displacement {
        let (tail, tail_rounding) = self.position_and_rounding(from, time);
        if to < FIRST_POINT {
            return Displacement {
                offset: CORNER_DIRECTIONS[to as usize],
                ..Displacement::default()
            };
        }
        let (head, head_rounding) = self.position_and_rounding(to, time);
        let velocity = self.velocity(to) - self.velocity(from);
        Displacement { offset: head - tail, velocity, rounding: head_rounding + tail_rounding }
    }

    pub fn exact_displacement(&self, [from, to]: [u32; 2], time: &Exact) -> [Exact; 2] {
        let head = self.exact_position(to, time);
        if to < FIRST_POINT {
            return head;
        }
        let tail = self.exact_position(from, time);
        [0, 1].map(|axis| head[axis].minus(&tail[axis]))
    }

    /// The coordinates of a displacement, as exact functions of time.
    pub fn displacement_polynomials(&self, [from, to]: [u32; 2]) -> [Polynomial; 2] {
        let line = |vertex: u32, axis: usize| {
            let origin = self.origins[vertex as usize][axis].clone();
            Polynomial::new(vec![origin, self.velocity(vertex)[axis].into()])
        };
        [0, 1].map(|axis| {
            if to < FIRST_POINT { line(to, axis) } else { line(to, axis).minus(&line(from, axis)) }
        })
    }

    fn exact_position(&self, vertex: u32, time: &Exact) -> [Exact; 2] {
        let (origin, velocity) = (&self.origins[vertex as usize], self.velocity(vertex));
        [0, 1].map(|axis| origin[axis].plus(&time.times(&velocity[axis].into())))
    }
}

fn origin_of(position: [Exact; 2], velocity: DVec2, time: f64) -> [Exact; 2] {
    let time = Exact::from(time);
    [0, 1].map(|axis| position[axis].minus(&time.times(&velocity[axis].into())))
}
