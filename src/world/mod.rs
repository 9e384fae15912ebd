//! The API that a game sees: one [`World`] of particles, materials and bodies.

mod audit;
mod backend;
mod batching;
mod body;
mod body_api;
mod body_def;
mod bonds;
mod creaming;
mod def;
mod engine;
mod fill;
mod flows;
#[cfg(feature = "gpu")]
mod gpu_buffers;
mod graph_queries;
mod ids;
mod lattice;
mod load;
mod material;
mod material_api;
mod matter;
mod mixing;
mod navigation;
mod pacing;
mod particle;
mod queries;
mod regions;
mod rest;
mod rigid;
mod ring_feed;
mod roster;
mod sleep;
mod snapshot;
mod spatial;
mod spawn;
mod stage;
mod stats;
mod step;
mod track;
mod units;

pub use crate::solver::GpuStats;
pub use backend::Backend;
pub use body::{Body, BodyKind};
pub use body_def::BodyDef;
pub use def::WorldDef;
pub use flows::Emitter;
#[cfg(feature = "gpu")]
pub use gpu_buffers::GpuBuffers;
pub(crate) use ids::MAX_ITEMS;
pub use ids::{BodyId, DrainId, EmitterId, GroupId, MaterialId, ParticleId, RegionId};
pub use material::{Colour, Material, MaterialKind};
pub use matter::Matter;
pub use navigation::WorldLevel;
pub use particle::Particle;
pub use queries::RayHit;
pub use regions::{Crossing, RegionEvent};
pub use stats::Stats;
pub use track::Track;

use crate::Error;
use crate::geometry::shape::Shape;
use crate::graph::Strategy;
use crate::graph::upkeep::Upkeep;
use glam::{DVec2, Vec2};
use ids::Registry;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A 2D world of liquids, solids, grains and rigid bodies.
///
/// Units are SI, y points up and angles are radians. Masses, forces and impulses are those of a
/// slab one metre deep, so a particle weighs density × spacing².
///
/// ```
/// use vorofluid::{Backend, MaterialId, Shape, World, WorldDef};
///
/// let tank = WorldDef::new(0.02).walls([0.0, 0.0], [2.0, 1.0]);
/// let mut world = World::new(tank, Backend::cpu())?;
/// world.fill(&Shape::rect([0.0, 0.0], [0.5, 0.8]), MaterialId::WATER)?;
/// for _ in 0..30 {
///     world.step(1.0 / 60.0)?;
/// }
/// assert!(world.positions().iter().any(|position| position.x > 1.5));
/// # Ok::<(), vorofluid::Error>(())
/// ```
pub struct World {
    state: State,
    engine: engine::Engine,
    stage: stage::Stage,
    /// The number of particles of each material.
    population: Vec<usize>,
    events: Vec<RegionEvent>,
    scratch: step::Scratch,
}

/// All of a world but its particles' motion and the graph. Field names are the snapshot format.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct State {
    def: WorldDef,
    units: units::Units,
    time: f64,
    pacing: pacing::Pacing,
    materials: Vec<Material>,
    roster: roster::Roster,
    /// The number of particles in each group.
    groups: Registry<GroupId, usize>,
    /// Those filled since the last step, in order.
    new_groups: Vec<GroupId>,
    bodies: Registry<BodyId, Body>,
    emitters: Registry<EmitterId, flows::Nozzle>,
    drains: Registry<DrainId, Shape>,
    regions: Registry<RegionId, regions::Region>,
    /// Accelerations in m/s² for the next step.
    forces: BTreeMap<ParticleId, Vec2>,
    /// No particle's lifetime ends before this.
    next_expiry: f64,
}

impl World {
    /// An empty world, with water as its one material.
    pub fn new(def: WorldDef, backend: Backend) -> Result<Self, Error> {
        let def = def.validated()?;
        let state = State {
            units: units::Units { spacing: def.spacing.into(), origin: DVec2::ZERO },
            def,
            time: 0.0,
            pacing: pacing::Pacing::default(),
            materials: vec![Material::liquid("water")],
            roster: roster::Roster::default(),
            groups: Registry::default(),
            new_groups: Vec::new(),
            bodies: Registry::default(),
            emitters: Registry::default(),
            drains: Registry::default(),
            regions: Registry::default(),
            forces: BTreeMap::new(),
            next_expiry: f64::INFINITY,
        };
        let engine = engine::Engine::new(
            engine::Core::default(),
            None,
            state.def.strategy,
            backend.start()?,
        );
        Ok(Self::assemble(state, engine))
    }

    fn assemble(state: State, engine: engine::Engine) -> Self {
        let mut population = vec![0; state.materials.len()];
        state
            .roster
            .derived
            .materials
            .iter()
            .for_each(|material| population[material.index()] += 1);
        let mut world = Self {
            state,
            engine,
            stage: Default::default(),
            population,
            events: Vec::new(),
            scratch: Default::default(),
        };
        world.restage();
        world
    }

    /// Moves the simulation to another back end, from the state it has reached. This is also the
    /// way on after a GPU is lost.
    pub fn set_backend(&mut self, backend: Backend) -> Result<(), Error> {
        self.engine.backend = backend.start()?;
        self.engine.reload();
        Ok(())
    }

    /// Whether the solver runs in compute shaders.
    pub fn is_on_gpu(&self) -> bool {
        self.engine.backend.is_gpu
    }

    /// The GPU's name, marked if it is a software one, or the CPU's instruction set and threads.
    pub fn adapter(&self) -> &str {
        &self.engine.backend.adapter
    }

    /// Seconds simulated.
    pub fn time(&self) -> f64 {
        self.state.time
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        Stats { gpu: self.engine.backend.solver.gpu_stats(), ..self.engine.stats }
    }

    /// In metres: a particle stands for spacing² of area.
    pub fn spacing(&self) -> f32 {
        self.state.def.spacing
    }

    /// The lowest and highest corner of the walls, in metres, if the world is closed.
    pub fn walls(&self) -> Option<(Vec2, Vec2)> {
        self.state.def.walls
    }

    /// Whether viscous liquids, grains and bodies slide freely along the walls.
    pub fn walls_slip(&self) -> bool {
        self.state.def.slip
    }

    /// How far liquid may shrink at the scene's deepest: 0.02 by default.
    pub fn compression(&self) -> f32 {
        self.state.def.compression
    }

    /// The cap on the number of particles.
    pub fn max_particles(&self) -> usize {
        self.state.def.max_particles
    }

    /// In m/s².
    pub fn gravity(&self) -> Vec2 {
        self.state.def.gravity
    }

    /// Changes gravity, in m/s².
    pub fn set_gravity(&mut self, gravity: impl Into<Vec2>) -> Result<(), Error> {
        let gravity = self.state.units.check_acceleration("gravity", gravity.into())?;
        if std::mem::replace(&mut self.state.def.gravity, gravity) != gravity {
            self.wake_all();
        }
        Ok(())
    }

    /// How the neighbour graph is kept up to date.
    pub fn strategy(&self) -> Strategy {
        self.state.def.strategy
    }

    /// Changes how the neighbour graph is kept up to date.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.state.def.strategy = strategy;
        self.engine.upkeep = Upkeep::new(&self.engine.mesh, strategy);
    }

    fn gravity_in(&self) -> Vec2 {
        self.state.units.vector_in(self.state.def.gravity)
    }

    fn walls_in(&self) -> Option<(Vec2, Vec2)> {
        let convert = |corner: Vec2| self.state.units.point_in(corner.as_dvec2()).as_vec2();
        self.state.def.walls.map(|(low, high)| (convert(low), convert(high)))
    }

    /// Moves the solver's origin by `shift` metres. The particles have moved with it already.
    fn move_origin(&mut self, shift: DVec2) {
        if shift != DVec2::ZERO {
            self.state.units.origin += shift;
            self.wake_all();
            self.restage();
        }
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("World");
        fields
            .field("time", &self.time())
            .field("particles", &self.len())
            .field("adapter", &self.adapter());
        fields.finish_non_exhaustive()
    }
}
