//! Following moving points, beside rebuilding with delaunator and spade: one thread each, on the
//! motions of `vorofluid bench`. Arguments, if any, are the motions to run, or `build`.
//!
//! Every time is the least of a few. The peers keep nothing between updates, so they are timed on
//! one update of each short stretch, right after the strategies have followed it.

#[path = "../../../../src/bin/vorofluid/bench/clock.rs"]
mod clock;
#[expect(dead_code, reason = "only the command shows its progress")]
#[path = "../../../../src/bin/vorofluid/bench/motion/mod.rs"]
mod motion;
#[path = "../../../../src/bin/vorofluid/bench/replay.rs"]
mod replay;

use clock::timed;
use motion::{Fallible, Motion, noise};
use replay::{Trial, replay};
use spade::Triangulation as _;
use std::process::ExitCode;
use vorofluid::delaunay::Triangulation;
use vorofluid::graph::Strategy;
use vorofluid::{Backend, DVec2, Scene};
use vorofluid_peers::best_seconds;

const REPEATS: usize = 3;
const ENGINE_SCENE: &str = "dam-break-20k";
const BUILD_POINTS: usize = 1_000_000;

/// The least speed-up over delaunator that a strategy is to reach on a motion.
fn target(scene: &str, strategy: Strategy) -> Option<f64> {
    match (scene, strategy.name()) {
        (ENGINE_SCENE, "point-distance") => Some(10.0),
        (ENGINE_SCENE, "hybrid") => Some(8.0),
        ("static" | "spinning", "point-distance") => Some(40.0),
        (_, "tolerance") if scene.starts_with("lloyd") => Some(6.0),
        _ => None,
    }
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

/// Nanoseconds a point for a build by us, delaunator and spade, each from its own kind of input.
fn builds(points: &[DVec2]) -> [f64; 3] {
    let count = points.len();
    let plain: Vec<_> = points.iter().map(|at| delaunator::Point { x: at.x, y: at.y }).collect();
    let spade = || {
        let input = points.iter().map(|at| spade::Point2::new(at.x, at.y)).collect();
        timed(count, || spade::DelaunayTriangulation::<spade::Point2<f64>>::bulk_load(input)).1
    };
    let seconds = [
        best_seconds(REPEATS, || {
            timed(count, || Triangulation::from_points(points.iter().copied())).1
        }),
        best_seconds(REPEATS, || timed(count, || delaunator::triangulate(&plain)).1),
        best_seconds(REPEATS, spade),
    ];
    seconds.map(|seconds| 1e9 * seconds / count as f64)
}

fn compare(scene: &str) -> Fallible<()> {
    let motion = Motion::named(scene, None).unwrap_or_else(|| {
        let scene = Scene::builtin(scene)?;
        Motion::of_world(scene.build(Backend::cpu())?, scene.seconds().unwrap_or(2.0).into())
    })?;
    let mut strategies = vec![Strategy::default(), Strategy::HYBRID, Strategy::TOLERANCE];
    strategies.extend((scene == "teleport").then_some(Strategy::REBUILD));
    let (count, mut timings) = (motion.start.len(), Vec::new());
    let trials = replay(motion, &strategies, REPEATS, |frames, _| {
        timings.push(builds(&frames[frames.len() / 2].positions));
    })?;
    let mean = |at: usize| timings.iter().map(|row| row[at]).sum::<f64>() / timings.len() as f64;
    let [ours, delaunator, spade] = [0, 1, 2].map(mean);
    println!("\n{scene}: {count} points, {} updates", trials[0].samples.len());
    println!("  a build, ns/point: ours {ours:.0}, delaunator {delaunator:.0}, spade {spade:.0}");
    let rebuild = trials.iter().find(|trial| trial.strategy == Strategy::REBUILD);
    for trial in &trials {
        let cost = trial.ns_per_point();
        print!(
            "  {:<15}{cost:>7.1} ns/point {:>5.1}× delaunator {:>5.1}× spade  {}",
            trial.strategy.name(),
            delaunator / cost,
            spade / cost,
            quality(trial),
        );
        if let Some(least) = target(scene, trial.strategy) {
            let floor = if trial.strategy.is_exact() { 1.0 } else { 0.98 };
            let is_valid = trial.mean(|sample| sample.validity) >= floor;
            print!("  target {least}×: {}", verdict(delaunator / cost >= least && is_valid));
        } else if let Some(rebuild) = rebuild.filter(|_| trial.strategy != Strategy::REBUILD) {
            let ratio = trial.seconds() / rebuild.seconds();
            print!("  {ratio:.2} of our rebuild, target 1.3: {}", verdict(ratio <= 1.3));
        }
        println!();
    }
    Ok(())
}

fn quality(trial: &Trial) -> String {
    format!(
        "validity {:.4} (least {:.4}), {:.1}% rebuilds, alarms in {:.0}% of updates",
        trial.mean(|sample| sample.validity),
        trial.least_validity(),
        100.0 * trial.mean(|sample| f64::from(u8::from(sample.report.rebuilt))),
        100.0 * trial.mean(|sample| f64::from(u8::from(sample.report.alarms > 0))),
    )
}

fn build() -> Fallible<()> {
    let points: Vec<DVec2> = (0..BUILD_POINTS).map(|point| noise(point, 0)).collect();
    Triangulation::from_points(points.iter().copied())?.validate_delaunay()?;
    let [ours, delaunator, spade] = builds(&points);
    println!("\nbuild: {BUILD_POINTS} uniform points, validated exactly");
    println!(
        "  ns/point: ours {ours:.0}, delaunator {delaunator:.0}, spade {spade:.0}  target 1×: {}",
        verdict(ours <= delaunator)
    );
    Ok(())
}

fn main() -> ExitCode {
    let mut names: Vec<String> = std::env::args().skip(1).collect();
    if names.is_empty() {
        let own = motion::SCENES.iter().map(|scene| scene.0);
        names = [ENGINE_SCENE].into_iter().chain(own).chain(["build"]).map(String::from).collect();
    }
    match names.iter().try_for_each(|name| if name == "build" { build() } else { compare(name) }) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
