//! The outline: beads on rays from the outermost particles.
//!
//! A triangulation of n particles, b of them on its border, has 2n − b − 2 triangles of area ½. So
//! it falls short of the particles' area by ½ for each edge of the border, and by 1 for the whole
//! loop. Each edge is therefore moved out by ½ over its length, and the turns add a disc of area 1.
//! A sheet thins as it stretches, and a lone particle is a drop of its true size.

use super::cover::Cover;
use super::curve::{Bead, Smoother, around};
use super::rays::{Root, level_shore, limit_reaches};
use crate::delaunay::topology::{GHOST, NONE};
use crate::world::bodies::{Sight, Sighting};
use crate::world::particles::Material;
use crate::world::queries::Query;
use glam::Vec2;
use std::f32::consts::{FRAC_PI_2, PI, TAU};
use std::ops::Range;

/// The radius of a disc of area 1.
const DROP: f32 = 0.564_189_6;
/// Smoothing keeps a bead at least this far from its particle.
const LEAST_REACH: f32 = 0.2;
/// A turn gets a bead for each this many radians. Beside a wall or a body it gets more.
const TURN: f32 = 1.05;
const CONTACT_TURN: f32 = 0.55;
/// Liquid and grains this near a wall or a body are drawn right up to it, and likewise solids.
const CONTACT: f32 = 0.95;
const SOLID_CONTACT: f32 = 0.65;
/// A bead between two that are in contact reaches this far, so as to leave no pinhole.
const BRIDGE: f32 = 1.8;
const PASSES: usize = 6;
/// More would pinch the corners of a block.
const SOLID_PASSES: usize = 3;

/// A wedge of air at a particle, counter-clockwise from one neighbour to another. Both are `NONE`
/// at a lone particle.
#[derive(Clone, Copy, Debug)]
struct Corner {
    slot: u32,
    from: u32,
    to: u32,
    is_traced: bool,
}

#[derive(Debug, Default)]
pub(super) struct Outline {
    /// In loops, with matter on the left. Those that are pinned lie on a wall or a body, and a
    /// loop that has any starts with one.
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
        let sight_of = |slot: u32| {
            let material = &materials[query.engine.particles().materials[slot as usize] as usize];
            Sight {
                bodies: query.bodies,
                walls: query.domain.walls_in(),
                layers: material.layers(),
            }
        };
        for mut at in 0..self.corners.len() {
            let start = self.beads.len();
            while !std::mem::replace(&mut self.corners[at].is_traced, true) {
                let corner = self.corners[at];
                let is_solid = cover.sites[corner.slot as usize].is_solid();
                let contact = if is_solid { SOLID_CONTACT } else { CONTACT };
                self.add_beads(query, corner, sight_of(corner.slot), contact);
                at = self.corner_after(corner).unwrap_or(at);
            }
            if self.beads.len() > start {
                self.finish_loop(start, cover, sight_of);
            }
        }
    }

    fn finish_loop<'a>(
        &mut self,
        start: usize,
        cover: &Cover,
        sight_of: impl Fn(u32) -> Sight<'a>,
    ) {
        let (beads, roots) = (&mut self.beads[start..], &mut self.roots[start..]);
        limit_reaches(beads, roots);
        let first = beads.iter().position(|bead| bead.is_pinned).unwrap_or(0);
        beads.rotate_left(first);
        roots.rotate_left(first);
        for (at, root) in roots.iter().enumerate() {
            let site = cover.sites[root.slot as usize];
            if beads[at].is_pinned && !site.is_solid() {
                level_shore(beads, at, root, sight_of(root.slot));
            }
            // A solid keeps its shape where liquid meets it.
            let labels = around(roots, at).map(|other| cover.sites[other.slot as usize].label);
            beads[at].is_held = site.is_solid() && labels != [site.label; 2];
        }
        let is_solid = roots.iter().all(|root| cover.sites[root.slot as usize].is_solid());
        self.smoother.smooth(beads, if is_solid { SOLID_PASSES } else { PASSES });
        self.loops.push(start..self.beads.len());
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
            _ if is_alone => DROP,
            0.0.. => width * (1.0 + 0.2 * turn / PI),
            _ => width / libm::sinf(0.5 * wedge).max(0.6),
        };
        let near = sight.nearest(origin, BRIDGE);
        let touched = near.filter(|near| near.offset.length() < contact);
        let count = (turn / if touched.is_some() { CONTACT_TURN } else { TURN }).round().max(1.0);
        // The ray keeps off the edges on either side, and within a half turn of both, or the strip
        // beside it would fold over.
        let margin = 0.3 + turn.max(0.0);
        let aim = touched.filter(|near| {
            let is_clear = (margin..wedge - margin).contains(&angle_between(from, near.offset));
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
            self.beads.push(Bead {
                origin,
                direction,
                reach,
                least,
                most,
                is_pinned,
                is_held: false,
            });
            self.roots.push(Root { slot: corner.slot, obstacle, is_aimed: aim.is_some() });
        }
    }
}

/// Counter-clockwise, from 0 to 2π.
fn angle_between(from: Vec2, to: Vec2) -> f32 {
    libm::atan2f(from.perp_dot(to), from.dot(to)).rem_euclid(TAU)
}
