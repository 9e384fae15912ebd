//! Running a group of islands through a horizon.
//!
//! The horizon is cut into *ticks*, between which particles come and go and the stiffness follows
//! the load; those into *batches*, between which the graph is updated; those into *cycles*, between
//! which the cells are measured; and those into *substeps*.
//!
//! The bodies follow a *plan*. Making one is dear, and a GPU stands idle meanwhile, so it lasts as
//! many batches as is safe.

use super::world::World;
use crate::Error;
use crate::clock::Instant;
use crate::solver::Batch;
use crate::solver::model::STALE_DRIFT;
use crate::solver::params::{FAR_AWAY, Params};
use crate::world::bodies::BatchTiming;
use crate::world::bounds::Bounds;
use crate::world::domain::wetting;
use crate::world::engine::PartOfPlan;
use crate::world::ids::EmitterId;
use crate::world::islands::Island;
use crate::world::sleep_state::calm_speed;
use crate::world::time_step::{Cycles, Drift, Load, Overlap, Substeps, parts};
use glam::Vec2;

/// The longest tick, in substeps.
const MAX_TICK: f64 = 256.0;

/// A plan for the bodies that is being followed.
#[derive(Clone, Copy)]
struct Plan {
    span: f64,
    /// The seconds that it still has to run.
    left: f64,
    obstacle_speed: f32,
}

/// A batch's length and kind.
struct Cut {
    cycles: u32,
    substeps: u32,
    span: f64,
    ends_tick: bool,
    may_lag: bool,
}

impl World {
    pub(super) async fn run_group<'a>(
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
            let longest = self.longest_tick(emitters, left.min(MAX_TICK * substep.longest));
            let tick = left / parts(left, longest);
            self.press_gaps(tick);
            let reach = self.gather_fields(tick as f32);
            // The fields stay where they are, so the solver cannot follow an island through them.
            let frame = if self.own_fields.is_empty() { load.frame } else { Vec2::ZERO };
            self.tick(tick, (substep, load), frame, self.domain.most_pull(reach)).await?;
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

    fn longest_tick(&self, emitters: &[EmitterId], most: f64) -> f64 {
        let usual_speed = 2.0 * self.time_step.stiffness().head.sqrt();
        let world = (&self.engine, &self.bodies, &self.domain);
        self.sources.longest_tick(emitters, self.particles.materials(), world, usual_speed, most)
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
    async fn tick(
        &mut self,
        span: f64,
        (substep, load): (Substeps, Load),
        frame: Vec2,
        pull: f32,
    ) -> Result<(), Error> {
        // What speeds up within a batch is not seen until its end, so nothing may fall far in one.
        let unseen_fall = (2.0 * f64::from(STALE_DRIFT / pull)).sqrt();
        let (mut left, mut unfinished) = (span, None::<Plan>);
        while left > 0.0 {
            self.engine.part_duplicates(&self.bodies);
            let of_bodies = self.bodies.drift_rate(frame, &self.domain, self.time);
            let stale_after = 1.0 / f64::from(self.engine.drift_rate().max(of_bodies));
            let planned = unfinished.map(|plan| plan.left).or_else(|| {
                self.longest_plan(load, frame, left)
                    .map(|longest| left / parts(left, longest.max(stale_after)))
            });
            let (goal, is_gpu) = (planned.unwrap_or(left), self.engine.backend().is_gpu);
            let overlap =
                if is_gpu && planned.is_some() { Overlap::Wanted } else { Overlap::Never };
            // Only when even one substep would outrun the rings does the motion shorten it.
            let total = parts(goal, substep.longest.min(stale_after));
            let dt = goal / total;
            let drift = Drift {
                stale_after: stale_after / dt,
                most: unseen_fall / dt,
                compression: self.domain.def().compression.into(),
            };
            let (longest, may_lag) =
                if self.engine.take_tangled() { (1.0, false) } else { drift.batch(total, overlap) };
            let next = Cycles::next(
                total,
                longest,
                substep.to_a_cycle,
                self.exchange_cost(planned.is_some()),
            );
            let is_last = next.total() >= total;
            let span = if is_last { goal } else { next.total() * dt };
            let (cycles, substeps) = (next.count as u32, next.substeps as u32);
            let cut = Cut { cycles, substeps, span, ends_tick: is_last && goal == left, may_lag };
            let part = PartOfPlan {
                is_first: unfinished.is_none(),
                is_last: is_last || planned.is_none(),
            };
            let plan = match unfinished {
                Some(plan) => plan,
                None if part.is_last => self.plan(span, cycles * substeps, 1.0, frame),
                None => self.plan(goal, total as u32, (of_bodies * goal as f32).max(1.0), frame),
            };
            self.batch(cut, (plan, part), frame).await?;
            unfinished = (!part.is_last).then_some(Plan { left: plan.left - span, ..plan });
            left -= span;
        }
        Ok(())
    }

    /// Roughly what the work between two batches costs, in cell passes. A rigid-body step or a trip to
    /// a GPU is far dearer than mending the graph.
    fn exchange_cost(&self, has_long_plan: bool) -> f64 {
        let plans_each_batch = !has_long_plan && self.bodies.coupled().next().is_some();
        if self.engine.backend().is_gpu || plans_each_batch { 4.0 } else { 0.7 }
    }

    /// How long a plan for the bodies may be, up to `most` seconds, if it can outlast a batch.
    fn longest_plan(&self, load: Load, frame: Vec2, most: f64) -> Option<f64> {
        // Forces and a moving frame need the host to have the particles after every batch.
        let may_last = (self.engine.backend().is_gpu || self.bodies.coupled().next().is_some())
            && frame == Vec2::ZERO
            && !self.particles.has_forces()
            && self.engine.count_in(self.engine.running()) > 0;
        // Friction that is a whole tick late jams a rising crate in a corner, if no waves shake it loose.
        let may_last = may_last && !(load.is_calm() && self.bodies.has_wet_on_ground());
        let flow_speed = self.time_step.stiffness().head.sqrt();
        may_last.then(|| self.bodies.longest_plan(&self.domain, self.time, flow_speed, most))
    }

    /// Plans the bodies' next `span` seconds, in which none is expected to `travel` more spacings.
    fn plan(&mut self, span: f64, substeps: u32, travel: f32, frame: Vec2) -> Plan {
        let (stiffness, start) = (self.time_step.stiffness(), self.time);
        let (sound_speed, push_speed) = (stiffness.sound_speed(), 0.3 * stiffness.head.sqrt());
        let timing = BatchTiming { start, span, substeps, travel, sound_speed, push_speed };
        self.batch_start = start;
        let (_, bodies, mut obstacle_speed) = self.bodies.begin_batch(&self.domain, timing);
        if frame != Vec2::ZERO {
            let strays = bodies[1..].iter().map(|body| body.velocity.distance(frame));
            obstacle_speed =
                (obstacle_speed - frame.length() + 2.0 * strays.fold(0.0, f32::max)).max(0.0);
        }
        Plan { span, left: span, obstacle_speed }
    }

    async fn batch(
        &mut self,
        cut: Cut,
        (plan, part): (Plan, PartOfPlan),
        frame: Vec2,
    ) -> Result<(), Error> {
        let Cut { cycles, substeps, span, ends_tick, may_lag } = cut;
        let Self { domain, particles, engine, bodies, time_step, time, own_fields, .. } = self;
        let (def, units) = (domain.def(), domain.units());
        particles.apply_forces(engine, units, span as f32);
        let least_body_mass = bodies.least_mass(units);
        let (boundary, solver_bodies) = bodies.lend_plan();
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
            obstacle_speed: plan.obstacle_speed,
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
            read_all: ends_tick || particles.has_forces(),
            is_awake: &[],
        };
        engine.advance(batch, frame, part).await?;
        *time += span;
        if part.is_last {
            bodies.end_batch(domain, plan.span);
        }
        Ok(())
    }
}
