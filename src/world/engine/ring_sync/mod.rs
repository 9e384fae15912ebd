//! Turning the graph's stars into the solver's rings, and passing on only those that changed.

mod sector;
mod separation;
mod surroundings;

pub(super) use surroundings::Surroundings;

use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::parallel::{Direction, parallel_for};
use crate::solver::particles::TILE;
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
    /// Forgets what the solver has, as it is starting over with `slots`.
    pub fn reset(&mut self, slots: usize) {
        self.changes.truncate(slots.div_ceil(SECTOR));
        self.sectors.truncate(slots.div_ceil(SECTOR));
        self.changes.iter_mut().for_each(RingChanges::clear);
        self.sectors.iter_mut().for_each(Sector::reset);
    }

    /// Adds to `changes` those of the `changed` stars that need only the mesh, and clears
    /// `changed`. This can run beside the solver; [`collect`](Self::collect) does the rest.
    pub fn prepare(&mut self, mesh: &Mesh, changed: &mut Marks, running: &[u32]) {
        self.take_in(mesh, changed);
        for at in sectors_of(running).flatten() {
            self.sectors[at].send_plain(mesh, &mut self.changes[at]);
        }
    }

    /// Completes `changes` for the running tiles, given the slots whose stars may have `changed`,
    /// and clears those. The other tiles' rings wait until they run.
    pub fn collect(&mut self, mesh: &Mesh, changed: &mut Marks, around: &Surroundings) {
        self.take_in(mesh, changed);
        self.separation.find(mesh, around);
        for slot in self.separation.slots() {
            self.sectors[slot as usize / SECTOR].watch(slot);
        }
        for range in sectors_of(around.running) {
            let sectors = self.sectors[range.clone()].par_iter_mut().zip(&mut self.changes[range]);
            parallel_for(sectors, Direction::Forwards, |(sector, changes)| {
                sector.send_plain(mesh, changes);
                sector.send_watched(mesh, around, &self.separation, changes);
            });
        }
    }

    fn take_in(&mut self, mesh: &Mesh, changed: &mut Marks) {
        for index in self.sectors.len()..mesh.points.len().div_ceil(SECTOR) {
            self.sectors.push(Sector::new((index * SECTOR) as u32));
            self.changes.push(RingChanges::new());
        }
        for &slot in changed.members() {
            self.sectors[slot as usize / SECTOR].note_change(slot);
        }
        changed.clear();
    }
}
