//! The simulation's clock: pause, slow motion and single steps.

use crate::sandbox::platform::Instant;

/// Simulated seconds for each real one, and the label of that speed.
pub const SPEEDS: [(f64, &str); 3] = [(1.0, "1×"), (0.25, "1/4"), (0.0625, "1/16")];
/// The length of a single step at full speed, and the usual length of a step while playing.
pub const STEP_SECONDS: f64 = 1.0 / 60.0;
/// A cautious guess at [`Playback::substep_cost`], for a world that has not been timed yet.
const INITIAL_SUBSTEP_COST: f64 = 2e-7;

pub struct Playback {
    pub is_paused: bool,
    /// One of [`SPEEDS`].
    pub speed: f64,
    /// The simulated seconds of single steps that were asked for and have not run yet.
    pub pending_seconds: f64,
    /// A running estimate of the real seconds that one substep takes for each particle.
    pub substep_cost: f64,
    /// When the previous frame began to step the world, or `None` if it did not step.
    pub last_frame: Option<Instant>,
}

impl Playback {
    pub fn new() -> Self {
        Self {
            is_paused: false,
            speed: 1.0,
            pending_seconds: 0.0,
            substep_cost: INITIAL_SUBSTEP_COST,
            last_frame: None,
        }
    }

    pub fn is_running(&self) -> bool {
        !self.is_paused || self.pending_seconds > 0.0
    }

    /// Pauses, and drops any single steps that have not run yet.
    pub fn pause(&mut self) {
        (self.is_paused, self.pending_seconds) = (true, 0.0);
    }

    pub fn step_once(&mut self) {
        self.is_paused = true;
        self.pending_seconds += STEP_SECONDS * self.speed;
    }

    /// Call this when the world or its back end changes, as the old estimate no longer holds.
    pub fn reset_substep_cost(&mut self) {
        self.substep_cost = INITIAL_SUBSTEP_COST;
    }
}
