//! The host's changes to particles, between batches.

use super::state::{Engine, exact};
use crate::Error;
use crate::delaunay::topology::GHOST;
use crate::solver::model::{MAX_BONDS, REACH, SKIN, STALE_DRIFT, TANGLED, TOUCHING};
use crate::solver::particles::{Motion, TILE};
use glam::Vec2;

/// A new or vacated slot spoils the order as much as this many new rings.
const EDIT_DISORDER: usize = 48;

impl Engine {
    fn mark_edited(&mut self, slot: u32) {
        self.edited.insert(slot);
        self.sleep.wake(slot);
    }

    pub fn wake_all(&mut self) {
        self.sleep.wake_all();
    }

    /// Counts `span` more seconds of stillness for the tiles that have not moved.
    pub fn time_stillness(&mut self, span: f32) {
        self.sleep.time_stillness(&self.particles, span);
    }

    /// Wakes or stops each tile.
    pub fn set_awake(&mut self, is_awake: impl Iterator<Item = bool>) {
        self.sleep.set_awake(is_awake);
        let tiles = self.particles.motions.chunks_mut(TILE).zip(self.sleep.states());
        for (tile, (motions, _)) in tiles.enumerate().filter(|(tile, (_, state))| {
            state.is_asleep && self.is_awake.get(*tile) != Some(&false)
        }) {
            for (slot, motion) in
                (tile * TILE..).zip(motions).filter(|(_, motion)| motion.velocity != Vec2::ZERO)
            {
                motion.velocity = Vec2::ZERO;
                self.particles
                    .bonds
                    .get_mut(slot)
                    .into_iter()
                    .for_each(|bonds| bonds.vibration = Vec2::ZERO);
                self.edited.insert(slot as u32);
            }
        }
    }

    /// Adds a particle, which [`link`](Self::link) must then put in the graph.
    pub fn push(&mut self, motion: Motion, material: u32, inverse_mass: f32) -> u32 {
        self.mesh.push_point(exact(motion.position));
        self.particles.push(motion, material, inverse_mass)
    }

    pub fn link(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        self.upkeep.insert(&mut self.mesh, slots);
        slots.iter().for_each(|&slot| self.join_ring(slot));
        self.note_edits(slots);
    }

    pub fn remove(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        slots.iter().for_each(|&slot| self.wake_ring(slot));
        self.upkeep.remove(&mut self.mesh, slots);
        for &slot in slots {
            self.particles.vacate(slot, |partner| _ = self.edited.insert(partner));
        }
        self.note_edits(slots);
    }

    /// Moves a particle at once, breaking its bonds.
    pub fn place(&mut self, slot: u32, position: Vec2) {
        self.wake_ring(slot);
        self.upkeep.remove(&mut self.mesh, &[slot]);
        self.particles.unbond(slot, |partner| _ = self.edited.insert(partner));
        self.particles.motions[slot as usize].position = position;
        self.mesh.points[slot as usize] = exact(position);
        self.link(&[slot]);
    }

    pub fn set_velocity(&mut self, slot: u32, velocity: Vec2) {
        let motion = &mut self.particles.motions[slot as usize];
        let change = velocity.distance(std::mem::replace(&mut motion.velocity, velocity));
        self.mark_edited(slot);
        self.mesh.ring(slot, &mut self.ring);
        self.raise_drift_rate(slot, change);
    }

    /// Has a particle keep its velocity whatever pushes it, or frees it.
    pub fn hold(&mut self, slot: u32, is_held: bool) {
        let inverse_mass = &mut self.particles.cells[slot as usize].inverse_mass;
        *inverse_mass = if is_held { -inverse_mass.abs() } else { inverse_mass.abs() };
        self.mark_edited(slot);
    }

    /// Gives a particle a new mass. If `is_stressless`, its stress goes: the solver would neither use
    /// nor relax that of a material with no viscosity or friction.
    pub fn change_material(&mut self, slot: u32, inverse_mass: f32, is_stressless: bool) {
        self.particles.cells[slot as usize].inverse_mass = inverse_mass;
        if is_stressless {
            self.particles.clear_stress(slot);
        }
        self.mark_edited(slot);
    }

    /// Keeps the pressures as they are when the bulk modulus is divided by `ratio`. The cells then
    /// regain their area slowly.
    pub fn keep_pressures(&mut self, ratio: f32) {
        for cell in &mut self.particles.cells {
            cell.compression = cell.compression.min(cell.compression * ratio);
            cell.set_mean_compression(cell.mean_compression * ratio, cell.is_enclosed());
        }
        self.reload();
    }

    /// Joins two particles, which are new in this step, at their present distance.
    pub fn bond_new(&mut self, a: u32, b: u32) {
        self.particles.bond(a, b);
    }

    /// Joins two particles by a bond that rests at `length`.
    pub fn add_bond(&mut self, a: u32, b: u32, length: f32) -> Result<(), Error> {
        self.particles.allocate_stress_and_bonds();
        let bonds = &self.particles.bonds;
        if a == b || bonds[a as usize].intact().any(|(partner, _)| partner == b) {
            return Err(Error::invalid("a bond", "must join two particles that have none yet"));
        }
        let spare = |slot: u32| bonds[slot as usize].lengths.iter().position(|&own| own == 0.0);
        let (Some(at_a), Some(at_b)) = (spare(a), spare(b)) else {
            return Err(Error::invalid("a particle", format!("has at most {MAX_BONDS} bonds")));
        };
        for (slot, at, partner) in [(a, at_a, b), (b, at_b, a)] {
            let own = &mut self.particles.bonds[slot as usize];
            (own.partners[at], own.lengths[at]) = (partner, length);
            self.mark_edited(slot);
        }
        Ok(())
    }

    pub fn break_bonds(&mut self, slot: u32) {
        let mut edited = vec![slot];
        self.particles.unbond(slot, |partner| edited.push(partner));
        edited.into_iter().for_each(|slot| self.mark_edited(slot));
    }

    /// Wakes the neighbours that a particle is about to leave.
    fn wake_ring(&mut self, slot: u32) {
        self.mesh.ring(slot, &mut self.ring);
        let Self { particles, sleep, .. } = self;
        let touches = |other: &&u32| {
            **other != GHOST
                && particles.position(**other).distance(particles.position(slot)) < REACH
        };
        self.ring.iter().filter(touches).for_each(|&other| sleep.wake(other));
    }

    fn note_edits(&mut self, slots: &[u32]) {
        slots.iter().for_each(|&slot| self.mark_edited(slot));
        self.sleep.fit(&self.particles);
        self.disorder += EDIT_DISORDER * slots.len();
        self.index.take();
    }

    /// Wakes the neighbours that a particle has just appeared among, and shortens the next batch to
    /// suit.
    fn join_ring(&mut self, slot: u32) {
        self.mesh.ring(slot, &mut self.ring);
        let Motion { position, velocity } = self.particles.motions[slot as usize];
        for at in 0..self.ring.len() {
            let other = self.ring[at];
            if other == GHOST {
                continue;
            }
            let distance = self.particles.position(other).distance(position);
            self.is_tangled |= distance < TANGLED;
            if distance < REACH {
                self.sleep.wake(other);
            }
        }
        self.raise_drift_rate(slot, velocity.length());
    }

    /// Raises the drift rate for a slot that the solver has not yet measured, whose ring is in
    /// `self.ring` and which may be about to hit a boundary at `speed`.
    fn raise_drift_rate(&mut self, slot: u32, speed: f32) {
        let motions = &self.particles.motions;
        let own = motions[slot as usize];
        let pairs = self.ring.iter().filter(|&&other| other != GHOST).map(|&other| {
            let Motion { position, velocity } = motions[other as usize];
            velocity.distance(own.velocity)
                / ((position.distance(own.position) - TOUCHING).max(0.0) + STALE_DRIFT)
        });
        self.drift_rate = pairs.fold(self.drift_rate.max(speed / (2.0 * STALE_DRIFT)), f32::max);
    }

    /// Parts particles at exactly the same point, which no force could, by less than the skin.
    pub fn part_duplicates(&mut self) {
        if self.mesh.duplicates.is_empty() || !self.is_current {
            return;
        }
        let slots: Vec<u32> = self.mesh.duplicates.iter().map(|(slot, _)| slot).collect();
        self.upkeep.remove(&mut self.mesh, &slots);
        for (rank, &slot) in slots.iter().enumerate() {
            // A sunflower spiral spreads any number of them evenly.
            let radius = 0.4 * SKIN * ((rank + 1) as f32 / slots.len() as f32).sqrt();
            let position = &mut self.particles.motions[slot as usize].position;
            let radius = radius.max(4.0 * f32::EPSILON * position.abs().max_element());
            *position += radius * Vec2::from_angle(2.399_963 * rank as f32);
            self.mesh.points[slot as usize] = exact(*position);
        }
        self.link(&slots);
    }
}
