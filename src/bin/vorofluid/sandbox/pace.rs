//! How much to simulate in each frame, and the record of what that cost.
//!
//! A frame simulates the real time that has passed, but stops when its budget is spent. The rest is
//! dropped, so under load the world slows down and the frames keep coming.

use std::collections::VecDeque;
use std::time::{Duration, Instant};
use vorofluid::{Error, World};

/// Simulated seconds for each real one.
pub const SPEEDS: [(f64, &str); 3] = [(1.0, "1×"), (0.25, "1/4"), (0.0625, "1/16")];
pub const FRAMES_KEPT: usize = 120;
/// A single step at full speed, and the longest that a tool's pull is held for.
const STEP: f64 = 1.0 / 60.0;
/// A longer gap between frames is a stall, and is not made up for.
const LONGEST_GAP: f64 = 0.2;
/// The real seconds of a frame that may go to simulating. Between these, it is half as much again
/// as drawing takes, so that a slow adapter costs frames before it costs real time.
const BUDGET: (f64, f64) = (0.025, 0.1);
/// Seconds for a particle's substep: a cautious first guess, and the least believed of the CPU and
/// of a GPU. A sleeping world costs far less, but may wake at any step.
const FIRST_COST: f64 = 2e-7;
const LEAST_COST: (f64, f64) = (3e-9, 1e-10);

/// One frame's times, in seconds.
#[derive(Clone, Copy, Default)]
pub struct Timing {
    pub solver: f64,
    pub graph: f64,
    pub drawing: f64,
    real: f64,
    simulated: f64,
}

pub struct Pace {
    pub is_paused: bool,
    pub speed: f64,
    /// What is left of the single steps asked for, in simulated seconds.
    owed: f64,
    cost: f64,
    /// `None` if the last frame stood still.
    last_frame: Option<Instant>,
    drawing: f64,
    timings: VecDeque<Timing>,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            is_paused: false,
            speed: 1.0,
            owed: 0.0,
            cost: FIRST_COST,
            last_frame: None,
            drawing: 0.0,
            timings: VecDeque::new(),
        }
    }

    pub fn is_running(&self) -> bool {
        !self.is_paused || self.owed > 0.0
    }

    pub fn stop(&mut self) {
        (self.is_paused, self.owed) = (true, 0.0);
    }

    pub fn step_once(&mut self) {
        self.is_paused = true;
        self.owed += STEP * self.speed;
    }

    pub fn forget_cost(&mut self) {
        self.cost = FIRST_COST;
    }

    pub fn note_drawing(&mut self, time: Duration) {
        self.drawing = time.as_secs_f64();
    }

    /// The last frames that moved, oldest first.
    pub fn timings(&self) -> &VecDeque<Timing> {
        &self.timings
    }

    /// Simulated seconds for each real one, and frames a second, over the last 30 frames.
    pub fn rates(&self) -> Option<(f64, f64)> {
        let recent = self.timings.iter().rev().take(30);
        let real: f64 = recent.clone().map(|timing| timing.real).sum();
        let simulated: f64 = recent.clone().map(|timing| timing.simulated).sum();
        (real > 0.0).then(|| (simulated / real, recent.count() as f64 / real))
    }

    /// Simulates one frame, unless paused or `is_held`. `before_step` is told each step's length.
    pub fn advance(
        &mut self,
        world: &mut World,
        is_held: bool,
        mut before_step: impl FnMut(&mut World, f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if is_held || !self.is_running() {
            self.last_frame = None;
            return Ok(());
        }
        let start = Instant::now();
        let real = self.last_frame.replace(start).map_or(STEP, |last| (start - last).as_secs_f64());
        let wanted = if self.is_paused { self.owed } else { real.min(LONGEST_GAP) * self.speed };
        let (budget, before) = ((1.5 * self.drawing).clamp(BUDGET.0, BUDGET.1), world.stats());
        let (mut left, mut spare) = (wanted, budget);
        while left > 0.0 && spare > 0.2 * budget {
            let (size, rate) = (world.len().max(500) as f64, world.substeps_for(1.0));
            let affordable = (spare / (self.cost * size)).floor().max(1.0) / rate;
            // Equal steps, with some leeway so that a frame a little late needs no extra one.
            let dt = left / (left / affordable.min(1.25 * STEP)).ceil().max(1.0);
            let clock = Instant::now();
            before_step(world, dt)?;
            world.step(dt)?;
            let cost = clock.elapsed().as_secs_f64() / (size * (dt * rate).ceil().max(1.0));
            let least = if world.is_on_gpu() { LEAST_COST.1 } else { LEAST_COST.0 };
            self.cost = self.cost.midpoint(cost).max(least);
            (left, spare) = (left - dt, budget - start.elapsed().as_secs_f64());
        }
        self.owed = if self.is_paused { left } else { 0.0 };

        let after = world.stats();
        if self.timings.len() == FRAMES_KEPT {
            self.timings.pop_front();
        }
        self.timings.push_back(Timing {
            solver: after.solver_seconds - before.solver_seconds,
            graph: after.graph_seconds - before.graph_seconds,
            drawing: self.drawing,
            real,
            simulated: wanted - left,
        });
        Ok(())
    }
}
