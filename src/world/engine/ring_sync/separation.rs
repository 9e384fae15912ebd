//! The neighbours in the graph that have a thin obstacle between them.

use super::surroundings::Surroundings;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::world::bounds::Bounds;

/// Of a pair with a wall between them, the nearer is within this distance of it if they can meet.
const NEAR_WALL: f32 = 0.5 * (REACH + STALE_DRIFT) + STALE_DRIFT;

#[derive(Debug, Default)]
pub(crate) struct Separation {
    /// Both ways round, and sorted.
    pairs: Vec<(u32, u32)>,
    near_walls: BitMarks,
    ring: Vec<u32>,
}

impl Separation {
    /// The slots that are walled off from any neighbour, some more than once.
    pub fn slots(&self) -> impl Iterator<Item = u32> + '_ {
        self.pairs.iter().map(|&(slot, _)| slot)
    }

    /// Pairs of `slot` and a neighbour that it is walled off from.
    #[inline]
    pub fn of(&self, slot: u32) -> &[(u32, u32)] {
        let rest = &self.pairs[self.pairs.partition_point(|&(from, _)| from < slot)..];
        &rest[..rest.iter().take_while(|&&(from, _)| from == slot).count()]
    }

    pub fn find(&mut self, mesh: &Mesh, around: &Surroundings) {
        self.pairs.clear();
        let Surroundings { particles, boundary, bodies, index, running, .. } = *around;
        if !boundary.has_thin_pieces() {
            return;
        }
        // The nearer of a pair may be in another island, which is not searched.
        let range = if around.is_alone { NEAR_WALL } else { 2.0 * NEAR_WALL - STALE_DRIFT };
        let is_near = |bounds: &Bounds| {
            let (middle, radius) =
                (bounds.low.midpoint(bounds.high), 0.5 * bounds.low.distance(bounds.high));
            boundary.has_thin_piece_within(bodies, middle, radius + range)
        };
        let layers =
            |slot: u32| around.materials[particles.materials[slot as usize] as usize].layers;
        self.near_walls.clear();
        for slot in running.iter().flat_map(|&tile| index.search_in(tile, particles, is_near)) {
            if boundary.has_thin_piece_within(bodies, particles.position(slot), range) {
                self.near_walls.insert(slot);
            }
        }
        for &slot in self.near_walls.members() {
            mesh.ring(slot, &mut self.ring);
            for &other in self.ring.iter().filter(|&&other| other != GHOST) {
                let is_first_visit = slot < other || !self.near_walls.contains(other);
                let (from, to) = (particles.position(slot), particles.position(other));
                if is_first_visit
                    && boundary.separates(bodies, from, to, layers(slot) | layers(other))
                {
                    self.pairs.extend([(slot, other), (other, slot)]);
                }
            }
        }
        self.pairs.sort_unstable();
    }
}
