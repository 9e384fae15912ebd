//! Adding and removing particles.

use super::world::World;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::ids::{GroupId, ParticleId};
use crate::world::particles::{Matter, Planner};
use glam::Vec2;

impl World {
    /// Fills `shape` with a hexagonal lattice of particles, one to each spacing² of area. What is
    /// outside the walls, or covered by bodies or other particles, is left out; if that is all of
    /// it, the group is stale from the start.
    ///
    /// The particles of a solid are bonded to one another.
    pub fn fill(&mut self, shape: &Shape, matter: impl Into<Matter>) -> Result<GroupId, Error> {
        self.editor().fill(shape, matter.into())
    }

    /// Adds a group of particles, each at a position in metres and with a velocity in m/s on top
    /// of its matter's. Lay them about 1.07 spacings apart, in a hexagonal lattice, for a calm
    /// start. A solid's particles are bonded to those within 1.25 spacings.
    ///
    /// A position outside the walls or inside a body is an error, and adds none of them.
    pub fn spawn_group(
        &mut self,
        particles: &[(Vec2, Vec2)],
        matter: impl Into<Matter>,
    ) -> Result<GroupId, Error> {
        self.editor().spawn_group(particles, matter.into())
    }

    /// Adds one particle at `position`, in metres, whatever other particles are there: a crowd
    /// spreads out gently. Outside the walls or inside a body is an error.
    pub fn spawn(
        &mut self,
        position: impl Into<Vec2>,
        matter: impl Into<Matter>,
    ) -> Result<ParticleId, Error> {
        self.editor().spawn(position.into(), matter.into())
    }

    /// Removes a particle. The last in the lists takes its place there.
    pub fn remove_particle(&mut self, id: ParticleId) -> Result<(), Error> {
        let slot = self.particles.table().slot(id)?;
        self.editor().remove_slots(&[slot]);
        Ok(())
    }

    /// Removes the particles in `shape`, and returns how many there were.
    pub fn remove_particles_in(&mut self, shape: &Shape) -> Result<usize, Error> {
        self.domain.units().check_area(shape)?;
        let slots = self.engine.slots_in(shape, self.domain.units());
        self.editor().remove_slots(&slots);
        Ok(slots.len())
    }

    /// Every group that has particles left, oldest first.
    pub fn groups(&self) -> impl Iterator<Item = GroupId> {
        self.particles.groups()
    }

    /// The particles left of a fill. It is an error once there are none.
    pub fn group(&self, id: GroupId) -> Result<Vec<ParticleId>, Error> {
        self.particles.members(id)
    }

    /// Removes the particles left of a fill.
    pub fn remove_group(&mut self, id: GroupId) -> Result<(), Error> {
        let slots = self.group(id)?.into_iter().map(|member| self.particles.table().slot(member));
        let slots = slots.collect::<Result<Vec<_>, _>>()?;
        self.editor().remove_slots(&slots);
        Ok(())
    }

    /// Whether a particle may be put at `position`, in metres: inside the walls and in no body.
    pub fn is_free(&self, position: impl Into<Vec2>) -> bool {
        self.bodies.check_free(position.into(), 0, &self.domain).is_ok()
    }

    /// Checks that `count` more particles fit under the cap.
    pub(crate) fn check_room(&self, count: u64) -> Result<(), Error> {
        self.domain.def().check_room(self.len(), count)
    }

    /// Refuses fills that cannot all fit under the cap, before the first is made. The error comes
    /// with the place of the fill that passes the cap. Any other fault is left for the fill itself.
    pub(crate) fn check_fills(&self, shapes: &[Shape]) -> Result<(), (usize, Error)> {
        Planner { domain: &self.domain, bodies: &self.bodies, present: self.len(), layers: 0 }
            .check_fills(shapes)
    }

    /// Checks that a position and a velocity are in the range of input.
    pub(crate) fn check_motion(&self, position: Vec2, velocity: Vec2) -> Result<(), Error> {
        self.domain.units().check_point("position", position)?;
        self.domain.units().check_velocity("velocity", velocity).map(drop)
    }
}
