//! The loop between the solver and the graph.
//!
//! Within a tick the graph is repaired while the solver runs, for where the particles are heading.
//! A tick's last batch is followed by a repair for where they are. Which batches overlap depends
//! on the world alone, never on timing or threads, so runs repeat.

use super::ring_sync::Surroundings;
use super::spatial::SpatialIndex;
use super::spin_wait::with_spin_wait;
use super::state::{Engine, exact};
use crate::Error;
use crate::graph::{RUN, UpdateReport};
use crate::parallel::{Direction, parallel_for};
use crate::solver::boundary::Body;
use crate::solver::cpu::advance_bodies;
use crate::solver::model::SOLID;
use crate::solver::particles::{TILE, slots_of, stretches};
use crate::solver::rings::RingChanges;
use crate::solver::{Batch, Outcome};
use glam::Vec2;
use rayon::prelude::*;
use std::time::Instant;

/// With fewer slots, a repair is over before another thread could take it up.
const LEAST_SHARED: usize = 8 * TILE;

impl Engine {
    /// Gives the solver the host's edits.
    pub fn flush(&mut self) -> Result<(), Error> {
        let solver = &mut self.backend.solver;
        if self.is_loaded {
            solver.edit(&self.particles, self.edited.members())?;
        } else {
            solver.load(&self.particles)?;
            self.rings.reset(self.particles.used);
            self.upkeep.changed.fill(self.particles.used);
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

        if self.backend.is_gpu || !batch.may_lag {
            self.solve_then_repair(batch, span, frame)?;
        } else {
            self.solve_and_repair(batch, span)?;
        }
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
        if boundary.has_thin_pieces() {
            self.index.refresh(particles, &self.running);
        }
        let around = Surroundings {
            particles,
            boundary,
            bodies: batch.bodies,
            materials: batch.materials,
            index: &self.index,
            running: &self.running,
            is_alone: self.count_in(&self.running) == self.len,
            horizon,
        };
        self.rings.collect(&self.mesh, &mut self.upkeep.changed, &around);
        self.backend.solver.relink(&self.rings.changes)?;
        let count: usize = self.rings.changes.iter().map(RingChanges::len).sum();
        self.stats.rings_sent += count as u64;
        self.rings.changes.iter_mut().for_each(RingChanges::clear);
        if count >= self.particles.used {
            self.rings.changes.iter_mut().for_each(RingChanges::shrink);
        }
        Ok(())
    }

    /// A GPU that lags is still running the batch during the repair.
    fn solve_then_repair(&mut self, batch: Batch, span: f32, frame: Vec2) -> Result<(), Error> {
        let (start, bodies) = (Instant::now(), batch.bodies);
        let batch = Batch { is_awake: &self.is_running, solids: &self.solids, bodies, ..batch };
        let solved = self.backend.solver.advance(&mut self.particles, batch, &mut self.outcome);
        self.change_frame(bodies, frame, if solved.is_ok() { span } else { 0.0 });
        solved?;
        self.stats.solver_seconds += start.elapsed().as_secs_f64();
        if self.outcome.is_fresh.contains(&true) {
            self.repair(if self.outcome.is_lagging { span } else { 0.0 });
        }
        Ok(())
    }

    /// Runs the batch and the repair side by side in the thread pool.
    fn solve_and_repair(&mut self, batch: Batch, span: f32) -> Result<(), Error> {
        self.move_vertices(span);
        let Self {
            particles,
            mesh,
            upkeep,
            backend,
            stats,
            rings,
            outcome,
            running,
            is_running,
            solids,
            ..
        } = self;
        let (start, threads) = (Instant::now(), rayon::current_num_threads());
        // With two threads, the other is better left to the solver.
        upkeep.is_parallel = threads > 2;
        let ((solved, solver_end), (report, repairing)) = rayon::join(
            || {
                let batch = Batch { is_awake: is_running, solids, ..batch };
                (backend.solver.advance(particles, batch, outcome), Instant::now())
            },
            || {
                let start = Instant::now();
                let report = upkeep.update_runs(mesh, is_running);
                rings.prepare(mesh, &mut upkeep.changed, running);
                (report, start.elapsed().as_secs_f64())
            },
        );
        // While the solver runs, the repair counts as one thread's share of the time. Any part of
        // it that outlasts the solver counts in full.
        let after = solver_end.elapsed().as_secs_f64().min(repairing);
        let graph_seconds = after + (repairing - after) / threads as f64;
        stats.graph_seconds += graph_seconds;
        stats.solver_seconds += start.elapsed().as_secs_f64() - graph_seconds;
        self.count(report);
        solved
    }

    /// Goes back to the last state that reached the host, after the solver has failed. Says
    /// whether that is from before the last batch that was submitted.
    pub fn recover(&mut self) -> bool {
        self.outcome = Outcome::default();
        self.repair_all();
        self.reload();
        std::mem::take(&mut self.is_ahead)
    }

    pub(crate) fn repair_all(&mut self) {
        self.outcome.is_fresh.clear();
        self.outcome.is_fresh.resize(self.tiles.len(), true);
        self.tiles.iter_mut().for_each(|tile| tile.is_unpublished = true);
        self.index = SpatialIndex::new(&self.particles);
        self.repair(0.0);
    }

    /// Updates the graph for where the particles will be in `ahead` seconds.
    fn repair(&mut self, ahead: f32) {
        self.move_vertices(ahead);
        let start = Instant::now();
        self.upkeep.is_parallel = self.count_in(&self.running) >= LEAST_SHARED;
        let report = self.upkeep.update_runs(&mut self.mesh, &self.outcome.is_fresh);
        self.count(report);
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
    }

    /// Moves the fresh tiles' vertices to where their particles will be in `ahead` seconds.
    fn move_vertices(&mut self, ahead: f32) {
        const { assert!(RUN == TILE) };
        let start = Instant::now();
        let (points, motions) = (&mut self.mesh.points, &self.particles.motions);
        for tiles in stretches(&self.outcome.is_fresh) {
            let slots = slots_of(&tiles, points.len());
            let tiles = (
                points[slots.clone()].par_chunks_mut(TILE),
                motions[slots].par_chunks(TILE),
                &self.outcome.is_fresh[tiles],
            );
            parallel_for(tiles.into_par_iter(), Direction::Forwards, |tile| {
                let (points, motions, true) = tile else { return };
                for (point, motion) in points.iter_mut().zip(motions) {
                    *point = exact(motion.position + ahead * motion.velocity);
                }
            });
        }
        self.upkeep.suspects.append(&mut self.outcome.suspects);
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
    }

    fn count(&mut self, report: UpdateReport) {
        self.disorder += report.changed;
        self.stats.graph_updates += 1;
        self.stats.graph_merges += report.merges as u64;
        self.stats.graph_rebuilds += u64::from(report.rebuilt);
    }
}
