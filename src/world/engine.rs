//! The loop between the solver and the graph, in slots and solver units.

use super::backend::Running;
use super::ring_feed::{RingFeed, Surroundings};
use super::sleep::Sleep;
use super::spatial::SpatialIndex;
use super::stats::Stats;
use crate::Error;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::hilbert;
use crate::graph::Strategy;
use crate::graph::upkeep::Upkeep;
use crate::solver::model::{REACH, SKIN, STALE_DRIFT};
use crate::solver::particles::{Motion, Particles, TILE};
use crate::solver::{Batch, Outcome};
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::sync::OnceLock;
use std::time::Instant;

/// The slots are sorted again once each has had, on average, this many new rings.
const RINGS_PER_SORT: usize = 8;
/// A new or vacated slot spoils the order as much as this many new rings.
const EDIT_DISORDER: usize = 48;
/// The origin follows the particles once their middle is this many spacings from it.
const MAX_OFFSET: f32 = 1024.0;

/// The part of the engine that a snapshot keeps.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Core {
    pub particles: Particles,
    /// The reciprocal of the time for which the rings hold.
    pub urgency: f32,
    /// How much has changed since the slots were sorted.
    disorder: usize,
    pub sleep: Sleep,
}

pub(super) struct Engine {
    pub core: Core,
    /// A slot's vertex has the same number, and between batches the same position.
    pub mesh: Mesh,
    pub upkeep: Upkeep,
    pub backend: Running,
    pub stats: Stats,
    feed: RingFeed,
    /// Slots that the host has changed since the solver saw them.
    edited: Marks,
    is_loaded: bool,
    /// Whether the host has all of the solver's state, not just the motions.
    is_whole: bool,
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

    pub fn mark_edited(&mut self, slot: u32) {
        self.edited.insert(slot);
        self.core.sleep.wake(slot);
    }

    /// Stops the particles of the tiles that have just fallen asleep.
    pub fn halt_sleepers(&mut self) {
        let tiles = self.core.particles.motions.chunks_mut(TILE).zip(self.core.sleep.reposes());
        for (tile, (motions, _)) in tiles.enumerate().filter(|(tile, (_, repose))| {
            repose.is_asleep && self.is_awake.get(*tile) != Some(&false)
        }) {
            for (slot, motion) in
                (tile * TILE..).zip(motions).filter(|(_, motion)| motion.velocity != Vec2::ZERO)
            {
                motion.velocity = Vec2::ZERO;
                self.edited.insert(slot as u32);
            }
        }
    }

    /// Adds a particle, which [`link`](Self::link) must then put in the graph.
    pub fn push(&mut self, motion: Motion, material: u32, inverse_mass: f32) -> u32 {
        self.mesh.push_point(exact(motion.position));
        self.core.particles.push(motion, material, inverse_mass)
    }

    pub fn link(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        self.upkeep.insert(&mut self.mesh, slots);
        slots.iter().for_each(|&slot| self.make_room(slot));
        self.note_edits(slots);
    }

    pub fn remove(&mut self, slots: &[u32]) {
        if slots.is_empty() {
            return;
        }
        slots.iter().for_each(|&slot| self.wake_ring(slot));
        self.upkeep.remove(&mut self.mesh, slots);
        for &slot in slots {
            self.core.particles.vacate(slot, |partner| _ = self.edited.insert(partner));
        }
        self.note_edits(slots);
    }

    /// Moves a particle at once, breaking its bonds.
    pub fn place(&mut self, slot: u32, position: Vec2) {
        self.wake_ring(slot);
        self.upkeep.remove(&mut self.mesh, &[slot]);
        self.core.particles.unbond(slot, |partner| _ = self.edited.insert(partner));
        self.core.particles.motions[slot as usize].position = position;
        self.mesh.points[slot as usize] = exact(position);
        self.link(&[slot]);
    }

    pub fn set_velocity(&mut self, slot: u32, velocity: Vec2) {
        let motion = &mut self.core.particles.motions[slot as usize];
        let change = velocity.distance(std::mem::replace(&mut motion.velocity, velocity));
        self.mark_edited(slot);
        self.mesh.ring(slot, &mut self.ring);
        self.hurry_for_ring(slot, change);
    }

    /// Has two unbonded particles change places.
    pub fn trade(&mut self, a: u32, b: u32) {
        let Particles { motions, cells, stresses, materials, .. } = &mut self.core.particles;
        let (at_a, at_b) = (a as usize, b as usize);
        (motions[at_a].velocity, motions[at_b].velocity) =
            (motions[at_b].velocity, motions[at_a].velocity);
        (cells[at_a].inverse_mass, cells[at_b].inverse_mass) =
            (cells[at_b].inverse_mass, cells[at_a].inverse_mass);
        stresses.swap(at_a, at_b);
        materials.swap(at_a, at_b);
        self.mark_edited(a);
        self.mark_edited(b);
    }

    /// Wakes the neighbours that a particle is about to leave.
    fn wake_ring(&mut self, slot: u32) {
        self.mesh.ring(slot, &mut self.ring);
        let Core { particles, sleep, .. } = &mut self.core;
        let touches = |other: &&u32| {
            **other != GHOST
                && particles.position(**other).distance(particles.position(slot)) < REACH
        };
        self.ring.iter().filter(touches).for_each(|&other| sleep.wake(other));
    }

    fn note_edits(&mut self, slots: &[u32]) {
        slots.iter().for_each(|&slot| self.mark_edited(slot));
        self.core.sleep.fit(&self.core.particles);
        self.core.disorder += EDIT_DISORDER * slots.len();
        self.index.take();
    }

    /// Has a particle accept the room that it finds, instead of pushing for its full area at once.
    pub fn settle(&mut self, slot: u32) {
        let cell = &mut self.core.particles.cells[slot as usize];
        cell.rest_area = -cell.rest_area.abs();
        self.mark_edited(slot);
    }

    /// Settles a particle that has just appeared, and the neighbours that it crowds.
    fn make_room(&mut self, slot: u32) {
        self.settle(slot);
        self.mesh.ring(slot, &mut self.ring);
        let Motion { position, velocity } = self.core.particles.motions[slot as usize];
        for at in 0..self.ring.len() {
            let other = self.ring[at];
            if other != GHOST && self.core.particles.position(other).distance(position) < REACH {
                self.settle(other);
            }
        }
        self.hurry_for_ring(slot, velocity.length());
    }

    /// Raises the urgency for a slot that the solver has not yet measured, whose ring is in
    /// `self.ring` and which may be about to hit a boundary at `speed`.
    fn hurry_for_ring(&mut self, slot: u32, speed: f32) {
        let motions = &self.core.particles.motions;
        let own = motions[slot as usize];
        let pairs = self.ring.iter().filter(|&&other| other != GHOST).map(|&other| {
            let Motion { position, velocity } = motions[other as usize];
            velocity.distance(own.velocity)
                / ((position.distance(own.position) - REACH).max(0.0) + STALE_DRIFT)
        });
        self.core.urgency =
            pairs.fold(self.core.urgency.max(speed / (2.0 * STALE_DRIFT)), f32::max);
    }

    /// Parts particles at exactly the same point, which no force could, by less than the skin.
    pub fn part_duplicates(&mut self) {
        if self.mesh.duplicates.is_empty() || !self.is_whole {
            return;
        }
        let slots: Vec<u32> = self.mesh.duplicates.iter().map(|(slot, _)| slot).collect();
        self.upkeep.remove(&mut self.mesh, &slots);
        for (rank, &slot) in slots.iter().enumerate() {
            // A sunflower spiral spreads any number of them evenly.
            let radius = 0.4 * SKIN * ((rank + 1) as f32 / slots.len() as f32).sqrt();
            let position = &mut self.core.particles.motions[slot as usize].position;
            let radius = radius.max(4.0 * f32::EPSILON * position.abs().max_element());
            *position += radius * Vec2::from_angle(2.399_963 * rank as f32);
            self.mesh.points[slot as usize] = exact(*position);
        }
        self.link(&slots);
    }

    fn is_disordered(&self) -> bool {
        self.core.disorder > RINGS_PER_SORT * (self.core.particles.used + 32)
    }

    /// Sorts the slots along a Hilbert curve and closes the gaps, if that is due. Returns each
    /// old slot's new number, and how far the origin has moved to stay among the particles.
    pub fn sort_if_due(&mut self) -> Option<(Vec<u32>, DVec2)> {
        if !(self.is_disordered() && self.is_whole) {
            return None;
        }
        let start = Instant::now();
        let particles = &mut self.core.particles;
        let mut order: Vec<u32> = particles.occupied().collect();
        hilbert::sort(&mut order, |slot| self.mesh.point(slot));
        let mut new_slot = vec![0; particles.used];
        for (new, &old) in (0..).zip(&order) {
            new_slot[old as usize] = new;
        }
        particles.reorder(&order, &new_slot);
        self.core.sleep.reorder(&order, particles);
        self.is_awake.clear();
        self.upkeep.reorder(&mut self.mesh, &order, &new_slot);

        let middle = particles.motions.get(order.len() / 2).filter(|_| !order.is_empty());
        let shift = middle
            .map(|motion| motion.position.round())
            .filter(|middle| middle.abs().max_element() > MAX_OFFSET);
        self.core.disorder = 0;
        self.edited.clear();
        self.reload();
        self.index.take();
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
        if let Some(shift) = shift {
            self.core.particles.motions[..order.len()]
                .iter_mut()
                .for_each(|motion| motion.position -= shift);
            self.follow_all();
        }
        Some((new_slot, shift.unwrap_or_default().as_dvec2()))
    }

    /// Gives the solver the host's edits.
    pub fn flush(&mut self) -> Result<(), Error> {
        let solver = &mut self.backend.solver;
        if self.is_loaded {
            solver.edit(&self.core.particles, self.edited.members())?;
        } else {
            solver.load(&self.core.particles)?;
            self.feed.reset();
            (0..self.core.particles.used as u32)
                .for_each(|slot| _ = self.upkeep.changed.insert(slot));
            self.is_loaded = true;
        }
        self.edited.clear();
        Ok(())
    }

    /// Runs one batch on fresh rings, then brings the graph up to date.
    pub fn advance(&mut self, mut batch: Batch) -> Result<(), Error> {
        let start = Instant::now();
        self.is_awake.clear();
        self.is_awake.extend(self.core.sleep.reposes().iter().map(|repose| !repose.is_asleep));
        self.flush()?;
        if !self.is_awake.contains(&true)
            && batch.bodies.iter().all(|body| body.inverse_mass == 0.0)
        {
            self.core.urgency = 0.0;
            return Ok(());
        }
        let particles = &self.core.particles;
        let index = batch
            .boundary
            .has_thin_pieces()
            .then(|| self.index.get_or_init(|| SpatialIndex::new(particles)));
        let span = batch.substeps as f32 * batch.params.dt;
        let horizon = if self.outcome.is_lagging { 2.0 * span } else { span };
        let around = Surroundings {
            particles,
            boundary: batch.boundary,
            bodies: batch.bodies,
            index,
            horizon,
        };
        self.feed.collect(&self.mesh, &mut self.upkeep.changed, &around);
        self.backend.solver.relink(&self.feed.changes)?;
        self.stats.rings_sent += self.feed.changes.len() as u64;

        let solving = Instant::now();
        self.stats.graph_seconds += (solving - start).as_secs_f64();
        batch.read_all |= self.is_disordered() || !self.mesh.duplicates.is_empty();
        let (substeps, read_all) = (batch.substeps, batch.read_all);
        let batch =
            Batch { may_lag: batch.may_lag && !read_all, is_awake: &self.is_awake, ..batch };
        (self.outcome.urgency, self.outcome.is_lagging) = (self.core.urgency, false);
        // A solver that lags from a whole state has nothing newer to show than that state.
        self.outcome.is_fresh.clear();
        self.outcome
            .is_fresh
            .extend(self.is_awake.iter().map(|&is_awake| is_awake && self.is_whole));
        self.backend.solver.advance(&mut self.core.particles, batch, &mut self.outcome)?;
        (self.core.urgency, self.is_whole) = (self.outcome.urgency, read_all);
        self.stats.substeps += u64::from(substeps);
        self.stats.solver_seconds += solving.elapsed().as_secs_f64();
        if self.outcome.is_fresh.contains(&true) {
            self.follow_particles(if self.outcome.is_lagging { span } else { 0.0 });
        }
        Ok(())
    }

    /// Goes back to the last state that reached the host, after the solver has failed.
    pub fn recover(&mut self) {
        self.outcome = Outcome::default();
        self.follow_all();
        self.reload();
    }

    fn follow_all(&mut self) {
        self.outcome.is_fresh.clear();
        self.outcome.is_fresh.resize(self.core.particles.capacity().div_ceil(TILE), true);
        self.follow_particles(0.0);
    }

    /// Updates the graph for where the particles will be in `ahead` seconds.
    fn follow_particles(&mut self, ahead: f32) {
        let start = Instant::now();
        self.index.take();
        let tiles = self.mesh.points.chunks_mut(TILE).zip(self.core.particles.motions.chunks(TILE));
        for ((points, motions), _) in tiles.zip(&self.outcome.is_fresh).filter(|tile| *tile.1) {
            for (point, motion) in points.iter_mut().zip(motions) {
                *point = exact(motion.position + ahead * motion.velocity);
            }
        }
        self.upkeep.suspects.append(&mut self.outcome.suspects);
        let report = self.upkeep.update(&mut self.mesh);
        self.core.disorder += report.changed;
        self.stats.graph_updates += 1;
        self.stats.graph_rebuilds += u64::from(report.rebuilt);
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
    }
}
