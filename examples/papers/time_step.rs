//! Fielding's sweep of the time step.
//!
//! Our solver picks its own steps. So the dam break is simulated once, and that one motion is
//! sampled at each step, in straight lines between the solver's updates.

use crate::Fallible;
use crate::bench::motion::Motion;
use crate::bench::replay::{Trial, replay};
use crate::experiment::{Experiment, Outcome};
use glam::DVec2;
use std::rc::Rc;
use vorofluid::graph::{Retriangulation, Strategy};

pub const EXPERIMENT: Experiment = Experiment {
    name: "time-step",
    source: "Fielding §6.2.5",
    finding: "validity does not depend on the step. The speed-up grows slightly as the step \
              shrinks, towards the cost of a rebuild over that of the classifier.",
    run,
};

/// The length of `fielding-dam-break`.
const SECONDS: f64 = 4.0;
const STEPS_IN_MS: [f64; 5] = [64.0, 16.0, 4.0, 1.0, 0.25];
const REPEATS: usize = 2;

/// The positions at each share of the motion, from 0 to 1.
#[derive(Clone)]
struct Recording(Rc<[(f64, Vec<DVec2>)]>);

impl Recording {
    fn dam_break(points: Option<usize>) -> Fallible<Self> {
        let motion =
            Motion::named("fielding-dam-break", points).ok_or("the scene is missing")??;
        let later = motion.frames.map(|frame| frame.map(|frame| (frame.progress, frame.positions)));
        Ok(Self(std::iter::once(Ok((0.0, motion.start))).chain(later).collect::<Fallible<_>>()?))
    }

    fn at(&self, progress: f64) -> Vec<DVec2> {
        let next = self.0.partition_point(|frame| frame.0 < progress).clamp(1, self.0.len() - 1);
        let [(from, before), (until, after)] = [&self.0[next - 1], &self.0[next]];
        let share = (progress - from) / (until - from);
        before.iter().zip(after).map(|(before, &after)| before.lerp(after, share)).collect()
    }

    fn sampled(&self, step_in_ms: f64) -> Motion {
        let (recording, step) = (self.clone(), 1e-3 * step_in_ms / SECONDS);
        let updates = step.recip().round() as usize;
        Motion::scripted(self.at(0.0), updates, move |at| Ok(recording.at(at as f64 * step)))
    }

    /// The limit of no step at all.
    fn frozen(&self) -> Motion {
        let points = self.at(0.5);
        Motion::scripted(points.clone(), 1000, move |_| Ok(points.clone()))
    }
}

/// Fielding's method as he ran it, our default, and a rebuild.
fn trials(motion: Motion, repeats: usize) -> Fallible<Vec<Trial>> {
    let as_in_the_paper = Strategy::POINT_DISTANCE_UNREFINED
        .with_x(0.7)?
        .with_retriangulation(Retriangulation::Cold)?;
    replay(motion, &[as_in_the_paper, Strategy::default(), Strategy::REBUILD], repeats, |_, _| {})
}

fn classified_share(trial: &Trial) -> f64 {
    trial.mean(|sample| sample.report.classified as f64 / sample.points as f64)
}

fn run() -> Fallible<Outcome> {
    let recording = Recording::dam_break(None)?;
    let mut outcome = Outcome::new(
        "Step, ms | As in the paper: classified | speed-up | validity \
         | By default: speed-up | validity",
    );
    let sampled = STEPS_IN_MS.map(|step| (step, recording.sampled(step)));
    for (step, motion) in sampled.into_iter().chain([(0.0, recording.frozen())]) {
        let trials = trials(motion, REPEATS)?;
        let [paper, default] = [&trials[0], &trials[1]].map(|trial| {
            let speed_up = trials[2].seconds() / trial.seconds();
            format!("{speed_up:.1} | {:.3}", trial.mean(|sample| sample.validity))
        });
        let classified = 100.0 * classified_share(&trials[0]);
        outcome.row(format!("{step} | {classified:.1}% | {paper} | {default}"));
    }
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sampling_goes_straight_between_the_recorded_frames() {
        let frames = [(0.0, 0.0), (0.5, 4.0), (1.0, 2.0)];
        let recording = Recording(frames.map(|(at, x)| (at, vec![DVec2::X * x])).into());
        let places = recording.sampled(500.0).frames.map(|frame| frame.unwrap().positions[0].x);
        assert_eq!(Vec::from_iter(places), [1.0, 2.0, 3.0, 4.0, 3.5, 3.0, 2.5, 2.0]);
    }

    #[test]
    fn a_shorter_step_classifies_fewer_points_and_stays_as_valid() {
        let recording = Recording::dam_break(Some(120)).unwrap();
        let motions = [recording.sampled(32.0), recording.sampled(2.0), recording.frozen()];
        let [long, short, none] = motions.map(|motion| {
            let trials = trials(motion, 1).unwrap();
            assert!(trials.iter().all(|trial| trial.mean(|sample| sample.validity) > 0.98));
            classified_share(&trials[0])
        });
        assert!(long > 3.0 * short && short > none && none == 0.0, "{long} {short} {none}");
    }
}
