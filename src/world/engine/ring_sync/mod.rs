//! Turning the graph's stars into the solver's rings, and passing on only those that changed.

mod sector;
mod separation;
mod surroundings;
mod watched;

pub(super) use surroundings::Surroundings;

use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::parallel::parallel_for_large;
use crate::solver::flags::{TileBits, TileFlags};
use crate::solver::particles::{Motion, TILE};
use crate::solver::rings::{RingChanges, SECTOR};
use rayon::prelude::*;
use sector::Sector;
use separation::Separation;
use std::ops::Range;

/// The sectors that hold `tiles`, which are in order.
fn sectors_of(tiles: &[u32]) -> impl Iterator<Item = Range<usize>> {
    let sector = |tile: u32| tile as usize * TILE / SECTOR;
    let runs = tiles.chunk_by(move |&a, &b| sector(b) <= sector(a) + 1);
    runs.map(move |run| sector(run[0])..sector(run[run.len() - 1]) + 1)
}

#[derive(Debug, Default)]
pub(crate) struct RingSync {
    /// For each [`SECTOR`] of slots.
    pub changes: Vec<RingChanges>,
    sectors: Vec<Sector>,
    separation: Separation,
}

impl RingSync {
    /// Takes every ring as changed, as the solver is starting over with `slots`.
    pub fn reset(&mut self, slots: usize) {
        self.changes.truncate(slots.div_ceil(SECTOR));
        self.sectors.truncate(slots.div_ceil(SECTOR));
        self.cover(slots);
        self.changes.iter_mut().for_each(RingChanges::clear);
        self.sectors.iter_mut().for_each(|sector| sector.reset(slots));
    }

    /// Fills `changes` for the running tiles, given the slots whose stars may have `changed`, and
    /// clears those. The other tiles' rings wait until they run.
    pub fn collect(&mut self, mesh: &Mesh, changed: &mut BitMarks, around: &Surroundings) {
        self.cover(mesh.points.len());
        for &slot in changed.members() {
            self.sectors[slot as usize / SECTOR].note_change(slot);
        }
        changed.clear();
        self.separation.find(mesh, around);
        for slot in self.separation.slots().filter(|&slot| around.is_running[slot as usize / TILE])
        {
            self.sectors[slot as usize / SECTOR].note_wall(slot);
        }
        for range in sectors_of(around.running) {
            let sectors = self.sectors[range.clone()].par_iter_mut().zip(&mut self.changes[range]);
            parallel_for_large(sectors, |(sector, changes)| {
                sector.send(mesh, (around, &self.separation), changes);
            });
        }
    }

    /// Corrects the running tiles' `flags` for what the solver's rings hide from its classifier. The
    /// mesh must not have changed since [`collect`](Self::collect).
    pub fn classify(
        &mut self,
        motions: &[Motion],
        running: &[u32],
        is_running: &[bool],
        tolerance: f32,
        flags: &mut [TileFlags],
    ) {
        for range in sectors_of(running) {
            let flags = flags[range.start * SECTOR / TILE..].par_chunks_mut(SECTOR / TILE);
            let sectors = self.sectors[range].par_iter_mut().zip(flags);
            parallel_for_large(sectors, |(sector, flags)| {
                sector.classify(motions, is_running, tolerance, flags);
            });
        }
    }

    /// A running tile's slots that [`classify`](Self::classify) found to face an edge between two
    /// that are not running.
    pub fn facing_still(&self, tile: u32) -> TileBits {
        self.sectors[tile as usize * TILE / SECTOR].facing_still(tile)
    }

    fn cover(&mut self, slots: usize) {
        for index in self.sectors.len()..slots.div_ceil(SECTOR) {
            self.sectors.push(Sector::new((index * SECTOR) as u32));
            self.changes.push(RingChanges::new());
        }
    }
}
