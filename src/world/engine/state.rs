//! What the engine holds, and what others may see of it.

use super::backend::{Backend, StartedBackend};
use super::checkpoint::Checkpoint;
use super::packs::PackedTile;
use super::ring_sync::RingSync;
use super::spatial::SpatialIndex;
use super::stats::Stats;
use super::tile_sleep::TileSleep;
use crate::Error;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::shape::Shape;
use crate::graph::upkeep::Upkeep;
use crate::graph::{Flagged, Role, Strategy};
use crate::solver::Outcome;
use crate::solver::constraints::Constraint;
use crate::solver::model::TOUCHING;
use crate::solver::particles::Particles;
use crate::world::bodies::Bodies;
use crate::world::domain::Units;
use crate::world::forest::Forest;
use glam::{DVec2, Vec2};

pub(crate) struct Engine {
    /// The host's copy, which a GPU's may be ahead of.
    pub(super) particles: Particles,
    /// The number of occupied slots.
    pub(super) len: usize,
    pub(super) tiles: Vec<PackedTile>,
    /// The tiles that batches step, as a list and as a flag for each tile.
    pub(super) running: Vec<u32>,
    pub(super) is_running: Vec<bool>,
    /// Whether an island is running, which new particles then belong to.
    pub(super) is_in_island: bool,
    /// The particles' substeps since the packs were last checked for parts.
    pub(super) work: u64,
    /// How much has changed since the slots were sorted, counted in new rings.
    pub(super) disorder: usize,
    pub(super) sleep: TileSleep,
    /// A slot's vertex has the same number, and while `is_current`, the same position.
    pub(super) mesh: Mesh,
    pub(super) upkeep: Upkeep,
    /// What the classifier found in the last batch.
    pub(super) flagged: Flagged,
    pub(super) backend: StartedBackend,
    pub(super) stats: Stats,
    pub(super) rings: RingSync,
    /// Slots that the host has changed since the solver saw them.
    pub(super) edited: BitMarks,
    /// Whether the solver has the particles at all.
    pub(super) is_loaded: bool,
    /// Whether the host's copy has all of the solver's state, and the mesh is not ahead of it.
    pub(super) is_current: bool,
    pub(super) checkpoint: Checkpoint,
    /// Whether a batch may block until the GPU is done, instead of yielding.
    pub may_block: bool,
    /// Within a tick it may be behind the running tiles.
    pub(super) index: SpatialIndex,
    /// Scratch space for the parts of the packs.
    pub(super) parts: Forest,
    /// Scratch space for one particle's neighbours.
    pub(super) ring: Vec<u32>,
    pub(super) outcome: Outcome,
    /// The slots of the solids that ran in the last batch.
    pub(super) solids: Vec<u32>,
    /// Those of a batch with no particles, which needs no solver.
    pub(super) constraints: Vec<Constraint>,
}

/// An `f32` is always in the predicates' range; adding zero makes −0 equal 0 in their order.
pub(super) fn exact(position: Vec2) -> DVec2 {
    position.as_dvec2() + 0.0
}

impl Engine {
    /// Triangulates the particles, unless `mesh` is already a valid triangulation of them.
    pub fn new(
        particles: Particles,
        mesh: Option<Mesh>,
        strategy: Strategy,
        backend: &Backend,
    ) -> Result<Self, Error> {
        let mut sleep = TileSleep::default();
        sleep.fit(&particles);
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
        let mut engine = Self {
            upkeep: Upkeep::for_solver(&mesh, strategy),
            particles,
            len: 0,
            tiles: Vec::new(),
            running: Vec::new(),
            is_running: Vec::new(),
            is_in_island: false,
            work: 0,
            disorder: 0,
            sleep,
            mesh,
            flagged: Flagged::default(),
            backend: backend.start()?,
            stats: Stats::default(),
            rings: RingSync::default(),
            edited: BitMarks::default(),
            is_loaded: false,
            is_current: true,
            checkpoint: Checkpoint::default(),
            may_block: true,
            index: SpatialIndex::default(),
            parts: Forest::default(),
            ring: Vec::new(),
            outcome: Outcome::default(),
            solids: Vec::new(),
            constraints: Vec::new(),
        };
        engine.fit_tiles(0);
        Ok(engine)
    }

    pub fn particles(&self) -> &Particles {
        &self.particles
    }

    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    pub fn tile_sleep(&self) -> &TileSleep {
        &self.sleep
    }

    pub fn backend(&self) -> &StartedBackend {
        &self.backend
    }

    pub fn stats(&self) -> Stats {
        Stats { gpu: self.backend.solver.gpu_stats(), ..self.stats }
    }

    /// The part that `slot` played in the graph's last update.
    pub fn role(&self, slot: u32) -> Option<Role> {
        self.upkeep.role(&self.mesh, slot)
    }

    pub fn set_backend(&mut self, backend: &Backend) -> Result<(), Error> {
        self.backend = backend.start()?;
        self.reload();
        Ok(())
    }

    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.upkeep = Upkeep::for_solver(&self.mesh, strategy);
    }

    /// Whether two linked slots are within reach, with no thin obstacle between them.
    pub fn are_touching(&self, a: u32, b: u32, bodies: &Bodies) -> bool {
        let [a, b] = [a, b].map(|slot| self.particles.position(slot));
        a.distance_squared(b) < TOUCHING * TOUCHING && !bodies.separates(a, b)
    }

    /// Sets `ring` to the neighbours that `slot` touches, counter-clockwise.
    pub fn touching_ring(&self, slot: u32, bodies: &Bodies, ring: &mut Vec<u32>) {
        self.mesh.ring(self.mesh.duplicates.host(slot).unwrap_or(slot), ring);
        ring.retain(|&other| other != GHOST && self.are_touching(slot, other, bodies));
    }

    pub fn index(&self) -> &SpatialIndex {
        &self.index
    }

    /// The slots whose particles are in `shape`, which is in metres.
    pub fn slots_in(&self, shape: &Shape, units: &Units) -> Vec<u32> {
        let particles = &self.particles;
        let (low, high) = shape.exact_bounds();
        let near = self.index().within(
            particles,
            units.point_in(low).as_vec2() - 0.5,
            units.point_in(high).as_vec2() + 0.5,
        );
        // Judge by the position that the caller is shown, rounding and all.
        near.filter(|&slot| shape.contains(units.point_out(particles.position(slot)).as_vec2()))
            .collect()
    }

    /// Has the solver take everything afresh, after a change to all particles or to the solver.
    pub(super) fn reload(&mut self) {
        self.is_loaded = false;
        self.is_current = true;
    }

    /// Counts `seconds` spent on finding the islands.
    pub fn count_bookkeeping(&mut self, seconds: f64) {
        self.stats.island_seconds += seconds;
    }
}
