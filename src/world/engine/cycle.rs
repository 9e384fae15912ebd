//! The loop between the solver and the graph.
//!
//! On the CPU they take turns, and each uses all the threads. A GPU goes on with the next batch
//! while the graph is repaired, for where the particles are heading. Which batches overlap depends
//! on the world alone, never on timing or threads, so runs repeat.

use super::ring_sync::Surroundings;
use super::state::Engine;
use crate::Error;
use crate::clock::Instant;
use crate::solver::boundary::Body;
use crate::solver::cpu::advance_bodies;
use crate::solver::model::SOLID;
use crate::solver::particles::TILE;
use crate::solver::rings::RingChanges;
use crate::solver::{Batch, Outcome, Submission};
use glam::Vec2;
use std::future::poll_fn;

/// After a load, lists of slots keep room for one in this many.
const SLOTS_PER_CHANGE: usize = 8;

/// A batch's place among those that follow one plan for the bodies.
#[derive(Clone, Copy)]
pub(crate) struct PartOfPlan {
    pub is_first: bool,
    pub is_last: bool,
}

impl Engine {
    /// Gives the solver the host's edits.
    pub fn flush(&mut self) -> Result<(), Error> {
        let solver = &mut self.backend.solver;
        if self.is_loaded {
            solver.edit(&self.particles, self.edited.members())?;
        } else {
            solver.load(&self.particles)?;
            self.rings.reset(self.particles.used);
            for marks in [&mut self.upkeep.changed, &mut self.edited] {
                marks.clear_and_shrink(self.particles.used / SLOTS_PER_CHANGE);
            }
            self.is_loaded = true;
        }
        self.edited.clear();
        Ok(())
    }

    /// Runs one batch of the running tiles on fresh rings, and brings the graph up to date. The
    /// solver sees them from a frame that moves at `frame`, in which fixed obstacles have no place.
    pub async fn advance(
        &mut self,
        mut batch: Batch<'_>,
        frame: Vec2,
        part: PartOfPlan,
    ) -> Result<(), Error> {
        let count = self.count_in(&self.running);
        if count == 0 {
            self.constraints.clone_from(&batch.boundary.constraints);
            for _ in 0..batch.cycles * batch.substeps {
                advance_bodies(batch.bodies, &mut self.constraints, batch.params.dt);
            }
            return Ok(());
        }
        if let Err(error) = self.submit(&mut batch, frame, part) {
            self.change_frame(batch.bodies, frame, 0.0);
            return Err(error);
        }
        if !self.may_block {
            poll_fn(|context| self.backend.solver.poll(context)).await;
        }
        self.finish(batch, frame, part)
    }

    fn submit(&mut self, batch: &mut Batch, frame: Vec2, part: PartOfPlan) -> Result<(), Error> {
        let start = Instant::now();
        if batch.params.has_stress | batch.params.bond_steps != 0 {
            self.particles.allocate_stress_and_bonds();
        }
        self.change_frame(batch.bodies, -frame, 0.0);
        self.flush()?;
        let span = batch.span();
        let mut solids = std::mem::take(&mut self.solids);
        solids.clear();
        if batch.params.bond_steps != 0 {
            solids.extend(self.occupied_in(&self.running).filter(|&slot| {
                batch.materials[self.particles.materials[slot as usize] as usize].kind == SOLID
            }));
        }
        self.solids = solids;
        self.relink(batch, if self.outcome.is_lagging { 2.0 * span } else { span })?;
        self.stats.graph_seconds += start.elapsed().as_secs_f64();

        batch.read_all |= frame != Vec2::ZERO || !self.mesh.duplicates.is_empty();
        batch.may_lag &= !batch.read_all;
        if self.backend.is_gpu && part.is_first && !part.is_last {
            self.checkpoint.take(&self.particles, &self.running);
        }
        // A GPU that lags has no drift rate to report until its second batch.
        self.outcome.drift_rate = self.drift_rate();
        self.outcome.start(self.tiles.len());
        self.running.iter().for_each(|&tile| self.tiles[tile as usize].is_unpublished = true);
        let start = Instant::now();
        let submission = Submission { tolerance: self.tolerance(), continues_plan: !part.is_first };
        let (is_awake, solids, bodies) = (&self.is_running, &self.solids, &mut *batch.bodies);
        let submitted =
            self.backend.solver.submit(&Batch { is_awake, solids, bodies, ..*batch }, submission);
        self.stats.solver_seconds += start.elapsed().as_secs_f64();
        submitted
    }

    /// A GPU that lags is still running the batch during the repair.
    fn finish(&mut self, batch: Batch, frame: Vec2, part: PartOfPlan) -> Result<(), Error> {
        let (start, span) = (Instant::now(), batch.span());
        let Batch { cycles, substeps, read_all, boundary, .. } = batch;
        let bodies = batch.bodies;
        let batch = Batch { is_awake: &self.is_running, solids: &self.solids, bodies, ..batch };
        let solved = self.backend.solver.advance(&mut self.particles, batch, &mut self.outcome);
        self.change_frame(bodies, frame, if solved.is_ok() { span } else { 0.0 });
        solved?;
        self.stats.solver_seconds += start.elapsed().as_secs_f64();
        if part.is_last {
            self.checkpoint.clear();
        }

        if self.running.iter().all(|&tile| self.outcome.is_fresh[tile as usize]) {
            self.repair(read_all);
        } else {
            // The preview has lost a particle, so the next batch is short, and is waited for.
            self.change_rates(|rate| rate.is_tangled = true);
        }
        if self.outcome.is_lagging && boundary.has_thin_pieces() {
            self.rewind(span);
        }
        let drift_rate = self.outcome.drift_rate;
        self.change_rates(|rate| rate.drift_rate = drift_rate);
        self.is_current = read_all;
        let work = u64::from(cycles * substeps) * self.count_in(&self.running) as u64;
        self.work += work;
        self.stats.particle_substeps += work;
        self.stats.substeps += u64::from(cycles * substeps);
        self.stats.cell_passes += u64::from(cycles);
        Ok(())
    }

    /// Adds `velocity` to that of the running particles and the moving `bodies`, and moves them as
    /// far as it would in `span` seconds.
    fn change_frame(&mut self, bodies: &mut [Body], velocity: Vec2, span: f32) {
        if velocity == Vec2::ZERO {
            return;
        }
        for slot in self.running.iter().flat_map(|&tile| (tile * TILE as u32..).take(TILE)) {
            if (slot as usize) < self.particles.used && self.particles.is_occupied(slot) {
                let motion = &mut self.particles.motions[slot as usize];
                motion.position += velocity * span;
                motion.velocity += velocity;
                self.edited.insert(slot);
            }
        }
        // The ground's velocity is seen only by the constraints.
        bodies.iter_mut().for_each(|body| body.velocity += velocity);
        bodies[1..].iter_mut().for_each(|body| body.position += velocity * span);
    }

    /// Gives the solver the rings that are new, good for `horizon` seconds.
    fn relink(&mut self, batch: &Batch, horizon: f32) -> Result<(), Error> {
        let (particles, boundary) = (&self.particles, batch.boundary);
        let around = Surroundings {
            particles,
            boundary,
            bodies: batch.bodies,
            materials: batch.materials,
            index: &self.index,
            tiles: &self.tiles,
            running: &self.running,
            is_running: &self.is_running,
            is_alone: self.count_in(&self.running) == self.len,
            horizon,
        };
        self.rings.collect(&self.mesh, &mut self.upkeep.changed, &around);
        self.backend.solver.relink(&self.rings.changes)?;
        let count: usize = self.rings.changes.iter().map(RingChanges::len).sum();
        self.stats.rings_sent += count as u64;
        self.rings.changes.iter_mut().for_each(RingChanges::clear);
        if count >= self.count_in(&self.running) {
            self.rings.changes.iter_mut().for_each(RingChanges::shrink);
        }
        Ok(())
    }

    /// Takes the previewed particles back by `span` seconds, to their true side of any thin wall.
    fn rewind(&mut self, span: f32) {
        for &tile in self.running.iter().filter(|&&tile| self.outcome.is_fresh[tile as usize]) {
            for slot in self.slots_of(tile) {
                let motion = &mut self.particles.motions[slot as usize];
                motion.position -= motion.velocity * span;
            }
        }
    }

    /// Goes back to where the bodies' plan began, after the solver has failed.
    pub fn recover(&mut self) {
        self.checkpoint.restore(&mut self.particles);
        self.outcome = Outcome::default();
        self.repair_all();
        self.reload();
    }
}
