//! The neighbours in the graph that have a thin obstacle between them.

use super::surroundings::Surroundings;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::simd::set_bits;
use crate::solver::boundary::crosses;
use crate::solver::cpu::{ThinPiece, find_thin_pieces};
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::world::bounds::Bounds;

/// Of a pair that can meet, with a wall between them, the nearer is within this distance of it...
const NEARER: f32 = 0.5 * (REACH + STALE_DRIFT) + STALE_DRIFT;
/// ...and the farther within this.
const FARTHER: f32 = 2.0 * NEARER - STALE_DRIFT;
/// Stands for the count on each side of a piece that another island is near.
const UNKNOWN: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(crate) struct Separation {
    /// Both ways round, and sorted.
    pairs: Vec<(u32, u32)>,
    found: Vec<ThinPiece>,
    /// For each node of the tree, the particles that are near it, on its left and on its right.
    /// All zero between searches.
    counts: Vec<[u32; 3]>,
    ring: Vec<u32>,
}

fn slots_in(first_slot: u32, lanes: u16) -> impl Iterator<Item = u32> {
    set_bits(lanes.into()).map(move |lane| first_slot + lane as u32)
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
        let Surroundings { particles, boundary, bodies, .. } = *around;
        if !boundary.has_thin_pieces() {
            return;
        }
        self.find_walls(around);
        let layers =
            |slot: u32| around.materials[particles.materials[slot as usize] as usize].layers;
        for walls in self.found.chunk_by(|a, b| a.first_slot == b.first_slot) {
            let first_slot = walls[0].first_slot;
            for slot in slots_in(first_slot, walls.iter().fold(0, |all, it| all | it.lanes[0])) {
                mesh.ring(slot, &mut self.ring);
                let from = particles.position(slot);
                for wall in walls.iter().filter(|it| it.lanes[0] >> (slot - first_slot) & 1 != 0) {
                    let piece = &boundary.nodes[wall.at as usize];
                    let (a, b) = piece.ends_from(bodies, from);
                    for &other in self.ring.iter().filter(|&&other| other != GHOST) {
                        if crosses(a, b, particles.position(other) - from)
                            && piece.stops(layers(slot) | layers(other))
                        {
                            self.pairs.extend([(slot, other), (other, slot)]);
                        }
                    }
                }
            }
        }
        self.pairs.sort_unstable();
        self.pairs.dedup();
    }

    /// Finds the particles whose links are to be tested against each piece: the first of its `lanes`.
    fn find_walls(&mut self, around: &Surroundings) {
        let Surroundings { particles, boundary, bodies, index, running, .. } = *around;
        self.found.clear();
        self.counts.resize(self.counts.len().max(boundary.nodes.len()), [0; 3]);
        for &tile in running {
            let start = self.found.len();
            find_thin_pieces(
                particles,
                tile,
                (boundary, bodies),
                [NEARER, FARTHER],
                &mut self.found,
            );
            if around.is_alone {
                continue;
            }
            // Another island is not searched. It may be on the other side, and the nearer.
            for walls in self.found[start..].chunk_by_mut(|a, b| a.first_slot == b.first_slot) {
                let lanes = walls.iter().fold(0, |all, it| all | it.lanes[1]);
                let points = slots_in(walls[0].first_slot, lanes).map(|it| particles.position(it));
                let own =
                    points.map(|it| Bounds::around(it, it)).fold(Bounds::EMPTY, Bounds::union);
                let Bounds { low, high } = own.widened(2.0 * NEARER);
                let mut tiles = index.search_tiles(|bounds| bounds.overlaps(low, high));
                if tiles.any(|other| other != tile && running.binary_search(&other).is_err()) {
                    for wall in walls {
                        wall.lanes[0] = wall.lanes[1];
                        self.counts[wall.at as usize] = [0, UNKNOWN, UNKNOWN];
                    }
                }
            }
        }
        let choices = |wall: &ThinPiece| [wall.lanes[0], wall.left, wall.lanes[1] & !wall.left];
        for wall in &self.found {
            for (count, lanes) in self.counts[wall.at as usize].iter_mut().zip(choices(wall)) {
                *count = count.saturating_add(lanes.count_ones());
            }
        }
        // A link across a piece has an end in each of the three sets, so the smallest will do. Most
        // pieces are ground, with few particles or none behind them.
        for wall in &mut self.found {
            let sets = self.counts[wall.at as usize].into_iter().zip(choices(wall));
            wall.lanes[0] = sets.min_by_key(|&(count, _)| count).map_or(0, |(_, lanes)| lanes);
        }
        self.found.iter().for_each(|wall| self.counts[wall.at as usize] = [0; 3]);
        self.found.retain(|wall| wall.lanes[0] != 0);
    }
}
