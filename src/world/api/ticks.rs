//! Running a group of islands through a horizon.
//!
//! The horizon is cut into *ticks*, between which particles come and go and the stiffness follows
//! the load; those into *batches*, between which the graph is updated; those into *cycles*, between
//! which the cells are measured; and those into *substeps*.

use super::world::World;
use crate::Error;
use crate::solver::Batch;
use crate::solver::model::STALE_DRIFT;
use crate::solver::params::{FAR_AWAY, Params};
use crate::world::bodies::BatchTiming;
use crate::world::bounds::Bounds;
use crate::world::domain::wetting;
use crate::world::ids::EmitterId;
use crate::world::islands::Island;
use crate::world::sleep_state::calm_speed;
use crate::world::time_step::{Drift, Load, Overlap, Substeps};
use glam::Vec2;
use std::time::Instant;

/// The longest tick, in substeps.
const MAX_TICK: f64 = 256.0;

/// How many equal parts of at most `longest` make up `span`, forgiving rounding.
pub(super) fn parts(span: f64, longest: f64) -> f64 {
    (span / longest - 1e-6).ceil().max(1.0)
}

impl World {
    pub(super) fn run_group<'a>(
        &mut self,
        group: impl ExactSizeIterator<Item = Island<'a>> + Clone,
        span: f64,
    ) -> Result<(), Error> {
        self.engine.select(group.clone().flat_map(|island| island.tiles).copied());
        self.bodies.select(group.clone().flat_map(|island| island.bodies).copied());
        // Only an island that runs alone has emitters, and they may add to its tiles.
        let emitters = group.clone().next().map_or(&[][..], |island| island.emitters);
        let mut own_tiles = std::mem::take(&mut self.own_tiles);
        let (end, mut left) = (self.time + span, span);
        while left > 0.0 {
            own_tiles.clear();
            own_tiles.extend(self.engine.running());
            let islands = group.clone().map(|island| match island.emitters {
                [] => island,
                _ => Island { tiles: &own_tiles, ..island },
            });
            let (load, substep) = self.adapt(islands.clone(), span, left == span);
            let longest = self.longest_tick(emitters).min(MAX_TICK * substep.longest);
            let tick = left / parts(left, longest);
            self.press_gaps(tick);
            let reach = self.gather_fields(tick as f32);
            // The fields stay where they are, so the solver cannot follow an island through them.
            let frame = if self.own_fields.is_empty() { load.frame } else { Vec2::ZERO };
            self.tick(tick, substep, frame, self.domain.most_pull(reach))?;
            left -= tick;
            self.time = end - left;

            let start = Instant::now();
            self.engine.end_tick(tick as f32, calm_speed(self.time_step.stiffness().gravity));
            self.bodies.time_stillness(tick as f32, &self.domain);
            let (parts, compression) =
                ((&mut self.engine, &self.bodies), self.domain.def().compression);
            self.time_step.review(islands, parts, load, tick as f32, compression);
            self.engine.count_bookkeeping(start.elapsed().as_secs_f64());
            let (sources, mut editor) = self.sources_and_editor();
            sources.run(tick, emitters, &mut editor);
        }
        self.own_tiles = own_tiles;
        Ok(())
    }

    /// Stiffens the running `islands` for their load, in a horizon of `span` seconds.
    fn adapt<'a>(
        &mut self,
        islands: impl Iterator<Item = Island<'a>> + Clone,
        span: f64,
        is_first_tick: bool,
    ) -> (Load, Substeps) {
        let start = Instant::now();
        let (time_step, scene) = self.time_step_and_load();
        let load = time_step.adapt(&scene, islands, span as f32);
        let (substep, stiffness) =
            (time_step.longest_substep(&scene, load), self.time_step.stiffness());
        self.engine.set_stiffness(stiffness.head, stiffness.bulk_modulus);
        // A tile that an emitter opens stays new until the packs have been checked for it.
        if is_first_tick {
            self.engine.forget_new();
        }
        self.engine.count_bookkeeping(start.elapsed().as_secs_f64());
        (load, substep)
    }

    fn longest_tick(&self, emitters: &[EmitterId]) -> f64 {
        let usual_speed = 2.0 * self.time_step.stiffness().head.sqrt();
        self.sources.longest_tick(emitters, &self.engine, self.domain.units(), usual_speed)
    }

    /// Lists the fields that the running particles may reach in `span` seconds. Returns bounds on
    /// where they may get to.
    fn gather_fields(&mut self, span: f32) -> Bounds {
        self.own_fields.clear();
        let (engine, fields) = (&self.engine, self.domain.fields());
        if fields.is_empty() {
            return Bounds::EMPTY;
        }
        let velocity = |slot: u32| engine.particles().motions[slot as usize].velocity;
        let speeds =
            engine.occupied_in(engine.running()).map(|slot| velocity(slot).length_squared());
        // An impact may throw a particle as fast as sound.
        let speed = speeds.fold(0.0, f32::max).sqrt() + self.time_step.stiffness().sound_speed();
        let reach = engine.index().bounds_of(engine.running()).widened(speed * span);
        for field in fields.within(reach) {
            self.own_fields.push(*field.head);
            self.own_fields.extend(field.sides);
        }
        reach
    }

    /// The solver follows the islands at the velocity `frame`. Gravity and the fields give them an
    /// acceleration of up to `pull`.
    fn tick(&mut self, span: f64, substep: Substeps, frame: Vec2, pull: f32) -> Result<(), Error> {
        // What speeds up within a batch is not seen until its end, so nothing may fall far in one.
        let unseen_fall = (2.0 * f64::from(STALE_DRIFT / pull)).sqrt();
        let mut left = span;
        while left > 0.0 {
            self.engine.part_duplicates(&self.bodies);
            let of_bodies = self.bodies.drift_rate(frame, &self.domain, self.time);
            let stale_after = 1.0 / f64::from(self.engine.drift_rate().max(of_bodies));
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
            self.batch([cycles as u32, to_a_cycle as u32], span, frame, is_last, may_lag)?;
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
        frame: Vec2,
        is_last: bool,
        may_lag: bool,
    ) -> Result<(), Error> {
        let Self { domain, particles, engine, bodies, time_step, time, own_fields, .. } = self;
        let (def, units, stiffness) = (domain.def(), domain.units(), time_step.stiffness());
        particles.apply_forces(engine, units, span as f32);
        let timing = BatchTiming {
            start: *time,
            span,
            substeps: cycles * substeps,
            sound_speed: stiffness.sound_speed(),
            push_speed: 0.3 * stiffness.head.sqrt(),
        };
        let least_body_mass = bodies.least_mass(units);
        let (boundary, solver_bodies, mut obstacle_speed) = bodies.begin_batch(domain, timing);
        if frame != Vec2::ZERO {
            let strays = solver_bodies[1..].iter().map(|body| body.velocity.distance(frame));
            obstacle_speed =
                (obstacle_speed - frame.length() + 2.0 * strays.fold(0.0, f32::max)).max(0.0);
        }
        let (walls_low, walls_high) =
            domain.walls_in().unwrap_or((Vec2::splat(-FAR_AWAY), Vec2::splat(FAR_AWAY)));
        let mut params = Params {
            walls_low,
            walls_high,
            gravity: domain.gravity_in(),
            dt: (span / f64::from(cycles * substeps)) as f32,
            cycle_time: (span / f64::from(cycles)) as f32,
            walls_grip: if def.slip { 0.0 } else { 1.0 },
            walls_wetting: wetting(def.wall_contact_angle),
            field_nodes: own_fields.len() as u32,
            obstacle_speed,
            ..Params::default()
        };
        let materials = time_step.configure(&mut params, def.compression, least_body_mass);
        let batch = Batch {
            cycles,
            substeps,
            solids: &[],
            params,
            materials,
            boundary,
            fields: own_fields,
            may_lag,
            bodies: solver_bodies,
            read_all: is_last || particles.has_forces(),
            is_awake: &[],
        };
        engine.advance(batch, frame)?;
        self.batch_start = *time;
        *time += span;
        bodies.end_batch(domain, span);
        Ok(())
    }
}
