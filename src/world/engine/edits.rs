//! The host's changes to particles, between batches.

use super::{Core, Engine, exact};
use crate::delaunay::topology::GHOST;
use crate::solver::model::{REACH, SKIN, STALE_DRIFT, TANGLED};
use crate::solver::particles::{Motion, Particles, TILE};
use glam::Vec2;

/// A new or vacated slot spoils the order as much as this many new rings.
const EDIT_DISORDER: usize = 48;

impl Engine {
    pub fn mark_edited(&mut self, slot: u32) {
        self.edited.insert(slot);
        self.core.sleep.wake(slot);
    }

    /// Stops the particles of the tiles that have just fallen asleep.
    pub fn halt_sleepers(&mut self) {
        let tiles = self.core.particles.motions.chunks_mut(TILE).zip(self.core.sleep.reposes());
        for (tile, (motions, _)) in tiles.enumerate().filter(|(tile, (_, repose))| {
            repose.is_asleep && self.is_awake.get(*tile) != Some(&false)
        }) {
            for (slot, motion) in
                (tile * TILE..).zip(motions).filter(|(_, motion)| motion.velocity != Vec2::ZERO)
            {
                motion.velocity = Vec2::ZERO;
                self.edited.insert(slot as u32);
            }
        }
    }

    /// Adds a particle, which [`link`](Self::link) must then put in the graph.
    pub fn push(&mut self, motion: Motion, material: u32, inverse_mass: f32) -> u32 {
        self.mesh.push_point(exact(motion.position));
        self.core.particles.push(motion, material, inverse_mass)
    }

    pub fn link(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        self.upkeep.insert(&mut self.mesh, slots);
        slots.iter().for_each(|&slot| self.make_room(slot));
        self.note_edits(slots);
    }

    pub fn remove(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        slots.iter().for_each(|&slot| self.wake_ring(slot));
        self.upkeep.remove(&mut self.mesh, slots);
        for &slot in slots {
            self.core.particles.vacate(slot, |partner| _ = self.edited.insert(partner));
        }
        self.note_edits(slots);
    }

    /// Moves a particle at once, breaking its bonds.
    pub fn place(&mut self, slot: u32, position: Vec2) {
        self.wake_ring(slot);
        self.upkeep.remove(&mut self.mesh, &[slot]);
        self.core.particles.unbond(slot, |partner| _ = self.edited.insert(partner));
        self.core.particles.motions[slot as usize].position = position;
        self.mesh.points[slot as usize] = exact(position);
        self.link(&[slot]);
    }

    pub fn set_velocity(&mut self, slot: u32, velocity: Vec2) {
        let motion = &mut self.core.particles.motions[slot as usize];
        let change = velocity.distance(std::mem::replace(&mut motion.velocity, velocity));
        self.mark_edited(slot);
        self.mesh.ring(slot, &mut self.ring);
        self.hurry_for_ring(slot, change);
    }

    /// Has a particle keep its velocity whatever pushes it, or frees it.
    pub fn hold(&mut self, slot: u32, is_held: bool) {
        let inverse_mass = &mut self.core.particles.cells[slot as usize].inverse_mass;
        *inverse_mass = if is_held { -inverse_mass.abs() } else { inverse_mass.abs() };
        self.mark_edited(slot);
    }

    /// Has two unbonded particles change places.
    pub fn trade(&mut self, a: u32, b: u32) {
        let Particles { motions, cells, stresses, materials, .. } = &mut self.core.particles;
        let (at_a, at_b) = (a as usize, b as usize);
        (motions[at_a].velocity, motions[at_b].velocity) =
            (motions[at_b].velocity, motions[at_a].velocity);
        (cells[at_a].inverse_mass, cells[at_b].inverse_mass) =
            (cells[at_b].inverse_mass, cells[at_a].inverse_mass);
        if !stresses.is_empty() {
            stresses.swap(at_a, at_b);
        }
        materials.swap(at_a, at_b);
        self.mark_edited(a);
        self.mark_edited(b);
    }

    /// Wakes the neighbours that a particle is about to leave.
    fn wake_ring(&mut self, slot: u32) {
        self.mesh.ring(slot, &mut self.ring);
        let Core { particles, sleep, .. } = &mut self.core;
        let touches = |other: &&u32| {
            **other != GHOST
                && particles.position(**other).distance(particles.position(slot)) < REACH
        };
        self.ring.iter().filter(touches).for_each(|&other| sleep.wake(other));
    }

    fn note_edits(&mut self, slots: &[u32]) {
        slots.iter().for_each(|&slot| self.mark_edited(slot));
        self.core.sleep.fit(&self.core.particles);
        self.core.disorder += EDIT_DISORDER * slots.len();
        self.index.take();
    }

    /// Has a particle accept the room that it finds, instead of pushing for its full area at once.
    pub fn settle(&mut self, slot: u32) {
        let cell = &mut self.core.particles.cells[slot as usize];
        cell.rest_area = -cell.rest_area.abs();
        self.mark_edited(slot);
    }

    /// Settles a particle that has just appeared, and the neighbours that it crowds.
    fn make_room(&mut self, slot: u32) {
        self.settle(slot);
        self.mesh.ring(slot, &mut self.ring);
        let Motion { position, velocity } = self.core.particles.motions[slot as usize];
        for at in 0..self.ring.len() {
            let other = self.ring[at];
            if other == GHOST {
                continue;
            }
            let distance = self.core.particles.position(other).distance(position);
            self.core.is_tangled |= distance < TANGLED;
            if distance < REACH {
                self.settle(other);
            }
        }
        self.hurry_for_ring(slot, velocity.length());
    }

    /// Raises the urgency for a slot that the solver has not yet measured, whose ring is in
    /// `self.ring` and which may be about to hit a boundary at `speed`.
    fn hurry_for_ring(&mut self, slot: u32, speed: f32) {
        let motions = &self.core.particles.motions;
        let own = motions[slot as usize];
        let pairs = self.ring.iter().filter(|&&other| other != GHOST).map(|&other| {
            let Motion { position, velocity } = motions[other as usize];
            velocity.distance(own.velocity)
                / ((position.distance(own.position) - REACH).max(0.0) + STALE_DRIFT)
        });
        self.core.urgency =
            pairs.fold(self.core.urgency.max(speed / (2.0 * STALE_DRIFT)), f32::max);
    }

    /// Parts particles at exactly the same point, which no force could, by less than the skin.
    pub fn part_duplicates(&mut self) {
        if self.mesh.duplicates.is_empty() || !self.is_whole {
            return;
        }
        let slots: Vec<u32> = self.mesh.duplicates.iter().map(|(slot, _)| slot).collect();
        self.upkeep.remove(&mut self.mesh, &slots);
        for (rank, &slot) in slots.iter().enumerate() {
            // A sunflower spiral spreads any number of them evenly.
            let radius = 0.4 * SKIN * ((rank + 1) as f32 / slots.len() as f32).sqrt();
            let position = &mut self.core.particles.motions[slot as usize].position;
            let radius = radius.max(4.0 * f32::EPSILON * position.abs().max_element());
            *position += radius * Vec2::from_angle(2.399_963 * rank as f32);
            self.mesh.points[slot as usize] = exact(*position);
        }
        self.link(&slots);
    }
}
