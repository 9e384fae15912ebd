//! Fielding's third measure: the most points whose every update fits in 40 ms.

use super::clock::timed;
use super::motion::{Fallible, Frame};
use super::replay::{Sample, Trial};
use vorofluid::DVec2;
use vorofluid::graph::{MovingTriangulation, Strategy};

const BUDGET_SECONDS: f64 = 0.040;
/// The search stops here, at about 2 GB.
const MAX_POINTS: f64 = 1e7;
const ROUNDS: usize = 3;

/// Extrapolates from the slowest update, as if the cost were in proportion to the points. This
/// overestimates large counts, which outgrow the cache.
pub fn estimate(trial: &Trial) -> f64 {
    let most = trial.samples.iter().map(|sample| sample.points).max().unwrap_or(0);
    let slowest = trial.samples.iter().map(|sample| sample.seconds).fold(0.0, f64::max);
    most as f64 * BUDGET_SECONDS / slowest
}

/// The chunk of a motion's frames in which the most neighbour rings change.
#[derive(Default)]
pub struct BusiestChunk {
    changes: usize,
    /// For each frame, the positions of the points that exist throughout the chunk.
    positions: Vec<Vec<DVec2>>,
}

impl BusiestChunk {
    /// Keeps `frames` if they are the busiest so far. They must be the last that `trial` played.
    pub fn consider(&mut self, frames: &[Frame], trial: &Trial) {
        let samples: &[Sample] = &trial.samples[trial.samples.len() - frames.len()..];
        let changes = samples.iter().map(|sample| sample.report.changed).sum();
        if changes >= self.changes && frames.len() >= self.positions.len() {
            let mut survives = vec![true; frames[0].positions.len()];
            for &vertex in frames.iter().flat_map(|frame| &frame.removed) {
                survives.get_mut(vertex).into_iter().for_each(|survives| *survives = false);
            }
            let survivors = |frame: &Frame| {
                let points = frame.positions.iter().zip(&survives).filter(|point| *point.1);
                points.map(|point| *point.0).collect()
            };
            *self = Self { changes, positions: frames.iter().map(survivors).collect() };
        }
    }

    /// Lays copies of the chunk side by side, and adjusts their number until the slowest update
    /// takes the budget.
    pub fn measure(&self, trial: &Trial, repeats: usize) -> Fallible<f64> {
        let (each, mut points) = (self.positions.first().map_or(0, Vec::len), estimate(trial));
        if each == 0 || self.positions.len() < 3 {
            return Err("this motion is too short to measure capacity on".into());
        }
        for _ in 0..ROUNDS {
            let copies = (points.min(MAX_POINTS) as usize / each).max(1);
            let slowest = self.slowest_update(trial.strategy, copies, repeats)?;
            let before = (copies * each) as f64;
            points = before * BUDGET_SECONDS / slowest;
            if (points.min(MAX_POINTS) / before - 1.0).abs() < 0.1 {
                break;
            }
        }
        Ok(points.min(MAX_POINTS))
    }

    fn slowest_update(&self, strategy: Strategy, copies: usize, repeats: usize) -> Fallible<f64> {
        let all = || self.positions.iter().flatten().copied();
        let size = all().fold(DVec2::MIN, DVec2::max) - all().fold(DVec2::MAX, DVec2::min);
        let (pitch, columns) = (1.1 * size.max_element(), copies.isqrt());
        let tile = |points: &[DVec2], tiled: &mut Vec<DVec2>| {
            tiled.clear();
            for copy in 0..copies {
                // Staggering them keeps the copies' floors from lining up.
                let place = DVec2::new((copy % columns) as f64, (copy / columns) as f64);
                let offset = pitch * (place + 0.04 * super::motion::noise(copy, 0));
                tiled.extend(points.iter().map(|&point| point + offset));
            }
        };
        let (mut tiled, mut seconds) = (Vec::new(), vec![f64::INFINITY; self.positions.len() - 1]);
        for _ in 0..repeats {
            tile(&self.positions[0], &mut tiled);
            let mut graph = MovingTriangulation::new(tiled.iter().copied(), strategy)?;
            for (seconds, points) in seconds.iter_mut().zip(&self.positions[1..]) {
                tile(points, &mut tiled);
                let (report, taken) = timed(tiled.len(), || graph.update(&tiled));
                *seconds = report.map(|_| seconds.min(taken))?;
            }
        }
        // The first update allocates what the others reuse.
        Ok(seconds[1..].iter().copied().fold(0.0, f64::max))
    }
}
