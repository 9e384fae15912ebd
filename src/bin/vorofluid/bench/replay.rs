//! Playing one motion to several strategies, and measuring each. `benches/peers` includes this
//! module too.

use super::clock::timed;
use super::motion::{Fallible, Frame, Motion};
use vorofluid::DVec2;
use vorofluid::graph::{MovingTriangulation, Strategy, UpdateReport};

/// The strategies take turns over chunks of this many updates, so that a change in the
/// machine's speed reaches them all.
const CHUNK: usize = 16;

/// One update by one strategy.
#[derive(Clone, Copy)]
pub struct Sample {
    pub points: usize,
    /// The fastest of the repeats.
    pub seconds: f64,
    pub validity: f64,
    pub report: UpdateReport,
}

/// All the updates by one strategy.
pub struct Trial {
    pub strategy: Strategy,
    pub samples: Vec<Sample>,
    /// One for each repeat, all in the same state.
    graphs: Vec<MovingTriangulation>,
}

impl Trial {
    pub fn new(start: &[DVec2], strategy: Strategy, repeats: usize) -> Fallible<Self> {
        let build = |_| MovingTriangulation::new(start.iter().copied(), strategy);
        let graphs = (0..repeats).map(build).collect::<Result<_, _>>()?;
        Ok(Self { strategy, samples: Vec::new(), graphs })
    }

    /// Updates the graphs through `frames`, and records a sample for each.
    /// Insertions and removals are not timed.
    pub fn play(&mut self, frames: &[Frame]) -> Fallible<()> {
        let (first, mut positions) = (self.samples.len(), Vec::new());
        for graph in &mut self.graphs {
            for (index, frame) in (first..).zip(frames) {
                for &vertex in &frame.removed {
                    graph.remove(graph.triangulation().vertex(vertex).ok_or("a point is lost")?)?;
                }
                frame.added.iter().try_for_each(|&point| graph.insert(point).map(drop))?;
                // Copying brings the positions into the cache, where a solver would have left them.
                positions.clone_from(&frame.positions);
                let (report, seconds) = timed(positions.len(), || graph.update(&positions));
                let report = report?;
                match self.samples.get_mut(index) {
                    Some(sample) => sample.seconds = sample.seconds.min(seconds),
                    None => self.samples.push(Sample {
                        points: graph.triangulation().len(),
                        seconds,
                        validity: graph.validity(),
                        report,
                    }),
                }
            }
        }
        Ok(())
    }

    pub fn seconds(&self) -> f64 {
        self.samples.iter().map(|sample| sample.seconds).sum()
    }

    /// The mean of `value` over the updates.
    pub fn mean(&self, value: impl Fn(&Sample) -> f64) -> f64 {
        self.samples.iter().map(value).sum::<f64>() / self.samples.len() as f64
    }

    pub fn ns_per_point(&self) -> f64 {
        1e9 * self.mean(|sample| sample.seconds) / self.mean(|sample| sample.points as f64)
    }

    pub fn least_validity(&self) -> f64 {
        self.samples.iter().map(|sample| sample.validity).fold(1.0, f64::min)
    }
}

/// Plays `motion` to each of `strategies`, and calls `after_chunk` with each chunk of frames
/// once every strategy has played it.
pub fn replay(
    mut motion: Motion,
    strategies: &[Strategy],
    repeats: usize,
    mut after_chunk: impl FnMut(&[Frame], &[Trial]),
) -> Fallible<Vec<Trial>> {
    let start = |&strategy| Trial::new(&motion.start, strategy, repeats);
    let mut trials = strategies.iter().map(start).collect::<Fallible<Vec<_>>>()?;
    loop {
        let frames = motion.frames.by_ref().take(CHUNK).collect::<Fallible<Vec<_>>>()?;
        if frames.is_empty() {
            return Ok(trials);
        }
        trials.iter_mut().try_for_each(|trial| trial.play(&frames))?;
        after_chunk(&frames, &trials);
    }
}
