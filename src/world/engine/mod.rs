//! The particles with their graph and solver, in slots and solver units.

mod cycle;
mod edits;
mod sorting;
mod standby;

use super::backend::Running;
use super::ring_feed::RingFeed;
use super::sleep::Sleep;
use super::spatial::SpatialIndex;
use super::stats::Stats;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::graph::Strategy;
use crate::graph::upkeep::Upkeep;
use crate::solver::Outcome;
use crate::solver::particles::Particles;
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;

/// The part of the engine that a snapshot keeps.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Core {
    pub particles: Particles,
    /// The reciprocal of the time for which the rings hold.
    pub urgency: f32,
    /// Whether a particle has just been put almost on another, which the solver has yet to see.
    pub is_tangled: bool,
    /// How much has changed since the slots were sorted.
    disorder: usize,
    pub sleep: Sleep,
}

pub(super) struct Engine {
    pub core: Core,
    /// A slot's vertex has the same number, and whenever the host is whole, the same position.
    pub mesh: Mesh,
    pub upkeep: Upkeep,
    pub backend: Running,
    pub stats: Stats,
    feed: RingFeed,
    /// Slots that the host has changed since the solver saw them.
    edited: Marks,
    is_loaded: bool,
    /// Whether the host has all of the solver's state, and the mesh is not ahead of it.
    is_whole: bool,
    /// Whether the solver is a batch ahead of the host.
    is_ahead: bool,
    index: OnceLock<SpatialIndex>,
    ring: Vec<u32>,
    outcome: Outcome,
    /// For each tile, in the last batch.
    is_awake: Vec<bool>,
}

/// An `f32` is always in the predicates' range; adding zero makes −0 equal 0 in their order.
fn exact(position: Vec2) -> DVec2 {
    position.as_dvec2() + 0.0
}

impl Engine {
    /// Triangulates the particles, unless `mesh` is already a valid triangulation of them.
    pub fn new(mut core: Core, mesh: Option<Mesh>, strategy: Strategy, backend: Running) -> Self {
        core.sleep.fit(&core.particles);
        let particles = &core.particles;
        let points: Vec<DVec2> =
            (0..particles.used as u32).map(|slot| exact(particles.position(slot))).collect();
        let fits = |mesh: &Mesh| {
            mesh.points.len() == points.len()
                && particles.occupied().all(|slot| mesh.point(slot) == points[slot as usize])
                && mesh.is_well_formed()
                && mesh.validate(|slot| particles.is_occupied(slot)).is_ok()
        };
        let mesh = mesh.filter(fits).unwrap_or_else(|| {
            let mut mesh = Mesh::default();
            mesh.points = points;
            mesh.build(&mut particles.occupied().collect::<Vec<_>>());
            mesh
        });
        Self {
            upkeep: Upkeep::new(&mesh, strategy),
            core,
            mesh,
            backend,
            stats: Stats::default(),
            feed: RingFeed::default(),
            edited: Marks::default(),
            is_loaded: false,
            is_whole: true,
            is_ahead: false,
            index: OnceLock::new(),
            ring: Vec::new(),
            outcome: Outcome::default(),
            is_awake: Vec::new(),
        }
    }

    pub fn index(&self) -> &SpatialIndex {
        self.index.get_or_init(|| SpatialIndex::new(&self.core.particles))
    }

    /// Has the solver take everything afresh, after a change to all particles or to the solver.
    pub fn reload(&mut self) {
        self.is_loaded = false;
        self.is_whole = true;
    }

    pub fn is_whole(&self) -> bool {
        self.is_whole
    }
}
