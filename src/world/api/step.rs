//! Advancing a world.
//!
//! A *step* is the caller's. It is cut into *horizons*, between which the islands are found. Each
//! island then runs through the horizon by itself, in ticks.

use super::world::World;
use crate::Error;
use crate::clock::Instant;
use crate::parallel::with_team;
use crate::world::bounds::Bounds;
use crate::world::engine::Horizon;
use crate::world::islands::is_all_asleep;
use crate::world::time_step::{SMALLEST_FILL, parts};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

/// The most substeps that one step may imply.
const MAX_STEP: f64 = 1e9;
/// In a horizon, what has the speed of the usual head moves about this many spacings...
const USUAL_TRAVEL: f32 = 24.0;
/// ...nothing falls farther than this from rest...
const MOST_FALL: f32 = 8.0;
/// ...and no body moves farther than this, unless that would cut it by more than `MOST_CUT`.
const BODY_TRAVEL: f32 = 64.0;
const MOST_CUT: f32 = 16.0;
/// A thread stands by for the passes for each so many tiles that are awake.
const TILES_PER_THREAD: usize = 2;

impl World {
    /// Advances the world by `dt` seconds, in as many substeps as that takes.
    ///
    /// Any `dt` is stable, and the cost is in proportion to it. One that is negative or not
    /// finite, or implies more than 10⁹ substeps, is an error and changes nothing.
    pub fn step(&mut self, dt: impl Into<f64>) -> Result<(), Error> {
        let dt = dt.into();
        if self.begin_step(dt)? { self.run_blocking(dt) } else { Ok(()) }
    }

    /// Like [`step`](Self::step), but yields wherever that would wait for a GPU.
    pub(super) async fn step_without_blocking(&mut self, dt: f64) -> Result<(), Error> {
        if !self.begin_step(dt)? {
            return Ok(());
        } else if !self.engine.backend().is_gpu {
            return self.run_blocking(dt);
        }
        self.engine.may_block = false;
        let outcome = self.run_and_publish(dt).await;
        self.engine.may_block = true;
        outcome
    }

    /// Checks `dt`, and says whether there is anything to run.
    fn begin_step(&mut self, dt: f64) -> Result<bool, Error> {
        if !(dt >= 0.0 && dt.is_finite()) {
            return Err(Error::invalid("dt", format!("must be finite and not negative, not {dt}")));
        }
        // Below this, a substep's reciprocal would overflow; nothing could move in it anyway.
        if dt < 1e-20 {
            self.regions.clear_events();
            self.bodies.begin_step();
            return Ok(false);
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
        self.engine.fit_backend();
        self.watch_bonds();
        Ok(true)
    }

    fn run_blocking(&mut self, dt: f64) -> Result<(), Error> {
        let (pool, is_gpu) = (self.engine.backend().pool.clone(), self.engine.backend().is_gpu);
        let awake = self.engine.tile_sleep().states().iter().filter(|tile| !tile.is_asleep);
        let threads = awake.count() / TILES_PER_THREAD;
        let mut run = || {
            let mut running = pin!(self.run_and_publish(dt));
            // An engine that may block never yields, so the first poll is the last.
            loop {
                if let Poll::Ready(outcome) =
                    running.as_mut().poll(&mut Context::from_waker(Waker::noop()))
                {
                    return outcome;
                }
            }
        };
        match pool {
            Some(pool) => pool.install(|| with_team(threads, run)),
            None if is_gpu => run(),
            None => rayon::scope(|_| with_team(threads, run)),
        }
    }

    /// About how many substeps `seconds` would take in the stiffest island, as the world is now.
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

    async fn run_and_publish(&mut self, dt: f64) -> Result<(), Error> {
        let outcome = self.run(dt).await;
        if outcome.is_err() {
            self.engine.recover();
            self.bodies.abandon_plan();
            self.time = self.batch_start;
        }
        self.particles.publish(&mut self.engine, self.domain.units());
        self.find_events(dt);
        self.advance_foam(dt);
        outcome
    }

    async fn run(&mut self, dt: f64) -> Result<(), Error> {
        self.bodies.begin_step();
        self.particles.announce_changes(&mut self.engine, SMALLEST_FILL, self.domain.units());
        let (end, mut left) = (self.time + dt, dt);
        while left > 0.0 {
            let span = left / parts(left, self.longest_horizon());
            self.find_islands(span as f32);
            let (islands, start) = (std::mem::take(&mut self.islands), self.time);
            let mut outcome = Ok(());
            for group in islands.groups() {
                self.time = start;
                outcome = self.run_group(group, span).await;
                if outcome.is_err() {
                    break;
                }
            }
            self.islands = islands;
            self.engine.deselect();
            self.bodies.unpark();
            outcome?;
            left -= span;
            self.time = end - left;
            self.end_horizon(span);
        }
        self.bodies.end_step(&self.domain);
        self.particles.clear_forces();
        Ok(())
    }

    /// A long horizon makes islands merge from far off, and a short one cuts their batches short.
    fn longest_horizon(&self) -> f64 {
        let fall = (2.0 * MOST_FALL / self.domain.most_pull(Bounds::ALL)).sqrt();
        let usual = fall.min(USUAL_TRAVEL / self.engine.usual_speed());
        let speeds =
            self.bodies.coupled().map(|body| body.surface_speed(self.domain.units(), self.time));
        let of_bodies = BODY_TRAVEL / speeds.fold(0.0, f32::max);
        let least = if usual.is_finite() { usual / MOST_CUT } else { 0.0 };
        usual.min(of_bodies.max(least)).into()
    }

    fn find_islands(&mut self, seconds: f32) {
        let (start, graph_seconds) = (Instant::now(), self.engine.stats().graph_seconds);
        let (gravity, pull) = (self.domain.gravity_in(), self.domain.most_pull(Bounds::ALL));
        let horizon = Horizon { seconds, gravity, pull, walls: self.domain.walls_in() };
        self.engine.merge_packs(horizon, &self.bodies);
        self.editor().sort_if_due(horizon);
        let mut islands = std::mem::take(&mut self.islands);
        let (sources, mut editor) = self.sources_and_editor();
        islands.find(&mut editor, sources, horizon);
        self.islands = islands;
        let sorting = self.engine.stats().graph_seconds - graph_seconds;
        self.engine.count_bookkeeping(start.elapsed().as_secs_f64() - sorting);
    }

    /// Does what belongs to no island, for the last `span` seconds.
    fn end_horizon(&mut self, span: f64) {
        self.bodies.idle(&self.domain, span);
        self.time_step.review_dry(span as f32, self.domain.def().compression);
        let islands = std::mem::take(&mut self.islands);
        let (sources, mut editor) = self.sources_and_editor();
        sources.idle(span, islands.emitters(), &mut editor);
        editor.mix_colours(span as f32);
        self.islands = islands;
    }
}
