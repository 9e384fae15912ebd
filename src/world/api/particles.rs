//! Reading and changing particles.

use super::world::World;
use crate::Error;
use crate::world::ids::{MaterialId, ParticleId};
use crate::world::particles::{Colour, Particle};
use glam::Vec2;

impl World {
    /// The number of particles.
    pub fn len(&self) -> usize {
        self.particles.len()
    }

    /// Whether there are no particles.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Every particle's id. All the lists share this order: new particles join the end, and the
    /// last takes the place of one that is removed.
    pub fn ids(&self) -> &[ParticleId] {
        &self.particles.table().derived().ids
    }

    /// Every particle's position, in metres.
    pub fn positions(&self) -> &[Vec2] {
        &self.particles.table().derived().positions
    }

    /// Every particle's velocity, in m/s.
    pub fn velocities(&self) -> &[Vec2] {
        &self.particles.table().derived().velocities
    }

    /// Every particle's pressure, in pascals above the air's. Suction is negative.
    pub fn pressures(&self) -> &[f32] {
        &self.particles.table().derived().pressures
    }

    /// Every particle's material.
    pub fn particle_materials(&self) -> &[MaterialId] {
        &self.particles.table().derived().materials
    }

    /// Every particle's colour.
    pub fn colours(&self) -> &[Colour] {
        self.particles.table().colours()
    }

    /// One particle's state.
    pub fn particle(&self, id: ParticleId) -> Result<Particle, Error> {
        self.particles.get(id, &self.engine, self.domain.units(), self.time)
    }

    /// Moves a particle at once to `position`, in metres, breaking its bonds. Outside the walls
    /// or inside a body is an error.
    pub fn set_position(&mut self, id: ParticleId, position: impl Into<Vec2>) -> Result<(), Error> {
        self.editor().set_position(id, position.into())
    }

    /// Sets a particle's velocity, in m/s.
    pub fn set_velocity(&mut self, id: ParticleId, velocity: impl Into<Vec2>) -> Result<(), Error> {
        self.editor().set_velocity(id, velocity.into())
    }

    /// Gives a particle an impulse, in N·s.
    pub fn apply_impulse(&mut self, id: ParticleId, impulse: impl Into<Vec2>) -> Result<(), Error> {
        let Particle { velocity, mass, .. } = self.particle(id)?;
        let change =
            self.domain.units().check_velocity("impulse over mass", impulse.into() / mass)?;
        self.set_velocity(id, velocity + change)
    }

    /// Pushes a particle throughout the next step, with a force in newtons. Forces add up.
    pub fn apply_force(&mut self, id: ParticleId, force: impl Into<Vec2>) -> Result<(), Error> {
        let acceleration = force.into() / self.particle(id)?.mass;
        self.particles.accelerate(id, acceleration, self.domain.units())
    }

    /// Sets a particle's colour.
    pub fn set_colour(&mut self, id: ParticleId, colour: Colour) -> Result<(), Error> {
        self.particles.set_colour(id, colour)
    }

    /// Has a particle removed `seconds` from now; infinity keeps it for ever.
    pub fn set_lifetime(&mut self, id: ParticleId, seconds: f32) -> Result<(), Error> {
        self.particles.set_lifetime(id, seconds, self.time)
    }

    /// Sets the number kept with a particle for your own use.
    pub fn set_user_data(&mut self, id: ParticleId, user_data: u64) -> Result<(), Error> {
        self.particles.set_user_data(id, user_data)
    }

    /// Breaks a particle's bonds, if it has any. Doing so along a line cuts a solid in two.
    pub fn break_bonds(&mut self, id: ParticleId) -> Result<(), Error> {
        self.engine.break_bonds(self.particles.table().slot(id)?);
        Ok(())
    }

    /// Joins two particles by a bond that rests at `length` metres.
    pub(crate) fn add_bond(
        &mut self,
        a: ParticleId,
        b: ParticleId,
        length: f32,
    ) -> Result<(), Error> {
        self.editor().add_bond(a, b, length)
    }

    /// The partners of the particle at `index` in the lists, each with a rest length in metres.
    pub(crate) fn bonds_at(&self, index: usize) -> impl Iterator<Item = (usize, f32)> + '_ {
        let (table, spacing) = (self.particles.table(), self.spacing());
        let bonds = self.engine.particles().bonds_of(table.records()[index].slot as usize);
        bonds.intact().map(move |(slot, length)| (table.index_of_slot(slot), length * spacing))
    }
}
