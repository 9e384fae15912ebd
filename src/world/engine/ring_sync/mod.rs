//! Turning the graph's stars into the solver's rings, and passing on only those that changed.

mod sector;
mod separation;
mod surroundings;

pub(super) use surroundings::Surroundings;

use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::parallel::{Direction, parallel_for};

use crate::solver::rings::{RingChanges, SECTOR};
use rayon::prelude::*;
use sector::Sector;
use separation::Separation;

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
    pub fn prepare(&mut self, mesh: &Mesh, changed: &mut Marks) {
        self.take_in(mesh, changed);
        for (sector, changes) in self.sectors.iter_mut().zip(&mut self.changes) {
            sector.send_plain(mesh, changes);
        }
    }

    /// Completes `changes`, given the slots whose stars may have `changed`, and clears those.
    pub fn collect(&mut self, mesh: &Mesh, changed: &mut Marks, around: &Surroundings) {
        self.take_in(mesh, changed);
        self.separation.find(mesh, around);
        for slot in self.separation.slots() {
            self.sectors[slot as usize / SECTOR].watch(slot);
        }
        let sectors = self.sectors.par_iter_mut().zip(&mut self.changes);
        parallel_for(sectors, Direction::Forwards, |(sector, changes)| {
            sector.send_plain(mesh, changes);
            sector.send_watched(mesh, around, &self.separation, changes);
        });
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
