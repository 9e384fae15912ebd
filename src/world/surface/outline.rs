//! The outline: beads on rays from the outermost particles.
//!
//! A triangulation of n particles, b of them on its border, has 2n − b − 2 triangles of area ½. So
//! it falls short of the particles' area by ½ for each edge of the border, and by 1 for the whole
//! loop. Each edge is therefore moved out by ½ over its length, and the turns add a disc of area 1.
//! A sheet thins as it stretches, and a lone particle is a drop of its true size.

use super::cover::Cover;
use super::curve::{Bead, Smoother, around};
use crate::delaunay::topology::{GHOST, NONE};
use crate::world::bodies::{Sight, Sighting};
use crate::world::particles::Material;
use crate::world::queries::Query;
use glam::Vec2;
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

/// The radius of a disc of area 1.
const DROP: f32 = 0.564_189_6;
/// Smoothing keeps a bead between these distances from its particle.
const LEAST_REACH: f32 = 0.2;
const MOST_REACH: f32 = 1.0;
/// A turn gets a bead for each this many radians. Beside a wall or a body it gets more.
const TURN: f32 = 1.05;
const CONTACT_TURN: f32 = 0.55;
/// Liquid and grains this near a wall or a body are drawn right up to it, and likewise solids.
const CONTACT: f32 = 0.95;
const SOLID_CONTACT: f32 = 0.65;
/// A bead between two that are in contact reaches this far, so as to leave no pinhole.
const BRIDGE: f32 = 1.8;
const PASSES: usize = 3;

/// A wedge of air at a particle, counter-clockwise from one neighbour to another. Both are `NONE`
/// at a lone particle.
#[derive(Clone, Copy, Debug)]
struct Corner {
    slot: u32,
    from: u32,
    to: u32,
    is_traced: bool,
}

/// What a bead belongs to, and what lies along its ray.
#[derive(Clone, Copy, Debug)]
pub(super) struct Root {
    pub slot: u32,
    pub obstacle: Option<Sighting>,
    /// Whether the ray is the shortest way to the obstacle. No two of those cross.
    is_aimed: bool,
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// In loops, with matter on the left. Those that are pinned lie on a wall or a body.
    pub beads: Vec<Bead>,
    pub roots: Vec<Root>,
    pub loops: Vec<Range<usize>>,
    /// In order of slot.
    corners: Vec<Corner>,
    /// For a slot that has corners, the first.
    first_corners: Vec<u32>,
    /// One particle's linked neighbours, and whether air follows each.
    spokes: Vec<(u32, bool)>,
    ring: Vec<u32>,
    smoother: Smoother,
}

impl Outline {
    pub fn find(&mut self, query: &Query, materials: &[Material], cover: &Cover) {
        self.corners.clear();
        self.first_corners.resize(cover.sites.len(), 0);
        for (slot, site) in (0..).zip(&cover.sites) {
            if site.is_exposed && site.vertex != NONE {
                self.add_corners(query, materials, cover, slot);
            }
        }
        self.beads.clear();
        self.roots.clear();
        self.loops.clear();
        let walls = query.domain.walls_in();
        for mut at in 0..self.corners.len() {
            let start = self.beads.len();
            while !std::mem::replace(&mut self.corners[at].is_traced, true) {
                let corner = self.corners[at];
                let material = query.engine.particles().materials[corner.slot as usize];
                let layers = materials[material as usize].layers();
                let is_solid = cover.sites[corner.slot as usize].is_solid();
                let sight = Sight { bodies: query.bodies, walls, layers };
                self.add_beads(
                    query,
                    corner,
                    sight,
                    if is_solid { SOLID_CONTACT } else { CONTACT },
                );
                at = self.corner_after(corner).unwrap_or(at);
            }
            if self.beads.len() > start {
                let (beads, roots) = (&mut self.beads[start..], &self.roots[start..]);
                limit_reaches(beads, roots);
                self.smoother.smooth(beads, PASSES);
                self.loops.push(start..self.beads.len());
            }
        }
    }

    fn add_corners(&mut self, query: &Query, materials: &[Material], cover: &Cover, slot: u32) {
        let (mesh, topology) = (query.engine.mesh(), &query.engine.mesh().topology);
        let is_thread = |other, apexes| {
            other != GHOST && cover.is_thread(query, materials, [slot, other], apexes)
        };
        self.spokes.clear();
        if topology.is_empty() {
            // All the world's particles are on one line.
            mesh.ring(slot, &mut self.ring);
            let linked = self.ring.iter().filter(|&&other| is_thread(other, [GHOST; 2]));
            self.spokes.extend(linked.map(|&other| (other, true)));
        } else {
            self.spokes.extend(topology.star(slot).filter_map(|edge| {
                let (sides, other) = ([edge, topology.twin(edge)], topology.target(edge));
                let is_linked = sides.iter().any(|&side| cover.is_filled(side))
                    || is_thread(other, sides.map(|side| topology.apex(side)));
                is_linked.then_some((other, !cover.is_filled(edge)))
            }));
        }
        self.first_corners[slot as usize] = self.corners.len() as u32;
        let corner = |from, to| Corner { slot, from, to, is_traced: false };
        if self.spokes.is_empty() {
            self.corners.push(corner(NONE, NONE));
        }
        for (at, &(from, _)) in self.spokes.iter().enumerate().filter(|(_, spoke)| spoke.1) {
            self.corners.push(corner(from, around(&self.spokes, at)[1].0));
        }
    }

    fn corner_after(&self, corner: Corner) -> Option<usize> {
        let first = *self.first_corners.get(corner.to as usize)? as usize;
        let mut own = self.corners.get(first..)?.iter().take_while(|next| next.slot == corner.to);
        own.position(|next| next.from == corner.slot).map(|offset| first + offset)
    }

    /// Matter within `contact` of an obstacle is in contact with it.
    fn add_beads(&mut self, query: &Query, corner: Corner, sight: Sight, contact: f32) {
        let particles = query.engine.particles();
        let origin = particles.position(corner.slot);
        let is_alone = corner.from == NONE;
        let [from, to] = [corner.from, corner.to]
            .map(|other| if is_alone { Vec2::X } else { particles.position(other) - origin });
        let wedge = if corner.from == corner.to { TAU } else { angle_between(from, to) };
        let turn = if is_alone { TAU } else { wedge - PI };
        let width = (0.25 / from.length() + 0.25 / to.length()).clamp(LEAST_REACH, DROP);
        let reach = match turn {
            0.0.. => width + (DROP - width) * (turn / PI).min(1.0),
            _ => width / (0.5 * wedge).sin().max(0.6),
        };
        let near = sight.nearest(origin, BRIDGE);
        let touched = near.filter(|near| near.offset.length() < contact);
        let count = (turn / if touched.is_some() { CONTACT_TURN } else { TURN }).round().max(1.0);
        // The margin keeps the ray off the edges on either side.
        let aim = touched.filter(|near| {
            let is_clear = (0.3..wedge - 0.3).contains(&angle_between(from, near.offset));
            count == 1.0 && is_clear && near.offset.length() > 1e-3
        });
        for ray in 0..count as u32 {
            let angle = FRAC_PI_2 + turn * (ray as f32 + 0.5) / count;
            let direction = aim.map_or(Vec2::from_angle(angle).rotate(from), |aim| aim.offset);
            let direction = direction.normalize_or(Vec2::X);
            let obstacle =
                aim.or_else(|| near.and_then(|_| sight.first(origin, BRIDGE * direction)));
            let is_pinned = obstacle.is_some_and(|Sighting { offset, along }| {
                let is_beside = offset.dot(along).abs() < DROP
                    && (offset - offset.dot(along) * along).length() < contact;
                offset.length() < reach || (is_beside && !is_alone)
            });
            let (least, most) = (LEAST_REACH, f32::INFINITY);
            self.beads.push(Bead { origin, direction, reach, least, most, is_pinned });
            self.roots.push(Root { slot: corner.slot, obstacle, is_aimed: aim.is_some() });
        }
    }
}

/// Counter-clockwise, from 0 to 2π.
fn angle_between(from: Vec2, to: Vec2) -> f32 {
    from.perp_dot(to).atan2(from.dot(to)).rem_euclid(TAU)
}

/// Ends each ray before it crosses a neighbour's or an obstacle, and moves pinned beads onto theirs.
fn limit_reaches(beads: &mut [Bead], roots: &[Root]) {
    for (at, root) in roots.iter().enumerate() {
        let (own, neighbours) = (beads[at], around(beads, at));
        let crossings = neighbours.map(|other| {
            let (gap, turn) = (other.origin - own.origin, own.direction.perp_dot(other.direction));
            let [here, there] = [other, &own].map(|bead| gap.perp_dot(bead.direction) / turn);
            if here > 0.0 && there > 0.0 && !root.is_aimed { 0.9 * here } else { f32::INFINITY }
        });
        let room = crossings[0].min(crossings[1]);
        // Just short, so that rays to one corner of a body end at different points.
        let gap = root.obstacle.map_or(f32::INFINITY, |found| 0.998 * found.offset.length());
        let is_bridge = neighbours.iter().all(|other| other.is_pinned);
        let bead = &mut beads[at];
        bead.is_pinned = (own.is_pinned || is_bridge) && gap < room;
        bead.most = room.min(gap).min(MOST_REACH);
        bead.reach = if bead.is_pinned { gap } else { own.reach.min(bead.most) };
    }
}
