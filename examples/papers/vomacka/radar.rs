//! What the air-traffic chapter saves by steering tracks and by a horizon. The warnings themselves
//! are in the example `early_warning`.

use super::set_up::in_square;
use crate::experiment::{Experiment, Outcome};
use crate::{Fallible, timing};
use glam::DVec2;
use vorofluid::kinetic::{KineticTriangulation, Settings};

pub const EXPERIMENT: Experiment = Experiment {
    name: "radar",
    source: "Vomáčka's dissertation §10.4",
    finding: "steering a track takes about 15% of the time of reinserting it, and a horizon of one \
              turn of the radar cuts the queue to about 1%.",
    run,
};

/// Metres and seconds, as in `early_warning`.
const AIRCRAFT: usize = 300;
const RANGE: f64 = 300_000.0;
const SPEED: f64 = 220.0;
const VELOCITY_NOISE: f64 = 2.0;
const PERIOD: f64 = 5.0;
const TURNS: u32 = 30;

#[derive(Clone, Copy)]
enum Update {
    Steer,
    Reinsert,
}

/// Returns the mesh at the end, and the mean length of its queue.
fn track(settings: Settings, update: Update) -> Fallible<(KineticTriangulation, f64)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut aircraft =
        |_| (RANGE * in_square(&mut random), SPEED * in_square(&mut random).normalize());
    let mut mesh = KineticTriangulation::from_points(settings, (0..AIRCRAFT).map(&mut aircraft))?;
    let (mut tracks, mut queued) = (Vec::from_iter(mesh.points()), 0);
    for _ in 0..TURNS {
        for track in &mut tracks {
            mesh.advance_to(mesh.time() + PERIOD / AIRCRAFT as f64)?;
            let velocity = mesh.velocity(*track)? + VELOCITY_NOISE * in_square(&mut random);
            match update {
                Update::Steer => mesh.set_velocity(*track, velocity)?,
                Update::Reinsert => {
                    let position: DVec2 = mesh.remove(*track)?;
                    *track = mesh.insert(position, velocity)?;
                }
            }
        }
        queued += mesh.stats().queued;
    }
    Ok((mesh, queued as f64 / f64::from(TURNS)))
}

fn run() -> Fallible<Outcome> {
    let mut outcome = Outcome::new("Horizon | Events queued | µs a report: reinserting | steering");
    let unlimited = Settings::default();
    for (name, settings) in [("None", unlimited), ("One turn", unlimited.horizon(PERIOD))] {
        let seconds = timing::least(|| {
            let [reinserting, steering] = [Update::Reinsert, Update::Steer]
                .map(|update| timing::seconds(|| track(settings, update)));
            Ok([reinserting?, steering?])
        })?;
        let reports = f64::from(TURNS) * AIRCRAFT as f64;
        let times = seconds.map(|seconds| format!("{:.1}", 1e6 * seconds / reports));
        let (_, queued) = track(settings, Update::Steer)?;
        outcome.row(format!("{name} | {queued:.0} | {}", times.join("|")));
    }
    Ok(outcome)
}

#[test]
fn a_horizon_and_steering_save_work_and_change_no_edge() {
    let (plain, long_queue) = track(Settings::default(), Update::Reinsert).unwrap();
    let (thrifty, short_queue) = track(Settings::default().horizon(PERIOD), Update::Steer).unwrap();
    let edges = |mesh: &KineticTriangulation| {
        std::collections::BTreeSet::from_iter(mesh.edges().map(|ends| ends.map(|end| end.index())))
    };
    assert_eq!(edges(&plain), edges(&thrifty));
    assert!(10.0 * short_queue < long_queue, "{short_queue} {long_queue}");
}
