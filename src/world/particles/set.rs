//! What a world knows of its particles beyond the solver's arrays.

use super::material::{Colour, Material, check_colour};
use super::materials::Materials;
use super::particle::Particle;
use super::table::ParticleTable;
use crate::error::{Error, in_range};
use crate::world::domain::Units;
use crate::world::engine::Engine;
use crate::world::ids::{GroupId, MaterialId, ParticleId, Registry};
use glam::Vec2;
use std::collections::BTreeMap;

pub(crate) struct ParticleSet {
    pub(super) materials: Materials,
    pub(super) table: ParticleTable,
    /// The number of particles in each group.
    pub(super) groups: Registry<GroupId, usize>,
    /// Those filled since the last step, in order.
    pub(super) new_groups: Vec<GroupId>,
    /// Accelerations in m/s² for the next step.
    pub(super) forces: BTreeMap<ParticleId, Vec2>,
    /// No particle's lifetime ends before this.
    pub(super) next_expiry: f64,
}

impl ParticleSet {
    pub fn new() -> Self {
        Self {
            materials: Materials::new(Material::liquid("water")),
            table: ParticleTable::default(),
            groups: Registry::default(),
            new_groups: Vec::new(),
            forces: BTreeMap::new(),
            next_expiry: f64::INFINITY,
        }
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn materials(&self) -> &Materials {
        &self.materials
    }

    pub fn table(&self) -> &ParticleTable {
        &self.table
    }

    pub fn add_material(&mut self, material: Material) -> Result<MaterialId, Error> {
        self.materials.add(material)
    }

    /// One particle's state at the time `now`.
    pub fn get(
        &self,
        id: ParticleId,
        engine: &Engine,
        units: &Units,
        now: f64,
    ) -> Result<Particle, Error> {
        let (index, derived) = (self.table.index(id)?, &self.table.derived);
        let (record, material) = (&self.table.records[index], derived.materials[index]);
        let spacing = units.spacing as f32;
        Ok(Particle {
            index,
            position: derived.positions[index],
            velocity: derived.velocities[index],
            pressure: derived.pressures[index],
            mass: self.materials.get(material)?.density * spacing * spacing,
            material,
            group: record.group(),
            colour: self.table.colours[index],
            bonds: engine.particles().bonds_of(record.slot as usize).intact().count(),
            lifetime: (record.expiry - now) as f32,
            user_data: record.user_data,
        })
    }

    pub fn set_colour(&mut self, id: ParticleId, colour: Colour) -> Result<(), Error> {
        check_colour(colour)?;
        let index = self.table.index(id)?;
        self.table.colours[index] = colour;
        Ok(())
    }

    pub fn set_lifetime(&mut self, id: ParticleId, seconds: f32, now: f64) -> Result<(), Error> {
        let expiry = now + f64::from(in_range("lifetime", seconds, 0.0, f32::INFINITY)?);
        let index = self.table.index(id)?;
        self.table.records[index].expiry = expiry;
        self.next_expiry = self.next_expiry.min(expiry);
        Ok(())
    }

    pub fn set_user_data(&mut self, id: ParticleId, user_data: u64) -> Result<(), Error> {
        let index = self.table.index(id)?;
        self.table.records[index].user_data = user_data;
        Ok(())
    }

    /// Adds to `slots` those whose lifetimes have ended by `now`. The caller must remove them.
    pub fn collect_expired(&mut self, now: f64, slots: &mut Vec<u32>) {
        if self.next_expiry <= now {
            self.next_expiry = f64::INFINITY;
            for record in &self.table.records {
                if record.expiry <= now {
                    slots.push(record.slot);
                } else {
                    self.next_expiry = self.next_expiry.min(record.expiry);
                }
            }
        }
    }

    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.groups.items.keys().copied()
    }

    pub fn members(&self, group: GroupId) -> Result<Vec<ParticleId>, Error> {
        self.groups.get(group)?;
        let all = self.table.records.iter().zip(&self.table.derived.ids);
        Ok(all.filter(|(record, _)| record.group() == Some(group)).map(|(_, &id)| id).collect())
    }

    /// Tells the engine, as a step begins, of the new groups of at least `least` particles, and
    /// wakes the particles that are being pushed.
    pub fn announce_changes(&mut self, engine: &mut Engine, least: usize, units: &Units) {
        self.accelerations(units).for_each(|(slot, _)| engine.wake(slot));
        self.new_groups.retain(|&group| self.groups.get(group).is_ok_and(|&count| count >= least));
        if !self.new_groups.is_empty() {
            let is_new = |group| self.new_groups.binary_search(&group).is_ok();
            let new = self.table.records.iter().filter(|record| record.group().is_some_and(is_new));
            new.for_each(|record| engine.mark_new(record.slot));
            self.new_groups.clear();
        }
    }

    /// Adds to a particle's acceleration, in m/s², throughout the next step.
    pub fn accelerate(
        &mut self,
        id: ParticleId,
        acceleration: Vec2,
        units: &Units,
    ) -> Result<(), Error> {
        let total = self.forces.get(&id).copied().unwrap_or_default() + acceleration;
        self.forces.insert(id, units.check_acceleration("force over mass", total)?);
        Ok(())
    }

    pub fn has_forces(&self) -> bool {
        !self.forces.is_empty()
    }

    /// The slots that the caller is pushing, with their accelerations in solver units.
    pub fn accelerations(&self, units: &Units) -> impl Iterator<Item = (u32, Vec2)> {
        let forces = self.forces.iter();
        forces.filter_map(|(&id, &own)| Some((self.table.slot(id).ok()?, units.vector_in(own))))
    }

    /// Turns `span` seconds of the caller's forces into velocity, for the particles that are running.
    pub fn apply_forces(&self, engine: &mut Engine, units: &Units, span: f32) {
        for (slot, acceleration) in self.accelerations(units) {
            if engine.is_running(slot) {
                let velocity = engine.particles().motions[slot as usize].velocity;
                engine.set_velocity(slot, velocity + acceleration * span);
            }
        }
    }

    pub fn clear_forces(&mut self) {
        self.forces.clear();
    }

    /// Copies the state of the particles that have moved out of the solver's arrays, for the caller
    /// to read.
    pub fn publish(&mut self, engine: &mut Engine, units: &Units) {
        let moved = || (0..).zip(engine.tiles()).filter(|(_, tile)| tile.is_unpublished);
        if 2 * moved().map(|(_, tile)| tile.count as usize).sum::<usize>() > self.len() {
            self.table.refresh_all(engine.particles(), units);
        } else {
            for (tile, _) in moved() {
                for slot in engine.occupied_in(&[tile]) {
                    self.table.refresh(self.table.index_of_slot(slot), engine.particles(), units);
                }
            }
        }
        engine.mark_published();
    }
}
