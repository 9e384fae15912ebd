//! Advancing a world.
//!
//! A *step* is the caller's. It is cut into *ticks*, between which particles come and go and the
//! stiffness follows the load; those into *batches*, between which the graph is updated; those
//! into *cycles*, between which the cells are measured; and those into *substeps*.

use super::world::World;
use crate::Error;
use crate::solver::Batch;
use crate::solver::model::STALE_DRIFT;
use crate::solver::params::{FAR_AWAY, Params};
use crate::world::bodies::BatchTiming;

use crate::world::sleep::{is_all_asleep, time_to_sleep};
use crate::world::time_step::{Drift, Overlap, Substeps};
use glam::Vec2;

/// The longest tick, in substeps.
const MAX_TICK: f64 = 256.0;
/// The most substeps that one step may imply.
const MAX_STEP: f64 = 1e9;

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
            self.regions.clear_events();
            self.bodies.begin_step();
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
        self.bodies.aim_at_targets(dt, self.domain.units())?;
        self.watch_bonds();
        let outcome = match self.engine.backend().pool.clone() {
            Some(pool) => pool.install(|| self.run_and_publish(dt)),
            None if self.engine.backend().is_gpu => self.run_and_publish(dt),
            // From inside the pool, the passes hand work over without waking anyone.
            None => rayon::scope(|_| self.run_and_publish(dt)),
        };
        self.find_events(dt);
        outcome
    }

    /// About how many substeps `seconds` would take, as the world is now.
    pub fn substeps_for(&mut self, seconds: f64) -> f64 {
        let (time_step, scene) = self.time_step_and_load();
        seconds / time_step.preview_substep(&scene)
    }

    /// Whether nothing in the world is moving, so that stepping it costs next to nothing.
    ///
    /// A body of liquid that has been still for a while sleeps, with what floats in it, until it
    /// is touched or changed.
    pub fn is_at_rest(&self) -> bool {
        is_all_asleep(&self.engine, &self.bodies)
    }

    /// The speed, in m/s, and the pressure, in pascals, that the scene's load can reach.
    pub(crate) fn scales(&self) -> (f32, f32) {
        self.time_step.scales(&self.load_sources())
    }

    fn run_and_publish(&mut self, dt: f64) -> Result<(), Error> {
        let outcome = self.run(dt);
        if outcome.is_err() && self.engine.recover() {
            self.time = self.batch_start;
        }
        self.particles.publish(&self.engine, self.domain.units());
        outcome
    }

    fn run(&mut self, dt: f64) -> Result<(), Error> {
        self.bodies.begin_step();
        let (end, mut left) = (self.time + dt, dt);
        while left > 0.0 {
            let (time_step, scene) = self.time_step_and_load();
            let old_modulus = time_step.stiffness().bulk_modulus;
            let load = time_step.adapt(&scene);
            let substep = time_step.longest_substep(&scene);
            let ratio = old_modulus / time_step.stiffness().bulk_modulus;
            if ratio < 1.0 {
                self.engine.keep_pressures(ratio);
            }
            self.particles.forget_new_groups();

            let tick = left
                / parts(
                    left,
                    self.longest_tick().min(MAX_TICK * substep.longest).max(substep.longest),
                );
            self.press_gaps(tick);
            self.tick(tick, substep)?;
            self.bodies.idle(&self.domain, tick);
            left -= tick;
            self.time = end - left;

            self.time_step.relax(load, tick as f32, self.domain.def().compression);
            let (sources, mut editor) = self.sources_and_editor();
            sources.run(tick, &mut editor);
            editor.mix_colours(tick as f32);

            self.engine.time_stillness(tick as f32);
            self.bodies.time_stillness(tick as f32, &self.domain);
        }
        self.bodies.end_step(&self.domain);
        self.particles.clear_forces();
        Ok(())
    }

    fn longest_tick(&self) -> f64 {
        let usual_speed = 2.0 * self.time_step.stiffness().head.sqrt();
        self.sources.longest_tick(&self.engine, self.domain.units(), usual_speed)
    }

    fn tick(&mut self, span: f64, substep: Substeps) -> Result<(), Error> {
        // What speeds up within a batch is not seen until its end, so nothing may fall far in one.
        let unseen_fall = (2.0 * f64::from(STALE_DRIFT / self.domain.gravity_in().length())).sqrt();
        let mut left = span;
        while left > 0.0 {
            self.engine.part_duplicates();
            if self.editor().sort_if_due() {
                self.islands.forget_bounds();
            }
            let drift_rate =
                self.engine.drift_rate().max(self.bodies.drift_rate(&self.domain, self.time));
            let stale_after = 1.0 / f64::from(drift_rate);
            // Only when even one substep would outrun the rings does the motion shorten it.
            let total = parts(left, substep.longest.min(stale_after));
            let dt = left / total;
            let drift = Drift {
                stale_after: stale_after / dt,
                most: unseen_fall / dt,
                compression: self.domain.def().compression.into(),
            };
            let (longest, may_lag) = if self.engine.take_tangled() {
                (1.0, false)
            } else {
                drift.batch(total, self.overlap())
            };
            let substeps = (total / parts(total, longest)).ceil();
            let is_last = substeps == total;
            // A batch's cycles are all alike. The tick's last takes shorter substeps to make them so,
            // and any other leaves the odd substeps to the next.
            let cycles = parts(substeps, substep.to_a_cycle);
            let (to_a_cycle, span) = if is_last {
                ((substeps / cycles).ceil(), left)
            } else {
                ((substeps / cycles).floor(), (substeps / cycles).floor() * cycles * dt)
            };
            self.batch([cycles as u32, to_a_cycle as u32], span, is_last, may_lag)?;
            left -= span;
        }
        Ok(())
    }

    fn overlap(&self) -> Overlap {
        match self.engine.backend().is_gpu {
            // Each batch's contacts are settled from where the last one left the bodies.
            true if self.bodies.coupled().next().is_none() => Overlap::Wanted,
            false if self.engine.is_shared() => Overlap::Optional,
            _ => Overlap::Never,
        }
    }

    fn batch(
        &mut self,
        [cycles, substeps]: [u32; 2],
        span: f64,
        is_last: bool,
        may_lag: bool,
    ) -> Result<(), Error> {
        let Self { domain, particles, engine, bodies, time_step, time, .. } = self;
        let (def, units, stiffness) = (domain.def(), domain.units(), time_step.stiffness());
        particles.apply_forces(engine, units, span as f32);
        let time_to_sleep = time_to_sleep(def, particles.materials(), stiffness.crossing_time());
        self.islands.update(engine, bodies, units, *time, 2.0 * span as f32, time_to_sleep);

        let awake = bodies.coupled_with_ids().filter(|(_, body)| !body.sleep().is_asleep);
        let awake: Vec<_> = awake.map(|(id, _)| id).collect();
        bodies.select(awake.into_iter());
        let timing = BatchTiming {
            start: *time,
            span,
            substeps: cycles * substeps,
            sound_speed: stiffness.sound_speed(),
            push_speed: 0.3 * stiffness.head.sqrt(),
        };
        let least_body_mass = bodies.least_mass(units);
        let (boundary, solver_bodies, obstacle_speed) = bodies.begin_batch(domain, timing);
        let (walls_low, walls_high) =
            domain.walls_in().unwrap_or((Vec2::splat(-FAR_AWAY), Vec2::splat(FAR_AWAY)));
        let mut params = Params {
            walls_low,
            walls_high,
            gravity: domain.gravity_in(),
            dt: (span / f64::from(cycles * substeps)) as f32,
            cycle_time: (span / f64::from(cycles)) as f32,
            walls_grip: if def.slip { 0.0 } else { 1.0 },
            obstacle_speed,
            ..Params::default()
        };
        let materials = time_step.configure(&mut params, def.compression, least_body_mass);
        engine.advance(Batch {
            cycles,
            substeps,
            solids: &[],
            params,
            materials,
            boundary,
            may_lag,
            bodies: solver_bodies,
            read_all: is_last || particles.has_forces(),
            is_awake: &[],
        })?;
        self.batch_start = *time;
        *time += span;
        bodies.end_batch(domain, span);
        bodies.unpark();
        Ok(())
    }
}
