//! Which tiles are worth reading back. A calm one costs no transfer and no pass of the graph
//! until it may have moved far enough to matter.

use super::layout::Report;
use crate::solver::model::STALE_DRIFT;
use crate::solver::particles::TILE;
use std::ops::Range;

/// How far, in spacings, a tile may move unseen.
const CALM: f32 = 0.05;

#[derive(Clone, Copy)]
struct Activity {
    speed: f32,
    /// A bound on the distance moved since the tile was read.
    travel: f32,
}

#[derive(Default)]
pub(super) struct TileActivity(Vec<Activity>);

impl TileActivity {
    /// Takes every tile as fast until it has reported. A snapshot can then resume exactly
    /// without holding any of this.
    pub fn forget(&mut self) {
        self.0.clear();
    }

    pub fn note(&mut self, tile: usize, report: &Report) {
        // The drift rate also tells of spray that is about to land.
        let speed = report.speed.max(report.drift_rate * STALE_DRIFT);
        let has_suspects = report.suspects.iter().any(|&bits| bits != 0);
        self.0[tile].speed = if has_suspects { f32::INFINITY } else { speed };
    }

    /// Lists the slots of the `awake` tiles to read after a batch of `span` seconds.
    pub fn choose(&mut self, awake: &[u32], span: f32, slots: usize, runs: &mut Vec<Range<usize>>) {
        self.0.resize(slots.div_ceil(TILE), Activity { speed: f32::INFINITY, travel: 0.0 });
        runs.clear();
        for tile in awake.iter().map(|&tile| tile as usize) {
            let state = &mut self.0[tile];
            state.travel += state.speed * span;
            if state.travel < CALM {
                continue;
            }
            state.travel = 0.0;
            let (start, end) = (tile * TILE, slots.min((tile + 1) * TILE));
            match runs.last_mut().filter(|run| run.end == start) {
                Some(run) => run.end = end,
                None => runs.push(start..end),
            }
        }
    }
}
