//! Adding, moving and removing bodies.

use super::world::World;
use crate::Error;
use crate::world::bodies::{Body, BodyDef};
use crate::world::ids::{BodyId, MaterialId};
use glam::Vec2;

impl World {
    /// Adds an obstacle or a rigid body. The particles that it covers are removed.
    pub fn add_body(&mut self, def: BodyDef) -> Result<BodyId, Error> {
        let id = self.bodies.add(def, self.domain.units(), self.time)?;
        self.editor().make_way_for(id)?;
        Ok(id)
    }

    /// Has `add_all` add bodies to a world with no particles yet, through the function that it is
    /// given. Adding them one by one would rebuild the boundary each time.
    pub(crate) fn add_first_bodies<T>(
        &mut self,
        add_all: impl FnOnce(&mut dyn FnMut(BodyDef) -> Result<BodyId, Error>) -> T,
    ) -> T {
        debug_assert!(self.is_empty());
        let outcome = add_all(&mut |def| self.bodies.add(def, self.domain.units(), self.time));
        self.bodies.rebuild_boundary();
        outcome
    }

    /// Removes an obstacle or a rigid body, with its joints.
    pub fn remove_body(&mut self, id: BodyId) -> Result<(), Error> {
        self.editor().wake_around(id)?;
        self.bodies.remove(id)?;
        self.bodies.rebuild_boundary();
        Ok(())
    }

    /// A body's state.
    pub fn body(&self, id: BodyId) -> Result<&Body, Error> {
        self.bodies.get(id)
    }

    /// Every obstacle and rigid body, oldest first.
    pub fn bodies(&self) -> impl Iterator<Item = (BodyId, &Body)> {
        self.bodies.iter()
    }

    /// The oldest body with this [name](BodyDef::name), in any letter case.
    pub fn find_body(&self, name: &str) -> Option<BodyId> {
        let name = name.trim().to_lowercase();
        let is_it = |body: &Body| body.name().is_some_and(|own| own.trim().to_lowercase() == name);
        self.bodies().find(|(_, body)| is_it(body)).map(|(id, _)| id)
    }

    /// Changes a body's [`layer`](BodyDef::layer) and those that it [`passes`](BodyDef::passes).
    /// The particles that it covers and now stops are removed.
    pub fn set_body_layers(&mut self, id: BodyId, layer: u8, passes: &[u8]) -> Result<(), Error> {
        self.bodies.set_layers(id, layer, passes)?;
        self.editor().make_way_for(id)
    }

    /// Changes a body's [`contact_angle`](BodyDef::contact_angle).
    pub fn set_contact_angle(&mut self, id: BodyId, contact_angle: f32) -> Result<(), Error> {
        self.bodies.set_contact_angle(id, contact_angle)?;
        self.bodies.rebuild_boundary();
        self.editor().wake_around(id)
    }

    /// Whether a particle of `material` may be put at `position`, in metres.
    pub(crate) fn is_free_for(&self, position: Vec2, material: MaterialId) -> bool {
        let layers = self.particles.materials().layers(material);
        self.bodies.check_free(position, layers, &self.domain).is_ok()
    }

    /// The settings that would add each body as it is now, bar those that have left the range.
    pub(crate) fn body_defs(&self) -> impl Iterator<Item = (BodyId, BodyDef)> {
        self.bodies.defs(self.domain.units(), self.time)
    }

    /// Sweeps a kinematic body's centre to `position`, in metres, and turns it to `angle` the
    /// short way round, over the next step. It pushes aside what is in its way, leaves any track,
    /// and then rests. A step too short to get there at 10⁷ spacings a second is an error.
    ///
    /// This is the way to hand in poses from another physics engine; read
    /// [`Body::impulse`] back after the step.
    pub fn move_body(
        &mut self,
        id: BodyId,
        position: impl Into<Vec2>,
        angle: f32,
    ) -> Result<(), Error> {
        self.bodies.set_target(id, position.into(), angle, self.domain.units())
    }

    /// Puts any body's centre at `position`, in metres, and turns it to `angle`, at once. It
    /// keeps its velocity, unless that came from a track, which it leaves. The particles that it
    /// now covers are removed, and its joints draw it back.
    pub fn place_body(
        &mut self,
        id: BodyId,
        position: impl Into<Vec2>,
        angle: f32,
    ) -> Result<(), Error> {
        let left = self.bodies.get(id)?.bounds_in(self.domain.units());
        self.bodies.place(id, position.into(), angle, self.domain.units())?;
        self.editor().wake_within(left);
        self.editor().make_way_for(id)
    }

    /// Sets the velocity, in m/s, and the spin, in radians a second, of a body that is not fixed.
    /// It leaves any track.
    pub fn set_body_velocity(
        &mut self,
        id: BodyId,
        velocity: impl Into<Vec2>,
        spin: f32,
    ) -> Result<(), Error> {
        self.bodies.set_velocity(id, velocity.into(), spin, self.domain.units())
    }

    /// Gives a dynamic body an impulse, in N·s, at `point`, in metres. For a force, give it
    /// force × dt before each step.
    pub fn apply_body_impulse(
        &mut self,
        id: BodyId,
        impulse: impl Into<Vec2>,
        point: impl Into<Vec2>,
    ) -> Result<(), Error> {
        self.bodies.apply_impulse(id, impulse.into(), point.into(), self.domain.units())
    }
}
