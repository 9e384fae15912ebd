//! Keeping neighbours near one another in memory, each pack in tiles of its own, and the origin
//! near the particles.

use super::merging::Horizon;
use super::packs::PackedTile;
use super::state::Engine;
use crate::clock::Instant;
use crate::delaunay::topology::GHOST;
use crate::geometry::hilbert;
use crate::solver::particles::TILE;
use crate::world::bodies::Bodies;
use crate::world::forest::Forest;
use glam::{DVec2, Vec2};

/// The slots are sorted again once each has had, on average, this many new rings.
const RINGS_PER_SORT: usize = 8;
/// The packs are checked for parts once each particle has had, on average, this many substeps. The
/// check then takes about a hundredth of the time, however much of the world sleeps.
const SUBSTEPS_PER_CENSUS: u64 = 1000;
/// The origin follows the particles once their middle is this many spacings from it.
const MAX_OFFSET: f32 = 1024.0;

impl Engine {
    /// Sorts the slots if they are in disorder, or a pack has come apart. Returns each old slot's
    /// new number, and how far the origin has moved to stay among the particles.
    pub fn sort_if_due(&mut self, horizon: Horizon, bodies: &Bodies) -> Option<(Vec<u32>, DVec2)> {
        let is_disordered = self.disorder > RINGS_PER_SORT * (self.len + 32);
        if !is_disordered && self.work <= SUBSTEPS_PER_CENSUS * self.len as u64 {
            return None;
        }
        self.work = 0;
        let mut parts = std::mem::take(&mut self.parts);
        self.find_parts(horizon, bodies, &mut parts);
        let sorted = (is_disordered || self.has_split(&mut parts)).then(|| {
            let start = Instant::now();
            let new_slot = self.sort(&mut parts);
            self.stats.graph_seconds += start.elapsed().as_secs_f64();
            (new_slot, self.follow_particles().as_dvec2())
        });
        self.parts = parts;
        sorted
    }

    /// Whether any pack is in several `parts`.
    fn has_split(&mut self, parts: &mut Forest) -> bool {
        let mut packs = std::mem::take(&mut self.ring);
        packs.clear();
        let roots = self.particles.occupied().filter(|&slot| parts.root(slot) == slot);
        packs.extend(roots.map(|root| self.pack_of(root)));
        packs.sort_unstable();
        self.ring = packs;
        self.ring.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Makes a pack of each of `parts`, in order along a Hilbert curve.
    fn sort(&mut self, parts: &mut Forest) -> Vec<u32> {
        let mut members: Vec<(u32, u32)> =
            self.particles.occupied().map(|slot| (parts.root(slot), slot)).collect();
        members.sort_by_key(|&(root, _)| root);
        // `GHOST` stands for a vacant slot.
        let (mut order, mut tiles) = (Vec::with_capacity(self.len), Vec::new());
        for part in members.chunk_by(|a, b| a.0 == b.0) {
            order.resize(tiles.len() * TILE, GHOST);
            order.extend(part.iter().map(|&(_, slot)| slot));
            let own = &mut order[tiles.len() * TILE..];
            hilbert::sort(own, |slot| self.mesh.point(slot));
            let (pack, rate) = (tiles.len() as u32, *self.rate(self.pack_of(part[0].0)));
            tiles.extend(own.chunks(TILE).map(|slots| {
                let old = || slots.iter().map(|&slot| &self.tiles[slot as usize / TILE]);
                let is_new = old().any(|tile| tile.is_new);
                let is_unpublished = old().any(|tile| tile.is_unpublished);
                PackedTile { pack, rate, count: 0, is_new, is_unpublished }
            }));
        }
        let mut new_slot = vec![0; self.particles.used];
        for (new, &old) in (0..).zip(&order).filter(|(_, old)| **old != GHOST) {
            new_slot[old as usize] = new;
        }
        self.particles.reorder(&order, &new_slot);
        self.sleep.reorder(&order, &self.particles);
        self.upkeep.reorder(&mut self.mesh, &order, &new_slot);
        self.tiles = tiles;
        self.fit_tiles(0);
        self.disorder = 0;
        self.edited.clear();
        self.reload();
        new_slot
    }

    /// Moves the origin to the middle of what is awake, if that is far off. Returns how far.
    fn follow_particles(&mut self) -> Vec2 {
        let is_awake = |&slot: &u32| !self.sleep.states()[slot as usize / TILE].is_asleep;
        let awake = || self.particles.occupied().filter(is_awake);
        let middle = awake().nth(awake().count() / 2).map(|slot| self.particles.position(slot));
        let Some(shift) = middle.map(Vec2::round).filter(|at| at.abs().max_element() > MAX_OFFSET)
        else {
            return Vec2::ZERO;
        };
        let slots = self.particles.motions.iter_mut().zip(&self.particles.cells);
        for (motion, _) in slots.filter(|(_, cell)| cell.inverse_mass != 0.0) {
            motion.position -= shift;
        }
        self.sleep.follow_origin(shift);
        self.repair_all();
        shift
    }
}
