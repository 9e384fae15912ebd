//! The host's changes to particles, between batches.

use super::state::{Engine, exact};
use crate::Error;
use crate::delaunay::topology::GHOST;
use crate::solver::model::{MAX_BONDS, REACH, SKIN, STALE_DRIFT, TANGLED, TOUCHING};
use crate::solver::particles::{Motion, TILE};
use crate::world::bodies::Bodies;
use crate::world::bounds::Bounds;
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

    /// Wakes the particles in `bounds`.
    pub fn wake_within(&mut self, Bounds { low, high }: Bounds) {
        let Self { index, particles, sleep, .. } = self;
        index.within(particles, low, high).for_each(|slot| sleep.wake(slot));
    }

    pub fn wake(&mut self, slot: u32) {
        self.sleep.wake(slot);
    }

    /// Ends a tick of `span` seconds for the running tiles, which are not still if faster than
    /// `calm`.
    pub fn end_tick(&mut self, span: f32, calm: f32) {
        self.index.refresh(&self.particles, &self.running);
        for &tile in &self.running {
            self.sleep.time_stillness(tile as usize, &self.particles, span, calm);
        }
    }

    /// See [`TileSleep::renew`](super::tile_sleep::TileSleep::renew).
    pub fn renew_stillness(&mut self, tile: u32, seconds: f32) {
        self.sleep.renew(tile as usize, &self.particles, seconds);
    }

    /// Wakes or stops a tile.
    pub fn set_awake(&mut self, tile: u32, is_awake: bool) {
        let was_asleep = self.sleep.states()[tile as usize].is_asleep;
        self.sleep.set_awake(tile as usize, is_awake);
        if is_awake || was_asleep {
            return;
        }
        self.tiles[tile as usize].is_unpublished = true;
        self.rate_mut(tile).drift_rate = 0.0;
        for slot in self.slots_of(tile) {
            self.particles.motions[slot as usize].velocity = Vec2::ZERO;
            if let Some(bonds) = self.particles.bonds.get_mut(slot as usize) {
                bonds.vibration = Vec2::ZERO;
            }
            self.edited.insert(slot);
        }
    }

    /// Puts new or moved particles in the graph.
    pub fn link(&mut self, slots: &[u32], bodies: &Bodies) {
        if slots.is_empty() {
            return;
        }
        self.upkeep.insert(&mut self.mesh, slots);
        slots.iter().for_each(|&slot| self.join_ring(slot, bodies));
        self.note_edits(slots);
    }

    pub fn remove(&mut self, slots: &[u32], bodies: &Bodies) {
        if slots.is_empty() {
            return;
        }
        slots.iter().for_each(|&slot| self.wake_ring(slot, bodies));
        self.upkeep.remove(&mut self.mesh, slots);
        for &slot in slots {
            self.particles.vacate(slot, |partner| _ = self.edited.insert(partner));
            self.tiles[slot as usize / TILE].count -= 1;
        }
        self.len -= slots.len();
        self.note_edits(slots);
    }

    /// Moves a particle at once, breaking its bonds.
    pub fn place(&mut self, slot: u32, position: Vec2, bodies: &Bodies) {
        self.wake_ring(slot, bodies);
        self.upkeep.remove(&mut self.mesh, &[slot]);
        self.particles.unbond(slot, |partner| _ = self.edited.insert(partner));
        self.particles.motions[slot as usize].position = position;
        self.mesh.points[slot as usize] = exact(position);
        // It may now be in another pack, which is only seen from a surface.
        let cell = &mut self.particles.cells[slot as usize];
        cell.set_mean_compression(cell.mean_compression, false);
        self.link(&[slot], bodies);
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

    pub fn set_compression(&mut self, slot: u32, compression: f32) {
        let cell = &mut self.particles.cells[slot as usize];
        cell.compression = compression;
        cell.set_mean_compression(compression, true);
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

    /// Wakes the neighbours that a particle touches, and leaves its ring in `self.ring`.
    fn wake_ring(&mut self, slot: u32, bodies: &Bodies) {
        self.mesh.ring(slot, &mut self.ring);
        let position = self.particles.position(slot);
        for &other in self.ring.iter().filter(|&&other| other != GHOST) {
            let theirs = self.particles.position(other);
            // Those of its own pack wake with it.
            if self.pack_of(other) != self.pack_of(slot)
                && theirs.distance(position) < REACH
                && !bodies.walls_off(position, theirs)
            {
                self.sleep.wake(other);
            }
        }
    }

    fn note_edits(&mut self, slots: &[u32]) {
        slots.iter().for_each(|&slot| self.mark_edited(slot));
        for own in slots.chunk_by(|&a, &b| Self::tile_of(a) == Self::tile_of(b)) {
            self.index.refresh(&self.particles, &[Self::tile_of(own[0])]);
        }
        self.disorder += EDIT_DISORDER * slots.len();
    }

    /// Wakes the neighbours that a particle has just appeared among, and shortens the next batch to
    /// suit.
    fn join_ring(&mut self, slot: u32, bodies: &Bodies) {
        self.wake_ring(slot, bodies);
        let Motion { position, velocity } = self.particles.motions[slot as usize];
        let mut others = self.ring.iter().filter(|&&other| other != GHOST);
        if others.any(|&other| self.particles.position(other).distance(position) < TANGLED) {
            self.rate_mut(Self::tile_of(slot)).is_tangled = true;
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
        let least = pairs.fold(speed / (2.0 * STALE_DRIFT), f32::max);
        let rate = self.rate_mut(Self::tile_of(slot));
        rate.drift_rate = rate.drift_rate.max(least);
    }

    /// Parts particles at exactly the same point, which no force could, by less than the skin.
    pub fn part_duplicates(&mut self, bodies: &Bodies) {
        if self.mesh.duplicates.is_empty() || !self.is_current {
            return;
        }
        let hidden = self.mesh.duplicates.iter().map(|(slot, _)| slot);
        let slots: Vec<u32> = hidden.filter(|&slot| self.is_running(slot)).collect();
        if slots.is_empty() {
            return;
        }
        self.upkeep.remove(&mut self.mesh, &slots);
        for (rank, &slot) in slots.iter().enumerate() {
            // A sunflower spiral spreads any number of them evenly.
            let radius = 0.4 * SKIN * ((rank + 1) as f32 / slots.len() as f32).sqrt();
            let position = &mut self.particles.motions[slot as usize].position;
            let radius = radius.max(4.0 * f32::EPSILON * position.abs().max_element());
            *position += radius * Vec2::from_angle(2.399_963 * rank as f32);
            self.mesh.points[slot as usize] = exact(*position);
        }
        self.link(&slots, bodies);
    }
}
