//! The springs that hold a solid together.

use super::World;
use super::ids::ParticleId;
use crate::error::{Error, in_range};
use crate::solver::model::MAX_BONDS;
use std::ops::Range;

/// A new bond's length, in spacings.
const LENGTHS: Range<f32> = 0.25..1.25;

impl World {
    /// Breaks a particle's bonds, if it has any. Doing so along a line cuts a solid in two.
    pub fn break_bonds(&mut self, id: ParticleId) -> Result<(), Error> {
        let slot = self.state.roster.slot(id)?;
        let mut edited = vec![slot];
        self.engine.core.particles.unbond(slot, |partner| edited.push(partner));
        edited.into_iter().for_each(|slot| self.engine.mark_edited(slot));
        Ok(())
    }

    /// Bonds the neighbours among `slots`, which are the newest.
    pub(super) fn bond_neighbours(&mut self, slots: &[u32]) {
        let mut ring = Vec::new();
        for &slot in slots {
            self.touching_ring(slot, &mut ring);
            let particles = &mut self.engine.core.particles;
            for &other in ring.iter().filter(|&&other| other > slot) {
                if LENGTHS.contains(&particles.position(slot).distance(particles.position(other))) {
                    particles.bond(slot, other);
                }
            }
        }
    }

    /// Joins two particles by a bond that rests at `length` metres.
    pub(crate) fn add_bond(
        &mut self,
        a: ParticleId,
        b: ParticleId,
        length: f32,
    ) -> Result<(), Error> {
        let (a, b) = (self.state.roster.slot(a)?, self.state.roster.slot(b)?);
        let spacing = self.spacing();
        let length = in_range("a bond's length", length, 0.2 * spacing, 2.0 * spacing)? / spacing;
        self.engine.core.particles.need_matter();
        let bonds = &mut self.engine.core.particles.bonds;
        if a == b || bonds[a as usize].intact().any(|(partner, _)| partner == b) {
            return Err(Error::invalid("a bond", "must join two particles that have none yet"));
        }
        let spare = |slot: u32| bonds[slot as usize].lengths.iter().position(|&own| own == 0.0);
        let (Some(at_a), Some(at_b)) = (spare(a), spare(b)) else {
            return Err(Error::invalid("a particle", format!("has at most {MAX_BONDS} bonds")));
        };
        for (slot, at, partner) in [(a, at_a, b), (b, at_b, a)] {
            let own = &mut self.engine.core.particles.bonds[slot as usize];
            (own.partners[at], own.lengths[at]) = (partner, length);
            self.engine.mark_edited(slot);
        }
        Ok(())
    }

    /// The partners of the particle at `index` in the lists, each with a rest length in metres.
    pub(crate) fn bonds_at(&self, index: usize) -> impl Iterator<Item = (usize, f32)> + '_ {
        let (roster, spacing) = (&self.state.roster, self.spacing());
        let bonds = self.engine.core.particles.bonds_of(roster.records[index].slot as usize);
        bonds.intact().map(move |(slot, length)| (roster.index_of_slot(slot), length * spacing))
    }
}
