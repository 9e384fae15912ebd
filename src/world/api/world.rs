//! The parts that a world is made of.

use crate::Error;
use crate::solver::fields::FieldNode;
use crate::solver::particles::Particles;
use crate::world::bodies::Bodies;
use crate::world::domain::{Domain, WorldDef};
use crate::world::engine::{Backend, Engine};
use crate::world::foam::Foam;
use crate::world::ids::Registry;
use crate::world::islands::Islands;
use crate::world::particles::{Editor, ParticleSet};
use crate::world::queries::{BondWatch, Query, Regions};
use crate::world::sources::Sources;
use crate::world::time_step::{LoadSources, TimeStep};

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
    pub(super) domain: Domain,
    /// Seconds simulated.
    pub(super) time: f64,
    pub(super) bodies: Bodies,
    pub(super) engine: Engine,
    pub(super) particles: ParticleSet,
    pub(super) sources: Sources,
    pub(super) regions: Regions,
    pub(super) bond_watch: BondWatch,
    pub(super) foam: Foam,
    pub(super) islands: Islands,
    /// Scratch space for the tiles of the island that is running.
    pub(super) own_tiles: Vec<u32>,
    /// Likewise for the fields that may reach it.
    pub(super) own_fields: Vec<FieldNode>,
    pub(super) time_step: TimeStep,
    /// The time at which the bodies' last plan began, to go back to if a GPU never finishes it.
    pub(super) batch_start: f64,
    #[cfg(feature = "gpu")]
    pub(super) slot_list: SlotList,
}

/// The particles' slots as a list on the caller's device, which is uploaded only when it changes.
#[cfg(feature = "gpu")]
#[derive(Default)]
pub(super) struct SlotList {
    pub buffer: Option<wgpu::Buffer>,
    pub uploaded: Vec<u32>,
}

impl World {
    /// An empty world, with water as its one material.
    pub fn new(def: WorldDef, backend: Backend) -> Result<Self, Error> {
        let domain = Domain::new(def)?;
        let engine = Engine::new(Particles::default(), None, domain.def().strategy, &backend)?;
        Ok(Self::around(domain, engine))
    }

    /// A world with all its other parts empty.
    pub(super) fn around(domain: Domain, engine: Engine) -> Self {
        Self {
            bodies: Bodies::new(Registry::default(), domain.units()),
            domain,
            time: 0.0,
            engine,
            particles: ParticleSet::new(),
            sources: Sources::default(),
            regions: Regions::default(),
            bond_watch: BondWatch::default(),
            foam: Foam::default(),
            islands: Islands::default(),
            own_tiles: Vec::new(),
            own_fields: Vec::new(),
            time_step: TimeStep::default(),
            batch_start: 0.0,
            #[cfg(feature = "gpu")]
            slot_list: SlotList::default(),
        }
    }

    pub(super) fn editor(&mut self) -> Editor<'_> {
        self.sources_and_editor().1
    }

    pub(super) fn sources_and_editor(&mut self) -> (&mut Sources, Editor<'_>) {
        let Self { sources, particles, engine, bodies, domain, time, .. } = self;
        (sources, Editor { particles, engine, bodies, domain, now: *time })
    }

    pub(super) fn query(&self) -> Query<'_> {
        Query {
            table: self.particles.table(),
            engine: &self.engine,
            bodies: &self.bodies,
            domain: &self.domain,
        }
    }

    pub(super) fn time_step_and_load(&mut self) -> (&mut TimeStep, LoadSources<'_>) {
        let Self { time_step, particles, engine, bodies, sources, domain, time, .. } = self;
        (time_step, LoadSources { particles, engine, bodies, sources, domain, now: *time })
    }

    pub(super) fn load_sources(&self) -> LoadSources<'_> {
        let Self { particles, engine, bodies, sources, domain, time, .. } = self;
        LoadSources { particles, engine, bodies, sources, domain, now: *time }
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut fields = formatter.debug_struct("World");
        fields
            .field("time", &self.time)
            .field("particles", &self.particles.len())
            .field("adapter", &self.engine.backend().adapter);
        fields.finish_non_exhaustive()
    }
}
