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
use crate::graph::UpdateReport;
use crate::graph::upkeep::RUN;
use crate::parallel::{Direction, parallel_for};
use crate::solver::model::SOLID;
use crate::solver::particles::TILE;
use crate::solver::rings::RingChanges;
use crate::solver::{Batch, Outcome};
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

    /// Runs one batch on fresh rings, and brings the graph up to date.
    pub fn advance(&mut self, batch: Batch) -> Result<(), Error> {
        if self.is_shared() { with_spin_wait(|| self.cycle(batch)) } else { self.cycle(batch) }
    }

    /// Whether the CPU solver has enough to do for several threads.
    pub fn is_shared(&self) -> bool {
        !self.backend.is_gpu && self.particles.used >= LEAST_SHARED
    }

    fn cycle(&mut self, mut batch: Batch) -> Result<(), Error> {
        let start = Instant::now();
        self.is_awake.clear();
        self.is_awake.extend(self.sleep.states().iter().map(|state| !state.is_asleep));
        if batch.params.has_stress | batch.params.bond_steps != 0 {
            self.particles.allocate_stress_and_bonds();
        }
        self.flush()?;
        if !self.is_awake.contains(&true)
            && batch.bodies.iter().all(|body| body.inverse_mass == 0.0)
        {
            self.drift_rate = 0.0;
            return Ok(());
        }
        let span = batch.span();
        self.solids.clear();
        if batch.params.bond_steps != 0 {
            let is_solid = |&slot: &u32| {
                batch.materials[self.particles.materials[slot as usize] as usize].kind == SOLID
            };
            self.solids.extend(
                self.particles
                    .occupied()
                    .filter(|&slot| self.is_awake[slot as usize / TILE])
                    .filter(is_solid),
            );
        }
        self.relink(&batch, if self.outcome.is_lagging { 2.0 * span } else { span })?;
        self.stats.graph_seconds += start.elapsed().as_secs_f64();

        batch.read_all |= self.is_disordered() || !self.mesh.duplicates.is_empty();
        batch.may_lag &= !batch.read_all;
        let (cycles, substeps, read_all) = (batch.cycles, batch.substeps, batch.read_all);
        (self.outcome.drift_rate, self.outcome.is_lagging) = (self.drift_rate, false);
        // A GPU that lags reports on the batch before this one. If the host's copy was current,
        // there is no such batch, and that copy is the newest state to repair the graph for.
        let is_known = self.is_current || !self.backend.is_gpu;
        self.outcome.is_fresh.clear();
        self.outcome.is_fresh.extend(self.is_awake.iter().map(|&is_awake| is_awake && is_known));

        if self.backend.is_gpu || !batch.may_lag {
            self.solve_then_repair(batch, span)?;
        } else {
            self.solve_and_repair(batch, span)?;
        }
        (self.drift_rate, self.is_current) = (self.outcome.drift_rate, read_all);
        self.is_ahead = self.outcome.is_lagging;
        self.stats.substeps += u64::from(cycles * substeps);
        self.stats.cell_passes += u64::from(cycles);
        Ok(())
    }

    /// Gives the solver the rings that are new, good for `horizon` seconds.
    fn relink(&mut self, batch: &Batch, horizon: f32) -> Result<(), Error> {
        let (particles, boundary) = (&self.particles, batch.boundary);
        let index = boundary
            .has_thin_pieces()
            .then(|| self.index.get_or_init(|| SpatialIndex::new(particles)));
        let (bodies, materials) = (&*batch.bodies, batch.materials);
        let around = Surroundings { particles, boundary, bodies, materials, index, horizon };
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
    fn solve_then_repair(&mut self, batch: Batch, span: f32) -> Result<(), Error> {
        let (start, batch) =
            (Instant::now(), Batch { is_awake: &self.is_awake, solids: &self.solids, ..batch });
        self.backend.solver.advance(&mut self.particles, batch, &mut self.outcome)?;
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
            particles, mesh, upkeep, backend, stats, rings, outcome, is_awake, solids, ..
        } = self;
        let (start, threads) = (Instant::now(), rayon::current_num_threads());
        // With two threads, the other is better left to the solver.
        upkeep.is_parallel = threads > 2;
        let ((solved, solver_end), (report, repairing)) = rayon::join(
            || {
                let batch = Batch { is_awake, solids, ..batch };
                (backend.solver.advance(particles, batch, outcome), Instant::now())
            },
            || {
                let start = Instant::now();
                let report = upkeep.update_runs(mesh, is_awake);
                rings.prepare(mesh, &mut upkeep.changed);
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
        self.outcome.is_fresh.resize(self.particles.capacity().div_ceil(TILE), true);
        self.repair(0.0);
    }

    /// Updates the graph for where the particles will be in `ahead` seconds.
    fn repair(&mut self, ahead: f32) {
        self.move_vertices(ahead);
        let start = Instant::now();
        self.upkeep.is_parallel = true;
        let report = self.upkeep.update_runs(&mut self.mesh, &self.outcome.is_fresh);
        self.count(report);
        self.stats.graph_seconds += start.elapsed().as_secs_f64();
    }

    /// Moves the fresh tiles' vertices to where their particles will be in `ahead` seconds.
    fn move_vertices(&mut self, ahead: f32) {
        const { assert!(RUN == TILE) };
        let start = Instant::now();
        self.index.take();
        let (points, motions) = (&mut self.mesh.points, &self.particles.motions);
        let tiles = (points.par_chunks_mut(TILE), motions.par_chunks(TILE), &self.outcome.is_fresh);
        parallel_for(tiles.into_par_iter(), Direction::Forwards, |tile| {
            let (points, motions, true) = tile else { return };
            for (point, motion) in points.iter_mut().zip(motions) {
                *point = exact(motion.position + ahead * motion.velocity);
            }
        });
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
