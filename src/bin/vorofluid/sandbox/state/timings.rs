//! Where the time of recent frames went.

use std::collections::VecDeque;

pub const FRAMES_KEPT: usize = 120;

/// One frame's times, in seconds.
#[derive(Clone, Copy)]
pub struct FrameTiming {
    pub solver: f64,
    pub graph: f64,
    pub drawing: f64,
    /// The real time since the frame before.
    pub real: f64,
    pub simulated: f64,
}

#[derive(Default)]
pub struct Timings {
    /// The seconds that the latest frame took to draw, whether or not it stepped the world.
    pub drawing: f64,
    frames: VecDeque<FrameTiming>,
}

impl Timings {
    pub fn push(&mut self, timing: FrameTiming) {
        if self.frames.len() == FRAMES_KEPT {
            self.frames.pop_front();
        }
        self.frames.push_back(timing);
    }

    /// The latest frames that stepped the world, oldest first.
    pub fn frames(&self) -> &VecDeque<FrameTiming> {
        &self.frames
    }

    /// Simulated seconds for each real one, and frames a second, over the last 30 frames.
    pub fn rates(&self) -> Option<(f64, f64)> {
        let recent = self.frames.iter().rev().take(30);
        let real: f64 = recent.clone().map(|timing| timing.real).sum();
        let simulated: f64 = recent.clone().map(|timing| timing.simulated).sum();
        (real > 0.0).then(|| (simulated / real, recent.count() as f64 / real))
    }
}
