//! Advancing a world.
//!
//! A *step* is the caller's. It is cut into *ticks*, between which particles come and go and the
//! stiffness follows the load; those into *batches*, between which the graph is updated; and
//! those into *substeps*.

use super::World;
use super::batching::{Drift, Overlap};
use super::pacing::{Load, Substance};
use crate::Error;
use crate::solver::Batch;
use crate::solver::model::STALE_DRIFT;
use crate::solver::params::{Coefficients, FAR_AWAY, Params};
use glam::Vec2;

/// The longest tick, in substeps.
const MAX_TICK: f64 = 256.0;
/// The most substeps that one step may imply.
const MAX_STEP: f64 = 1e9;

/// Buffers kept between steps, so that a steady step allocates nothing.
#[derive(Default)]
pub(super) struct Scratch {
    heads: Vec<f32>,
    /// The time at which the last batch began.
    batch_start: f64,
    pub islands: super::sleep::Islands,
    substances: Vec<Substance>,
    coefficients: Vec<Coefficients>,
}

/// How many equal parts of at most `longest` make up `span`, forgiving rounding.
fn parts(span: f64, longest: f64) -> f64 {
    (span / longest - 1e-6).ceil().max(1.0)
}

impl World {
    /// Advances the world by `dt` seconds, in as many substeps as that takes.
    ///
    /// Any `dt` is stable, and the cost is in proportion to it. One that is negative or not
    /// finite, or implies more than 10⁹ substeps, is an error and changes nothing.
    pub fn step(&mut self, dt: impl Into<f64>) -> Result<(), Error> {
        let dt = dt.into();
        if !(dt >= 0.0 && dt.is_finite()) {
            return Err(Error::invalid("dt", format!("must be finite and not negative, not {dt}")));
        }
        // Below this, a substep's reciprocal would overflow; nothing could move in it anyway.
        if dt < 1e-20 {
            self.events.clear();
            self.begin_bodies();
            return Ok(());
        }
        let substeps = self.substeps_for(dt);
        if substeps > MAX_STEP {
            return Err(Error::invalid(
                "dt",
                format!(
                    "of {dt} s would take {substeps:.1e} substeps; the limit is {MAX_STEP:.0e}"
                ),
            ));
        }
        self.aim_bodies(dt)?;
        let outcome = match self.engine.backend.pool.clone() {
            Some(pool) => pool.install(|| self.run_and_publish(dt)),
            None if self.engine.backend.is_gpu => self.run_and_publish(dt),
            // From inside the pool, the passes hand work over without waking anyone.
            None => rayon::scope(|_| self.run_and_publish(dt)),
        };
        self.watch_regions();
        outcome
    }

    /// About how many substeps `seconds` would take, as the world is now.
    pub fn substeps_for(&mut self, seconds: f64) -> f64 {
        let before = self.state.pacing.clone();
        self.pace();
        let substeps = seconds / self.longest_substep();
        self.state.pacing = before;
        substeps
    }

    fn run_and_publish(&mut self, dt: f64) -> Result<(), Error> {
        let outcome = self.run(dt);
        if outcome.is_err() && self.engine.recover() {
            self.state.time = self.scratch.batch_start;
        }
        self.state.roster.refresh_all(&self.engine.core.particles, &self.state.units);
        outcome
    }

    fn run(&mut self, dt: f64) -> Result<(), Error> {
        self.begin_bodies();
        let (end, mut left) = (self.state.time + dt, dt);
        while left > 0.0 {
            let stiffness = self.state.pacing.stiffness;
            let load = self.pace();
            self.state.new_groups.clear();
            self.keep_pressures(stiffness);
            let substep = self.longest_substep();
            let longest = self.longest_flow_tick().min(self.longest_creaming_tick());
            let tick = left / parts(left, longest.min(MAX_TICK * substep).max(substep));
            self.tick(tick, substep)?;
            left -= tick;
            self.state.time = end - left;
            self.state.pacing.relax(load, tick as f32, self.state.def.compression);
            self.run_flows(tick);
            self.mix_colours(tick as f32);
            self.cream(tick);
            self.watch_rest(tick as f32);
        }
        self.end_bodies();
        self.state.forces.clear();
        Ok(())
    }

    fn pace(&mut self) -> Load {
        let mut heads = std::mem::take(&mut self.scratch.heads);
        let load = self.measure_load(&mut heads);
        self.scratch.heads = heads;
        let (state, substances) = (&mut self.state, &mut self.scratch.substances);
        substances.clear();
        for (index, material) in state.materials.iter().enumerate() {
            substances.push(Substance::new(material, &state.units, self.population[index] > 0));
        }
        state.pacing.adapt(load, substances, state.roster.records.len(), state.def.compression);
        load
    }

    fn longest_substep(&self) -> f64 {
        self.state.pacing.longest_substep(&self.scratch.substances, self.least_body_mass()).into()
    }

    /// When the liquid stiffens, its present compression must not turn into a higher pressure.
    /// The particles accept most of it instead, and regain their area slowly.
    fn keep_pressures(&mut self, old_stiffness: f32) {
        let ratio = old_stiffness / self.state.pacing.stiffness;
        if ratio < 1.0 {
            for cell in &mut self.engine.core.particles.cells {
                let given_up =
                    (cell.mean_compression * (1.0 - ratio)).min(0.5 * cell.rest_area.abs());
                cell.rest_area -= given_up.copysign(cell.rest_area);
                cell.mean_compression -= given_up;
            }
            self.engine.reload();
        }
    }

    fn tick(&mut self, span: f64, longest_substep: f64) -> Result<(), Error> {
        // What speeds up within a batch is not seen until its end, so nothing may fall far in one.
        let unseen_fall = (2.0 * f64::from(STALE_DRIFT / self.gravity_in().length())).sqrt();
        let mut left = span;
        while left > 0.0 {
            self.engine.part_duplicates();
            if let Some((new_slot, shift)) = self.engine.sort_if_due() {
                self.state.roster.rename_slots(&new_slot);
                self.scratch.islands.forget_bounds();
                self.move_origin(shift * self.state.units.spacing);
            }
            let stale_after = 1.0 / f64::from(self.engine.core.urgency.max(self.body_urgency()));
            // Only when even one substep would outrun the rings does the motion shorten it.
            let total = parts(left, longest_substep.min(stale_after));
            let dt = left / total;
            let drift = Drift {
                stale_after: stale_after / dt,
                most: unseen_fall / dt,
                compression: self.state.def.compression.into(),
            };
            let (longest, may_lag) = if std::mem::take(&mut self.engine.core.is_tangled) {
                (1.0, false)
            } else {
                drift.batch(total, self.overlap())
            };
            let substeps = (total / parts(total, longest)).ceil();
            let is_last = substeps == total;
            self.batch(substeps as u32, dt, is_last, may_lag)?;
            left = if is_last { 0.0 } else { left - substeps * dt };
        }
        Ok(())
    }

    fn overlap(&self) -> Overlap {
        match self.engine.backend.is_gpu {
            // Each batch's contacts are settled from where the last one left the bodies.
            true if self.stage.bodies.len() == 1 => Overlap::Wanted,
            false if self.engine.is_shared() => Overlap::Optional,
            _ => Overlap::Never,
        }
    }

    fn batch(&mut self, substeps: u32, dt: f64, is_last: bool, may_lag: bool) -> Result<(), Error> {
        let span = f64::from(substeps) * dt;
        self.apply_forces(span as f32);
        self.settle_rest(2.0 * span as f32);
        let (walls_low, walls_high) =
            self.walls_in().unwrap_or((Vec2::splat(-FAR_AWAY), Vec2::splat(FAR_AWAY)));
        let mut params = Params {
            walls_low,
            walls_high,
            gravity: self.gravity_in(),
            dt: dt as f32,
            walls_grip: if self.state.def.slip { 0.0 } else { 1.0 },
            obstacle_speed: self.launch_bodies(substeps, span),
            ..Params::default()
        };
        let Scratch { substances, coefficients, .. } = &mut self.scratch;
        self.state.pacing.configure(
            &mut params,
            substances,
            self.state.def.compression,
            coefficients,
        );
        let read_all = is_last || !self.state.forces.is_empty();
        let batch = Batch {
            substeps,
            params,
            materials: coefficients,
            boundary: &self.stage.boundary,
            may_lag,
            bodies: &mut self.stage.bodies,
            read_all,
            is_awake: &[],
        };
        self.engine.advance(batch)?;
        self.scratch.batch_start = self.state.time;
        self.state.time += span;
        self.land_bodies(span);
        Ok(())
    }
}
