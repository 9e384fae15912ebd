//! The loop between the solver and the graph.
//!
//! On the CPU they take turns, and each uses all the threads. A GPU goes on with the next batch
//! while the graph is repaired, for where the particles are heading. Which batches overlap depends
//! on the world alone, never on timing or threads, so runs repeat.

use super::repair::LEAST_SHARED;
use super::ring_sync::Surroundings;
use super::spin_wait::with_spin_wait;
use super::state::Engine;
use crate::Error;
use crate::solver::boundary::Body;
use crate::solver::cpu::advance_bodies;
use crate::solver::model::SOLID;
use crate::solver::particles::TILE;
use crate::solver::rings::RingChanges;
use crate::solver::{Batch, Outcome};
use glam::Vec2;
use std::time::Instant;

/// After a load, lists of slots keep room for one in this many.
const SLOTS_PER_CHANGE: usize = 8;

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
    pub fn advance(&mut self, batch: Batch, frame: Vec2) -> Result<(), Error> {
        if self.count_in(&self.running) == 0 {
            self.constraints.clone_from(&batch.boundary.constraints);
            for _ in 0..batch.cycles * batch.substeps {
                advance_bodies(batch.bodies, &mut self.constraints, batch.params.dt);
            }
            Ok(())
        } else if self.is_shared() {
            with_spin_wait(|| self.cycle(batch, frame))
        } else {
            self.cycle(batch, frame)
        }
    }

    /// Whether the CPU solver has enough to do for several threads.
    pub fn is_shared(&self) -> bool {
        !self.backend.is_gpu && self.count_in(&self.running) >= LEAST_SHARED
    }

    fn cycle(&mut self, mut batch: Batch, frame: Vec2) -> Result<(), Error> {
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
        self.relink(&batch, if self.outcome.is_lagging { 2.0 * span } else { span })?;
        self.stats.graph_seconds += start.elapsed().as_secs_f64();

        batch.read_all |= frame != Vec2::ZERO || !self.mesh.duplicates.is_empty();
        batch.may_lag &= !batch.read_all;
        let (cycles, substeps, read_all) = (batch.cycles, batch.substeps, batch.read_all);
        (self.outcome.drift_rate, self.outcome.is_lagging) = (self.drift_rate(), false);
        // A GPU that lags reports on the batch before this one. If the host's copy was current,
        // there is no such batch, and that copy is the newest state to repair the graph for.
        let is_known = self.is_current || !self.backend.is_gpu;
        self.outcome.is_fresh.clear();
        self.outcome.is_fresh.extend(self.is_running.iter().map(|&runs| runs && is_known));
        self.running.iter().for_each(|&tile| self.tiles[tile as usize].is_unpublished = true);

        self.solve_then_repair(batch, span, frame)?;
        let drift_rate = self.outcome.drift_rate;
        self.change_rates(|rate| rate.drift_rate = drift_rate);
        (self.is_current, self.is_ahead) = (read_all, self.outcome.is_lagging);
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

    /// A GPU that lags is still running the batch during the repair.
    fn solve_then_repair(&mut self, batch: Batch, span: f32, frame: Vec2) -> Result<(), Error> {
        let (start, bodies, read_all) = (Instant::now(), batch.bodies, batch.read_all);
        let batch = Batch { is_awake: &self.is_running, solids: &self.solids, bodies, ..batch };
        let solved = self.backend.solver.advance(&mut self.particles, batch, &mut self.outcome);
        self.change_frame(bodies, frame, if solved.is_ok() { span } else { 0.0 });
        solved?;
        self.stats.solver_seconds += start.elapsed().as_secs_f64();
        if self.outcome.is_fresh.contains(&true) {
            self.repair(if self.outcome.is_lagging { span } else { 0.0 }, read_all);
        }
        Ok(())
    }

    /// Goes back to the last state that reached the host, after the solver has failed. Says
    /// whether that is from before the last batch that was submitted.
    pub fn recover(&mut self) -> bool {
        self.outcome = Outcome::default();
        self.repair_all();
        self.reload();
        std::mem::take(&mut self.is_ahead)
    }
}
