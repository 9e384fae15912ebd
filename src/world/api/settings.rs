//! A world's settings, back end and counters.

use super::world::World;
use crate::Error;
use crate::graph::Strategy;
use crate::world::engine::{Backend, Stats};
use crate::world::time_step::Warning;
use glam::Vec2;

impl World {
    /// Moves the simulation to another back end, from the state it has reached. This is also the
    /// way on after a GPU is lost.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.engine.set_backend(&backend)?;
        #[cfg(feature = "gpu")]
        {
            self.slot_list = Default::default();
        }
        Ok(())
    }

    /// Whether the solver runs in compute shaders.
    pub fn is_on_gpu(&self) -> bool {
        self.engine.backend().is_gpu
    }

    /// The GPU's name, marked if it is a software one, or the CPU's instruction set and threads.
    pub fn adapter(&self) -> &str {
        &self.engine.backend().adapter
    }

    /// Seconds simulated.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The limits that now make the world differ from what it was given. Usually there are none.
    pub fn warnings(&self) -> Vec<Warning> {
        self.load_sources().warnings()
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        self.engine.stats()
    }

    /// In metres: a particle stands for spacing² of area.
    pub fn spacing(&self) -> f32 {
        self.domain.def().spacing
    }

    /// The lowest and highest corner of the walls, in metres, if the world is closed.
    pub fn walls(&self) -> Option<(Vec2, Vec2)> {
        self.domain.def().walls
    }

    /// Whether viscous liquids, grains and bodies slide freely along the walls.
    pub fn walls_slip(&self) -> bool {
        self.domain.def().slip
    }

    /// See [`WorldDef::wall_friction`](crate::WorldDef::wall_friction).
    pub fn wall_friction(&self) -> f32 {
        self.domain.def().wall_friction
    }

    /// See [`WorldDef::wall_restitution`](crate::WorldDef::wall_restitution).
    pub fn wall_restitution(&self) -> f32 {
        self.domain.def().wall_restitution
    }

    /// See [`WorldDef::wall_contact_angle`](crate::WorldDef::wall_contact_angle).
    pub fn wall_contact_angle(&self) -> f32 {
        self.domain.def().wall_contact_angle
    }

    /// How far liquid may shrink at an island's deepest: 0.02 by default.
    pub fn compression(&self) -> f32 {
        self.domain.def().compression
    }

    /// The cap on the number of particles.
    pub fn max_particles(&self) -> usize {
        self.domain.def().max_particles
    }

    /// In m/s².
    pub fn gravity(&self) -> Vec2 {
        self.domain.def().gravity
    }

    /// Changes gravity, in m/s².
    pub fn set_gravity(&mut self, gravity: impl Into<Vec2>) -> Result<(), Error> {
        if self.domain.set_gravity(gravity.into())? {
            self.bodies.follow_gravity();
            self.editor().wake_all();
        }
        Ok(())
    }

    /// How the neighbour graph is kept up to date.
    pub fn strategy(&self) -> Strategy {
        self.domain.def().strategy
    }

    /// Changes how the neighbour graph is kept up to date.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.domain.set_strategy(strategy);
        self.engine.set_strategy(strategy);
    }
}
