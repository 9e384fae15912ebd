//! Mending separate patches on separate threads.
//!
//! A *zone* is a fixed range of vertices. A patch starts from an illegal edge at a classified point,
//! and each flip pads it with the triangles beyond, until every edge of its border is legal. It is
//! retriangulated where it lies, so merging it costs nothing. Where a patch would leave its zone,
//! the rest of it is left for one thread to finish.

use super::state::Repair;
use super::work::NeedsRebuild;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;
use crate::delaunay::topology::{GHOST, NONE, SharedTopology, prev};
use crate::geometry::predicates::in_circle;
use crate::geometry::simd::set_bits;
use crate::graph::flagged::Flagged;
use crate::parallel::parallel_for_large;
use arrayvec::ArrayVec;
use rayon::prelude::*;
use std::ops::Range;

/// The vertices in a zone. In smaller ones, more of the patches would cross a boundary.
const ZONE: usize = 2048;
/// Flips alone can take quadratic time. Any beyond these count against the whole repair's budget.
const MOST_FLIPS: usize = 4 * ZONE;
/// The stars that are walked side by side, so that their cache misses overlap.
const WALKS: usize = 32;

#[derive(Debug)]
pub(super) struct Zone {
    /// Its part of the list of overdue points.
    points: Range<usize>,
    /// Half-edges that a patch may start from, and those of the present patch still to be tested.
    seeds: Vec<u32>,
    pending: Vec<u32>,
    /// Illegal edges that it may not flip.
    left_over: Vec<u32>,
    /// A bit for each vertex whose ring has changed.
    changed: [u64; ZONE / 64],
    flips: usize,
    patches: usize,
}

impl Repair {
    /// Mends the patches round the overdue points, and adds what is left to the pending edges. No
    /// triangle may be inverted.
    pub(super) fn mend_zones(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        flagged: &Flagged,
        moved: &[bool],
    ) -> Result<(), NeedsRebuild> {
        let (mut count, mut end) = (0, 0);
        for points in flagged.overdue.chunk_by(|&a, &b| a as usize / ZONE == b as usize / ZONE) {
            if count == self.zones.len() {
                self.zones.push(Zone::new());
            }
            self.zones[count].points = end..end + points.len();
            (count, end) = (count + 1, end + points.len());
        }
        let (topology, positions) = (mesh.topology.share(), &mesh.points);
        parallel_for_large(self.zones[..count].par_iter_mut(), |zone| {
            zone.mend(topology, positions, &flagged.overdue[zone.points.clone()], moved);
        });

        let mut flips = 0;
        for zone in &mut self.zones[..count] {
            let first = flagged.overdue[zone.points.start] as usize / ZONE * ZONE;
            for (word, bits) in zone.changed.iter_mut().enumerate() {
                for bit in set_bits(std::mem::take(bits)) {
                    self.changed.insert((first + 64 * word + bit) as u32);
                }
            }
            self.pending.append(&mut zone.left_over);
            self.patches += std::mem::take(&mut zone.patches);
            flips += std::mem::take(&mut zone.flips);
        }
        self.flips += flips;
        self.spend(flips)
    }
}

impl Zone {
    /// With room for a fast flow, so that the lists seldom have to grow.
    fn new() -> Self {
        Self {
            points: 0..0,
            seeds: Vec::with_capacity(8 * WALKS),
            pending: Vec::with_capacity(64),
            left_over: Vec::with_capacity(128),
            changed: [0; ZONE / 64],
            flips: 0,
            patches: 0,
        }
    }

    fn mend(
        &mut self,
        topology: SharedTopology,
        positions: &impl Positions,
        points: &[u32],
        moved: &[bool],
    ) {
        for points in points.chunks(WALKS) {
            self.list_seeds(topology, points, moved);
            let mut illegal = 0;
            for at in 0..self.seeds.len() {
                let edge = self.seeds[at];
                self.seeds[illegal] = edge;
                illegal += usize::from(is_illegal(positions, topology.quad(edge)));
            }
            // A flip can move a seed to a new index, but then it tests that edge itself.
            for at in 0..illegal {
                self.mend_patch(topology, positions, self.seeds[at], points[0] as usize / ZONE);
            }
        }
    }

    /// Lists the edges that `points` answer for.
    fn list_seeds(&mut self, topology: SharedTopology, points: &[u32], moved: &[bool]) {
        self.seeds.clear();
        let firsts = points.iter().map(|&point| (point, topology.spoke(point)));
        let linked = firsts.filter(|&(_, first)| first != NONE);
        let mut walks: ArrayVec<_, WALKS> =
            linked.map(|(point, first)| (point, first, first)).collect();
        while !walks.is_empty() {
            // Neither which edges are listed nor where a star ends can be predicted, so nothing
            // here branches on them.
            let (mut going, mut len) = (0, self.seeds.len());
            self.seeds.resize(len + walks.len(), 0);
            for at in 0..walks.len() {
                let (point, first, edge) = walks[at];
                let (other, turned) = (topology.origin(prev(edge)), topology.twin(prev(edge)));
                (self.seeds[len], walks[going]) = (turned, (point, first, turned));
                len += usize::from(Flagged::answers_for(point, other, moved));
                going += usize::from(turned != first);
            }
            self.seeds.truncate(len);
            walks.truncate(going);
        }
    }

    /// Lawson's flips, from `seed` outwards.
    #[inline]
    fn mend_patch(
        &mut self,
        topology: SharedTopology,
        positions: &impl Positions,
        seed: u32,
        zone: usize,
    ) {
        let mut is_patch = false;
        self.pending.push(seed);
        while let Some(edge) = self.pending.pop() {
            let quad = topology.quad(edge);
            if !is_illegal(positions, quad) {
                continue;
            }
            is_patch = true;
            if quad.map(|corner| corner as usize / ZONE) != [zone; 4] || self.flips == MOST_FLIPS {
                self.left_over.push(edge);
                continue;
            }
            self.pending.extend_from_slice(&topology.flip(edge, quad));
            self.flips += 1;
            for corner in quad {
                self.changed[corner as usize % ZONE / 64] |= 1 << (corner % 64);
            }
        }
        self.patches += usize::from(is_patch);
    }
}

/// The hull has a check of its own, so a quad with the ghost in it passes.
#[inline(always)]
fn is_illegal(positions: &impl Positions, [a, b, c, d]: [u32; 4]) -> bool {
    a.max(b).max(c).max(d) != GHOST
        && in_circle(positions.at(a), positions.at(b), positions.at(c), positions.at(d))
}
