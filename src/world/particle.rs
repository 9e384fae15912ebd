//! Reading and changing particles.

use super::World;
use super::ids::{GroupId, MaterialId, ParticleId};
use super::material::{Colour, check_colour};
use crate::error::{Error, in_range};
use glam::Vec2;

/// A copy of one particle's state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// Its place in [`World::positions`] and the other lists, until a particle is removed.
    pub index: usize,
    /// In metres.
    pub position: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// In pascals, above the air's.
    pub pressure: f32,
    /// In kilograms: density × spacing².
    pub mass: f32,
    /// What it is made of.
    pub material: MaterialId,
    /// The fill it came from, if it came from one.
    pub group: Option<GroupId>,
    /// Its colour, after any mixing.
    pub colour: Colour,
    /// Its unbroken bonds: up to 6 in a solid, and otherwise 0.
    pub bonds: usize,
    /// Seconds it has left, usually infinity.
    pub lifetime: f32,
    /// Your own number.
    pub user_data: u64,
}

impl World {
    /// The number of particles.
    pub fn len(&self) -> usize {
        self.state.roster.records.len()
    }

    /// Whether there are no particles.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every particle's id. All the lists share this order: new particles join the end, and the
    /// last takes the place of one that is removed.
    pub fn ids(&self) -> &[ParticleId] {
        &self.state.roster.derived.ids
    }

    /// Every particle's position, in metres.
    pub fn positions(&self) -> &[Vec2] {
        &self.state.roster.derived.positions
    }

    /// Every particle's velocity, in m/s.
    pub fn velocities(&self) -> &[Vec2] {
        &self.state.roster.derived.velocities
    }

    /// Every particle's pressure, in pascals above the air's.
    pub fn pressures(&self) -> &[f32] {
        &self.state.roster.derived.pressures
    }

    /// Every particle's material.
    pub fn particle_materials(&self) -> &[MaterialId] {
        &self.state.roster.derived.materials
    }

    /// Every particle's colour.
    pub fn colours(&self) -> &[Colour] {
        &self.state.roster.colours
    }

    /// One particle's state.
    pub fn particle(&self, id: ParticleId) -> Result<Particle, Error> {
        let index = self.state.roster.index(id)?;
        let (record, material) =
            (&self.state.roster.records[index], self.particle_materials()[index]);
        Ok(Particle {
            index,
            position: self.positions()[index],
            velocity: self.velocities()[index],
            pressure: self.pressures()[index],
            mass: self.state.materials[material.index()].density * self.spacing() * self.spacing(),
            material,
            group: record.group(),
            colour: self.colours()[index],
            bonds: self.engine.core.particles.bonds_of(record.slot as usize).intact().count(),
            lifetime: (record.expiry - self.state.time) as f32,
            user_data: record.user_data,
        })
    }

    /// Moves a particle at once to `position`, in metres, breaking its bonds. Outside the walls
    /// or inside a body is an error.
    pub fn set_position(&mut self, id: ParticleId, position: impl Into<Vec2>) -> Result<(), Error> {
        let index = self.state.roster.index(id)?;
        let position = self.position_in(self.check_free(position.into())?);
        let slot = self.state.roster.records[index].slot;
        self.wake_bodies_beside(&[slot]);
        self.engine.place(slot, position);
        self.state.roster.refresh(index, &self.engine.core.particles, &self.state.units);
        Ok(())
    }

    /// Sets a particle's velocity, in m/s.
    pub fn set_velocity(&mut self, id: ParticleId, velocity: impl Into<Vec2>) -> Result<(), Error> {
        let (index, units) = (self.state.roster.index(id)?, self.state.units);
        let velocity = units.vector_in(units.check_velocity("velocity", velocity.into())?);
        self.engine.set_velocity(self.state.roster.records[index].slot, velocity);
        self.state.roster.refresh(index, &self.engine.core.particles, &units);
        Ok(())
    }

    /// Gives a particle an impulse, in N·s.
    pub fn apply_impulse(&mut self, id: ParticleId, impulse: impl Into<Vec2>) -> Result<(), Error> {
        let Particle { velocity, mass, .. } = self.particle(id)?;
        let change = self.state.units.check_velocity("impulse over mass", impulse.into() / mass)?;
        self.set_velocity(id, velocity + change)
    }

    /// Pushes a particle throughout the next step, with a force in newtons. Forces add up.
    pub fn apply_force(&mut self, id: ParticleId, force: impl Into<Vec2>) -> Result<(), Error> {
        let earlier = self.state.forces.get(&id).copied().unwrap_or_default();
        let total = earlier + force.into() / self.particle(id)?.mass;
        self.state
            .forces
            .insert(id, self.state.units.check_acceleration("force over mass", total)?);
        Ok(())
    }

    /// Sets a particle's colour.
    pub fn set_colour(&mut self, id: ParticleId, colour: Colour) -> Result<(), Error> {
        check_colour(colour)?;
        let index = self.state.roster.index(id)?;
        self.state.roster.colours[index] = colour;
        Ok(())
    }

    /// Has a particle removed `seconds` from now; infinity keeps it for ever.
    pub fn set_lifetime(&mut self, id: ParticleId, seconds: f32) -> Result<(), Error> {
        let (state, seconds) =
            (&mut self.state, in_range("lifetime", seconds, 0.0, f32::INFINITY)?);
        let (index, expiry) = (state.roster.index(id)?, state.time + f64::from(seconds));
        state.roster.records[index].expiry = expiry;
        state.next_expiry = state.next_expiry.min(expiry);
        Ok(())
    }

    /// Sets the number kept with a particle for your own use.
    pub fn set_user_data(&mut self, id: ParticleId, user_data: u64) -> Result<(), Error> {
        let index = self.state.roster.index(id)?;
        self.state.roster.records[index].user_data = user_data;
        Ok(())
    }

    /// Turns `span` seconds of the caller's forces into velocity.
    pub(super) fn apply_forces(&mut self, span: f32) {
        for (&id, &acceleration) in &self.state.forces {
            if let Ok(slot) = self.state.roster.slot(id) {
                let velocity = self.engine.core.particles.motions[slot as usize].velocity;
                self.engine
                    .set_velocity(slot, velocity + self.state.units.vector_in(acceleration) * span);
            }
        }
    }
}
