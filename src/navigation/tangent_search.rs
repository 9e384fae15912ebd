//! The cheapest path for a disc: A* over the tangents between waypoints.
//!
//! The disc's centre keeps out of a circle around every corner, so its shortest path alternates
//! between arcs of those circles and straight *legs* tangent to them. Nothing is inflated or
//! stored for a radius: legs are found as the search reaches them, and checked against the mesh.

use super::clearance::Clearance;
use super::path::Path;
use super::sight::heap_entry;
use super::terrain::Terrain;
use super::waypoints::{LocatedPoint, Waypoints};
use glam::DVec2;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

/// The widest angle that one straight step of an arc stands for.
const ARC_STEP: f64 = TAU / 180.0;
/// The rounding error of a heading, in radians. For a tangent of almost no length it is the square
/// root of a distance's relative error.
const ANGLE_ROUNDING: f64 = 1e-6;

/// An arc around the waypoint before, then a straight run to `waypoint`.
#[derive(Clone, Copy)]
struct Leg {
    before: Option<usize>,
    /// The arc's angle.
    sweep: f64,
    line: [DVec2; 2],
    heading: DVec2,
    waypoint: usize,
    /// 1 to go counter-clockwise around `waypoint`, −1 clockwise, and 0 through a via point.
    turn: f64,
    /// From the start to the end of `line`.
    cost: f64,
}

/// What the search has learnt about a waypoint.
#[derive(Clone, Default)]
struct WaypointState {
    seen: Option<Vec<usize>>,
    blocked_directions: Option<Vec<DVec2>>,
    /// A corner's legs so far, each with how far the disc can roll on from it.
    arrivals: Vec<(Leg, f64)>,
    /// A via point's cheapest leg so far.
    least_cost: Option<f64>,
}

struct Search<'a, 'm> {
    clearance: &'a mut Clearance<'m>,
    terrain: &'a Terrain<'a>,
    waypoints: Waypoints<'a>,
    goals: &'a [LocatedPoint],
    states: Vec<WaypointState>,
    legs: Vec<Leg>,
    open: BinaryHeap<(u64, u32)>,
}

/// The cheapest path from one of the starts to one of the goals that turns only at `via_points` and
/// around the corners for which `is_wanted` holds.
pub(super) fn cheapest(
    clearance: &mut Clearance,
    terrain: &Terrain,
    [starts, goals]: &[Vec<LocatedPoint>; 2],
    via_points: Vec<LocatedPoint>,
    is_wanted: &dyn Fn(DVec2) -> bool,
) -> Option<Path> {
    let via_points = goals.iter().chain(starts).cloned().chain(via_points).collect();
    let waypoints = Waypoints::new(clearance.mesh, via_points, is_wanted);
    let states = vec![WaypointState::default(); waypoints.list.len()];
    let (legs, open) = Default::default();
    let mut search = Search { clearance, terrain, waypoints, goals, states, legs, open };
    for (waypoint, start) in (goals.len()..).zip(starts) {
        let (line, heading) = ([start.point; 2], DVec2::X);
        search.states[waypoint].least_cost = Some(0.0);
        search.push(Leg {
            before: None,
            sweep: 0.0,
            line,
            heading,
            waypoint,
            turn: 0.0,
            cost: 0.0,
        });
    }
    while let Some((_, index)) = search.open.pop() {
        let (index, leg) = (index as usize, search.legs[index as usize]);
        if leg.waypoint < goals.len() {
            return Some(search.path_to(leg));
        } else if !search.waypoints.is_via_point(leg.waypoint) {
            search.arrive_at_corner(index);
        } else if search.states[leg.waypoint].least_cost == Some(leg.cost) {
            search.depart(index, 0.0);
        }
    }
    None
}

/// How far a heading turns to become another, in the sense of `turn`.
fn sweep(from: DVec2, to: DVec2, turn: f64) -> f64 {
    let angle = libm::atan2(turn * from.perp_dot(to), from.dot(to));
    if angle < -ANGLE_ROUNDING { angle + TAU } else { angle.max(0.0) }
}

impl Search<'_, '_> {
    fn push(&mut self, leg: Leg) {
        let distances = self.goals.iter().map(|goal| goal.point.distance(leg.line[1]));
        let remaining = self.terrain.least_weight * distances.fold(f64::INFINITY, f64::min);
        self.open.push(heap_entry(leg.cost + remaining, self.legs.len()));
        self.legs.push(leg);
    }

    fn is_clear(&mut self, leg: &Leg) -> bool {
        let from = leg.before.map_or(leg.waypoint, |before| self.legs[before].waypoint);
        self.clearance.is_clear(&self.waypoints.list[from].location.triangles, leg.line)
    }

    /// Continues the search from a leg that ends at a corner, but only over the part of the arc
    /// that no earlier leg reaches as cheaply.
    fn arrive_at_corner(&mut self, index: usize) {
        let (leg, terrain, radius) = (self.legs[index], self.terrain, self.clearance.radius);
        let corner = &self.waypoints.list[leg.waypoint].location;
        let states = &mut self.states[leg.waypoint];
        let blocked = states
            .blocked_directions
            .get_or_insert_with(|| self.clearance.blocked_directions(corner));
        let sweep_to = |&outwards: &DVec2| sweep(leg.heading, outwards.perp() * leg.turn, leg.turn);
        let room = blocked.iter().map(sweep_to).fold(TAU, f64::min);
        let mut useful = room;
        for (other, other_room) in states.arrivals.iter().filter(|(o, _)| o.turn == leg.turn) {
            let lead = (leg.cost - other.cost + self.clearance.rounding) / radius;
            let behind = sweep(other.heading, leg.heading, leg.turn);
            let ahead = sweep(leg.heading, other.heading, leg.turn);
            if behind <= *other_room && behind * terrain.greatest_weight <= lead {
                return;
            } else if ahead <= room && terrain.is_uniform() && ahead < lead {
                // Rolling backwards from the other leg's end reaches this point more cheaply, so no
                // shortest path takes this leg.
                return;
            } else if -ahead * terrain.least_weight <= lead {
                useful = useful.min(ahead);
            }
        }
        if self.is_clear(&leg) {
            self.states[leg.waypoint].arrivals.push((leg, room));
            self.depart(index, useful);
        }
    }

    /// Queues every leg that can follow leg `index` after an arc of no more than `room` radians.
    fn depart(&mut self, index: usize, room: f64) {
        let waypoint = self.legs[index].waypoint;
        let seen =
            self.states[waypoint].seen.take().unwrap_or_else(|| self.waypoints.seen_from(waypoint));
        self.states.resize_with(self.waypoints.list.len(), WaypointState::default);
        for &other in &seen {
            if !self.waypoints.is_via_point(other) {
                for turn in [1.0, -1.0] {
                    if let Some(leg) = self.tangent(index, other, turn, room) {
                        self.push(self.with_cost(leg));
                    }
                }
            } else if let Some(leg) = self.tangent(index, other, 0.0, room) {
                // Only the cheapest way to a via point matters, so its legs are checked at once.
                let least = self.states[other].least_cost.unwrap_or(f64::INFINITY);
                let length = leg.line[0].distance(leg.line[1]);
                if leg.cost + length * self.terrain.least_weight < least
                    && let leg = self.with_cost(leg)
                    && leg.cost < least
                    && self.is_clear(&leg)
                {
                    self.states[other].least_cost = Some(leg.cost);
                    self.push(leg);
                }
            }
        }
        self.states[waypoint].seen = Some(seen);
    }

    /// The leg from the end of leg `before` to `waypoint`, with only the cost so far.
    fn tangent(&self, before: usize, waypoint: usize, turn: f64, room: f64) -> Option<Leg> {
        let (last, radius) = (&self.legs[before], self.clearance.radius);
        let (from, to) = (&self.waypoints.list[last.waypoint], &self.waypoints.list[waypoint]);
        // Each waypoint lies turn·radius to the left of the leg. With the heading as the real axis,
        // the span between them is length + i·shift.
        let (span, shift) = (to.location.point - from.location.point, (turn - last.turn) * radius);
        let length_squared = span.length_squared() - shift * shift;
        if length_squared < -2.0 * shift.abs() * self.clearance.rounding {
            return None;
        }
        let length = length_squared.max(0.0).sqrt();
        let heading = (span * length - span.perp() * shift).try_normalize()?;
        let outwards = |turn: f64| heading.perp() * -turn;
        // Most tangents run into their own corner's walls, which is quick to see.
        let cuts = |walls: [DVec2; 2], turn| {
            walls.iter().any(|wall| wall.dot(outwards(turn)) > ANGLE_ROUNDING.sqrt())
        };
        if cuts(to.walls, turn) || cuts(from.walls, last.turn) {
            return None;
        }
        let sweep = if last.turn == 0.0 { 0.0 } else { sweep(last.heading, heading, last.turn) };
        let line =
            [(from, last.turn), (to, turn)].map(|(at, t)| at.location.point + outwards(t) * radius);
        let (before, cost) = (Some(before), last.cost);
        (sweep <= room).then_some(Leg { before, sweep, line, heading, waypoint, turn, cost })
    }

    /// Adds the cost of the leg's own arc and straight run.
    fn with_cost(&self, mut leg: Leg) -> Leg {
        let arc = leg.sweep * self.clearance.radius;
        leg.cost += self.terrain.cost(leg.line);
        leg.cost += match leg.before.map(|before| &self.legs[before]) {
            Some(last) if arc > 0.0 && !self.terrain.is_uniform() && !self.clearance.is_point => {
                let steps = self.arc_points(last, leg.sweep);
                let weights = steps.map(|point| self.terrain.weight_at(point));
                arc * weights.sum::<f64>() / (leg.sweep / ARC_STEP).ceil()
            }
            _ => arc,
        };
        leg
    }

    /// The corners of a polygon just outside the arc that follows `leg`. Its first and last sides
    /// continue the straight runs.
    fn arc_points(&self, leg: &Leg, sweep: f64) -> impl DoubleEndedIterator<Item = DVec2> + use<> {
        let count = (sweep / ARC_STEP).ceil();
        let (centre, step) =
            (self.waypoints.list[leg.waypoint].location.point, leg.turn * sweep / count);
        let outwards =
            leg.heading.perp() * (-leg.turn * self.clearance.radius / libm::cos(step / 2.0));
        let angles = (0..count as u32).map(move |at| (f64::from(at) + 0.5) * step);
        angles.map(move |angle| centre + DVec2::from_angle(angle).rotate(outwards))
    }

    fn path_to(&self, mut leg: Leg) -> Path {
        let (mut points, mut length, cost) = (vec![leg.line[1]], 0.0, leg.cost);
        while let Some(before) = leg.before {
            let last = self.legs[before];
            length += leg.line[0].distance(leg.line[1]) + leg.sweep * self.clearance.radius;
            if last.turn == 0.0 || self.clearance.is_point {
                points.push(self.waypoints.list[last.waypoint].location.point);
            } else {
                points.extend(self.arc_points(&last, leg.sweep).rev());
            }
            leg = last;
        }
        points.reverse();
        Path { points, length, cost }
    }
}
