//! Turning the graph's stars into the solver's rings, and passing on only those that changed.

use super::spatial::SpatialIndex;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::solver::particles::{Motion, Particles};
use crate::solver::rings::RingChanges;

/// A SIMD block is as wide as its longest ring, so rings longer than this drop the neighbours
/// that cannot come within reach before the next update.
const LONG_RING: usize = 7;
/// Of a pair with a wall between them, the nearer is within this distance of it if they can meet.
const NEAR_WALL: f32 = 0.5 * (REACH + STALE_DRIFT) + STALE_DRIFT;

/// What the rings depend on besides the mesh.
pub(super) struct Surroundings<'a> {
    pub particles: &'a Particles,
    pub boundary: &'a Boundary,
    pub bodies: &'a [Body],
    /// Present if the boundary has thin pieces.
    pub index: Option<&'a SpatialIndex>,
    /// Seconds until the next update.
    pub horizon: f32,
}

#[derive(Debug, Default)]
pub(super) struct RingFeed {
    pub changes: RingChanges,
    /// A hash of the ring that the solver has for each slot; zero for an empty one.
    sent: Vec<u64>,
    /// Slots whose rings are not simply their stars, and so can change while the mesh does not.
    watched: Vec<u32>,
    near_walls: Marks,
    /// Pairs with a thin obstacle between them, both ways round and sorted.
    separated: Vec<(u32, u32)>,
    ring: Vec<u32>,
}

impl RingFeed {
    /// Forgets what the solver has, as it is starting over.
    pub fn reset(&mut self) {
        self.changes.clear();
        self.sent.clear();
        self.watched.clear();
    }

    /// Adds to `changes` those of the `changed` stars that need only the mesh, and clears
    /// `changed`. This can run beside the solver; [`collect`](Self::collect) does the rest.
    pub fn prepare(&mut self, mesh: &Mesh, changed: &mut Marks) {
        for &slot in changed.members() {
            mesh.ring(slot, &mut self.ring);
            if self.ring.len() > LONG_RING {
                self.watched.push(slot);
            } else {
                self.send(slot);
            }
        }
        changed.clear();
    }

    /// Completes `changes`, given the slots whose stars may have `changed`, and clears those.
    pub fn collect(&mut self, mesh: &Mesh, changed: &mut Marks, around: &Surroundings) {
        self.sent.resize(mesh.points.len(), 0);
        self.find_separated(mesh, around);
        for slot in self.watched.drain(..).chain(self.separated.iter().map(|&(slot, _)| slot)) {
            changed.insert(slot);
        }
        for &slot in changed.members() {
            mesh.ring(slot, &mut self.ring);
            if self.filter_ring(slot, around) {
                self.watched.push(slot);
            }
            self.send(slot);
        }
        changed.clear();
    }

    /// Adds `self.ring` to `changes`, unless the solver has it already.
    fn send(&mut self, slot: u32) {
        // Start from the lowest slot, so that a ring does not depend on how it came about.
        let keys = (0..).zip(&self.ring).map(|(at, &link): (u64, _)| u64::from(link) << 32 | at);
        let (len, lowest) = (self.ring.len(), keys.min().unwrap_or(0) as u32 as usize);
        let links =
            (lowest..lowest + len).map(|at| self.ring[if at < len { at } else { at - len }]);
        let links = links.map(|link| if link == GHOST { slot } else { link });
        let hash = links.clone().fold(0, |hash: u64, link| {
            (hash.rotate_left(26) ^ (u64::from(link) + 1)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        });
        if std::mem::replace(&mut self.sent[slot as usize], hash) != hash {
            self.changes.push(slot, links);
        }
    }

    /// Leaves a gap for each run of neighbours that are walled off or out of reach. Says whether
    /// the ring depends on more than the mesh.
    fn filter_ring(&mut self, slot: u32, around: &Surroundings) -> bool {
        let first = self.separated.partition_point(|&(from, _)| from < slot);
        let walled_off = self.separated[first..].iter().take_while(|&&(from, _)| from == slot);
        let is_long = self.ring.len() > LONG_RING;
        if !is_long && walled_off.clone().next().is_none() {
            return false;
        }
        let own = around.particles.motions[slot as usize];
        for link in self.ring.iter_mut().filter(|link| **link != GHOST) {
            let Motion { position, velocity } = around.particles.motions[*link as usize];
            let range =
                REACH + STALE_DRIFT + 2.0 * around.horizon * velocity.distance(own.velocity);
            let is_far = is_long && position.distance_squared(own.position) > range * range;
            if is_far || walled_off.clone().any(|&(_, to)| to == *link) {
                *link = GHOST;
            }
        }
        self.ring.dedup();
        if self.ring.first() == self.ring.last() {
            self.ring.pop();
        }
        true
    }

    fn find_separated(&mut self, mesh: &Mesh, around: &Surroundings) {
        self.separated.clear();
        let Surroundings { particles, boundary, bodies, index: Some(index), .. } = *around else {
            return;
        };
        let is_near =
            |low, high| boundary.thin_pieces(low - NEAR_WALL, high + NEAR_WALL).next().is_some();
        self.near_walls.clear();
        for slot in index.search(particles, |bounds| is_near(bounds.low, bounds.high)) {
            let position = particles.position(slot);
            if boundary.has_thin_piece_within(bodies, position, NEAR_WALL) {
                self.near_walls.insert(slot);
            }
        }
        for &slot in self.near_walls.members() {
            mesh.ring(slot, &mut self.ring);
            for &other in self.ring.iter().filter(|&&other| other != GHOST) {
                let is_first_visit = slot < other || !self.near_walls.contains(other);
                if is_first_visit
                    && boundary.separates(
                        bodies,
                        particles.position(slot),
                        particles.position(other),
                    )
                {
                    self.separated.extend([(slot, other), (other, slot)]);
                }
            }
        }
        self.separated.sort_unstable();
    }
}
