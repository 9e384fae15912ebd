//! The cheapest path for a disc: A* over the tangents between posts.
//!
//! The disc's centre keeps out of a circle around every corner, so its shortest path alternates
//! between arcs of those circles and straight *legs* tangent to them. Nothing is inflated or
//! stored for a radius: legs are found as the search reaches them, and checked against the mesh.

use super::clearance::Clearance;
use super::path::Path;
use super::posts::{Posts, Spot};
use super::sight::ranked;
use super::terrain::Terrain;
use glam::DVec2;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

/// The widest angle that one straight step of an arc stands for.
const ARC_STEP: f64 = TAU / 180.0;
/// The error of a heading. A tangent of almost no length has the square root of a distance's.
const ANGLE_ROUNDING: f64 = 1e-6;

/// An arc around the post before, then a straight run to `post`.
#[derive(Clone, Copy)]
struct Leg {
    before: Option<usize>,
    /// The arc's angle.
    sweep: f64,
    line: [DVec2; 2],
    heading: DVec2,
    post: usize,
    /// 1 to go counter-clockwise around `post`, −1 clockwise, and 0 through a gate.
    turn: f64,
    /// From the start to the end of `line`.
    cost: f64,
}

/// What the search has learnt about a post.
#[derive(Clone, Default)]
struct Notes {
    seen: Option<Vec<usize>>,
    blocked_directions: Option<Vec<DVec2>>,
    /// A corner's legs so far, each with how far the disc can roll on from it.
    arrivals: Vec<(Leg, f64)>,
    /// A gate's cheapest leg so far.
    least_cost: Option<f64>,
}

struct Search<'a, 'm> {
    clearance: &'a mut Clearance<'m>,
    terrain: &'a Terrain<'a>,
    posts: Posts<'a>,
    goals: &'a [Spot],
    notes: Vec<Notes>,
    legs: Vec<Leg>,
    open: BinaryHeap<(u64, u32)>,
}

/// The cheapest path from one of the starts to one of the goals that turns only at `gates` and
/// around the corners for which `is_wanted` holds.
pub(super) fn cheapest(
    clearance: &mut Clearance,
    terrain: &Terrain,
    [starts, goals]: &[Vec<Spot>; 2],
    gates: Vec<Spot>,
    is_wanted: &dyn Fn(DVec2) -> bool,
) -> Option<Path> {
    let gates = goals.iter().chain(starts).cloned().chain(gates).collect();
    let posts = Posts::new(clearance.mesh, gates, is_wanted);
    let notes = vec![Notes::default(); posts.list.len()];
    let (legs, open) = Default::default();
    let mut search = Search { clearance, terrain, posts, goals, notes, legs, open };
    for (post, start) in (goals.len()..).zip(starts) {
        let (line, heading) = ([start.point; 2], DVec2::X);
        search.notes[post].least_cost = Some(0.0);
        search.push(Leg { before: None, sweep: 0.0, line, heading, post, turn: 0.0, cost: 0.0 });
    }
    while let Some((_, index)) = search.open.pop() {
        let (index, leg) = (index as usize, search.legs[index as usize]);
        if leg.post < goals.len() {
            return Some(search.path_to(leg));
        } else if !search.posts.is_gate(leg.post) {
            search.arrive_at_corner(index);
        } else if search.notes[leg.post].least_cost == Some(leg.cost) {
            search.depart(index, 0.0);
        }
    }
    None
}

/// How far a heading turns to become another, in the sense of `turn`.
fn sweep(from: DVec2, to: DVec2, turn: f64) -> f64 {
    let angle = (turn * from.perp_dot(to)).atan2(from.dot(to));
    if angle < -ANGLE_ROUNDING { angle + TAU } else { angle.max(0.0) }
}

impl Search<'_, '_> {
    fn push(&mut self, leg: Leg) {
        let distances = self.goals.iter().map(|goal| goal.point.distance(leg.line[1]));
        let remaining = self.terrain.least_weight * distances.fold(f64::INFINITY, f64::min);
        self.open.push(ranked(leg.cost + remaining, self.legs.len()));
        self.legs.push(leg);
    }

    fn is_clear(&mut self, leg: &Leg) -> bool {
        let from = leg.before.map_or(leg.post, |before| self.legs[before].post);
        self.clearance.is_clear(&self.posts.list[from].spot.triangles, leg.line)
    }

    /// Goes on from a leg that ends at a corner, wherever no earlier one can do as well.
    fn arrive_at_corner(&mut self, index: usize) {
        let (leg, terrain, radius) = (self.legs[index], self.terrain, self.clearance.radius);
        let corner = &self.posts.list[leg.post].spot;
        let notes = &mut self.notes[leg.post];
        let blocked = notes
            .blocked_directions
            .get_or_insert_with(|| self.clearance.blocked_directions(corner));
        let sweep_to = |&outwards: &DVec2| sweep(leg.heading, outwards.perp() * leg.turn, leg.turn);
        let room = blocked.iter().map(sweep_to).fold(TAU, f64::min);
        let mut useful = room;
        for (other, other_room) in notes.arrivals.iter().filter(|(o, _)| o.turn == leg.turn) {
            let lead = (leg.cost - other.cost + self.clearance.rounding) / radius;
            let behind = sweep(other.heading, leg.heading, leg.turn);
            let ahead = sweep(leg.heading, other.heading, leg.turn);
            if behind <= *other_room && behind * terrain.greatest_weight <= lead {
                return;
            } else if ahead <= room && terrain.is_even() && ahead < lead {
                // Rolling back from the other reaches this point sooner: no shortest path is here.
                return;
            } else if -ahead * terrain.least_weight <= lead {
                useful = useful.min(ahead);
            }
        }
        if self.is_clear(&leg) {
            self.notes[leg.post].arrivals.push((leg, room));
            self.depart(index, useful);
        }
    }

    /// Adds the legs that follow one after an arc of no more than `room`.
    fn depart(&mut self, index: usize, room: f64) {
        let post = self.legs[index].post;
        let seen = self.notes[post].seen.take().unwrap_or_else(|| self.posts.seen_from(post));
        self.notes.resize_with(self.posts.list.len(), Notes::default);
        for &other in &seen {
            if !self.posts.is_gate(other) {
                for turn in [1.0, -1.0] {
                    if let Some(leg) = self.tangent(index, other, turn, room) {
                        self.push(self.priced(leg));
                    }
                }
            } else if let Some(leg) = self.tangent(index, other, 0.0, room) {
                // Only the cheapest way to a gate matters, so its legs are checked at once.
                let least = self.notes[other].least_cost.unwrap_or(f64::INFINITY);
                let length = leg.line[0].distance(leg.line[1]);
                if leg.cost + length * self.terrain.least_weight < least
                    && let leg = self.priced(leg)
                    && leg.cost < least
                    && self.is_clear(&leg)
                {
                    self.notes[other].least_cost = Some(leg.cost);
                    self.push(leg);
                }
            }
        }
        self.notes[post].seen = Some(seen);
    }

    /// The leg from the end of leg `before` to `post`, with only the cost so far.
    fn tangent(&self, before: usize, post: usize, turn: f64, room: f64) -> Option<Leg> {
        let (last, radius) = (&self.legs[before], self.clearance.radius);
        let (from, to) = (&self.posts.list[last.post], &self.posts.list[post]);
        // Each post lies turn·radius to the left of the leg. With the heading as the real axis,
        // the span between them is length + i·shift.
        let (span, shift) = (to.spot.point - from.spot.point, (turn - last.turn) * radius);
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
            [(from, last.turn), (to, turn)].map(|(at, t)| at.spot.point + outwards(t) * radius);
        let (before, cost) = (Some(before), last.cost);
        (sweep <= room).then_some(Leg { before, sweep, line, heading, post, turn, cost })
    }

    fn priced(&self, mut leg: Leg) -> Leg {
        let arc = leg.sweep * self.clearance.radius;
        leg.cost += self.terrain.cost(leg.line);
        leg.cost += match leg.before.map(|before| &self.legs[before]) {
            Some(last) if arc > 0.0 && !self.terrain.is_even() && !self.clearance.is_point => {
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
        let (centre, step) = (self.posts.list[leg.post].spot.point, leg.turn * sweep / count);
        let outwards =
            leg.heading.perp() * (-leg.turn * self.clearance.radius / (step / 2.0).cos());
        let angles = (0..count as u32).map(move |at| (f64::from(at) + 0.5) * step);
        angles.map(move |angle| centre + DVec2::from_angle(angle).rotate(outwards))
    }

    fn path_to(&self, mut leg: Leg) -> Path {
        let (mut points, mut length, cost) = (vec![leg.line[1]], 0.0, leg.cost);
        while let Some(before) = leg.before {
            let last = self.legs[before];
            length += leg.line[0].distance(leg.line[1]) + leg.sweep * self.clearance.radius;
            if last.turn == 0.0 || self.clearance.is_point {
                points.push(self.posts.list[last.post].spot.point);
            } else {
                points.extend(self.arc_points(&last, leg.sweep).rev());
            }
            leg = last;
        }
        points.reverse();
        Path { points, length, cost }
    }
}
