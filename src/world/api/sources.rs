//! Emitters and drains.

use super::world::World;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::ids::{DrainId, EmitterId};
use crate::world::sources::Emitter;

impl World {
    /// Adds an emitter. It pours nothing where it is blocked, or while the world is at its cap.
    pub fn add_emitter(&mut self, emitter: Emitter) -> Result<EmitterId, Error> {
        let (sources, mut editor) = self.sources_and_editor();
        sources.add_emitter(emitter, &mut editor)
    }

    /// An emitter's settings, with the time that it has left.
    pub fn emitter(&self, id: EmitterId) -> Result<&Emitter, Error> {
        self.sources.emitter(id)
    }

    /// Moves, turns or otherwise changes an emitter, with no break in its jet.
    pub fn set_emitter(&mut self, id: EmitterId, emitter: Emitter) -> Result<(), Error> {
        self.sources.set_emitter(id, emitter, self.particles.materials(), self.domain.units())
    }

    /// Removes an emitter. Its particles stay.
    pub fn remove_emitter(&mut self, id: EmitterId) -> Result<(), Error> {
        let (sources, mut editor) = self.sources_and_editor();
        sources.remove_emitter(id, &mut editor)
    }

    /// Every emitter, oldest first.
    pub fn emitters(&self) -> impl Iterator<Item = (EmitterId, &Emitter)> {
        self.sources.emitters()
    }

    /// Adds an area that removes the particles that enter it. It is checked at most once a
    /// substep, so make it a few spacings thick.
    pub fn add_drain(&mut self, shape: Shape) -> Result<DrainId, Error> {
        self.sources.add_drain(shape, self.domain.units())
    }

    /// A drain's area.
    pub fn drain(&self, id: DrainId) -> Result<&Shape, Error> {
        self.sources.drain(id)
    }

    /// Removes a drain.
    pub fn remove_drain(&mut self, id: DrainId) -> Result<(), Error> {
        self.sources.remove_drain(id)
    }

    /// Every drain, oldest first.
    pub fn drains(&self) -> impl Iterator<Item = (DrainId, &Shape)> {
        self.sources.drains()
    }
}
