//! The kinetic triangulation on the set-up of Vomáčka's thesis: a 100 × 100 box, each component of
//! velocity in ±5, and 10 s. Times include building the mesh. Costs are in CPU time where the system
//! gives it, since other load stretches long runs more than short ones.
//!
//! Arguments, if any, are the point counts to run.

use std::process::ExitCode;
use vorofluid::DVec2;
use vorofluid::kinetic::{Criterion, Event, KineticTriangulation, Settings, Stats};
use vorofluid_peers::{best_seconds, timed};

const SIDE: f64 = 100.0;
const TOP_SPEED: f64 = 5.0;
const SECONDS: u32 = 10;
/// Events are collected as often as a game would.
const FRAMES_PER_SECOND: u32 = 60;
const COUNTS: [usize; 6] = [100, 500, 1_000, 3_000, 10_000, 30_000];
/// The count at which the other settings are compared.
const REAL_TIME_GOAL: usize = 10_000;
const LATTICE_SIDE: usize = 32;

/// The thesis's 100 discs have radius 1. More shrink to cover the same 3% of the box.
fn radius(count: usize) -> f64 {
    (100.0 / count as f64).sqrt().min(1.0)
}

/// Uniformly random discs, clear of each other and of the walls.
fn scatter(count: usize) -> Vec<(DVec2, DVec2)> {
    let (radius, mut random) = (radius(count), fastrand::Rng::with_seed(1));
    let mut unit = || DVec2::new(random.f64(), random.f64());
    let mut discs: Vec<(DVec2, DVec2)> = Vec::new();
    while discs.len() < count {
        let position = radius + unit() * (SIDE - 2.0 * radius);
        if discs.iter().all(|(other, _)| other.distance_squared(position) > 4.0 * radius * radius) {
            discs.push((position, (2.0 * unit() - 1.0) * TOP_SPEED));
        }
    }
    discs
}

/// A square lattice whose rows slide past each other, so that nearly every event is a tie.
fn sliding_lattice() -> Vec<(DVec2, DVec2)> {
    let place = |at: usize| {
        let (column, row) = ((at % LATTICE_SIDE) as f64, (at / LATTICE_SIDE) as f64);
        (DVec2::new(column, row) + SIDE / 4.0, DVec2::X * (row % 2.0 - 0.5))
    };
    (0..LATTICE_SIDE * LATTICE_SIDE).map(place).collect()
}

/// How long this thread has run, on Linux.
fn cpu_seconds() -> Option<f64> {
    // Yielding brings the scheduler's count up to date.
    std::thread::yield_now();
    let counts = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let nanoseconds: f64 = counts.split(' ').next()?.parse().ok()?;
    (nanoseconds > 0.0).then_some(1e-9 * nanoseconds)
}

#[derive(Default)]
struct Run {
    seconds: f64,
    cpu_seconds: f64,
    edge_events: usize,
    collisions: usize,
    counts: Stats,
}

impl Run {
    fn best(settings: Settings, discs: &[(DVec2, DVec2)]) -> Self {
        let (mut run, mut cpu_seconds) = (Self::default(), f64::INFINITY);
        // Small runs are over so soon that they need more tries to find a quiet moment.
        let repeats = (20_000 / discs.len()).clamp(2, 30);
        let seconds = best_seconds(repeats, || {
            run = Self::once(settings, discs);
            cpu_seconds = cpu_seconds.min(run.cpu_seconds);
            run.seconds
        });
        Self { seconds, cpu_seconds, ..run }
    }

    fn once(settings: Settings, discs: &[(DVec2, DVec2)]) -> Self {
        let (mut events, mut collisions) = (0, 0);
        let cpu_before = cpu_seconds();
        let (mesh, seconds) = timed(|| {
            let settings = settings.walls(DVec2::ZERO, DVec2::splat(SIDE));
            let mut mesh = KineticTriangulation::from_points(settings, discs.iter().copied())
                .expect("the discs are in the box");
            for frame in 1..=SECONDS * FRAMES_PER_SECOND {
                let time = f64::from(frame) / f64::from(FRAMES_PER_SECOND);
                let latest = mesh.advance_to(time).expect("a thin gas cannot jam");
                events += latest.len();
                collisions += latest.iter().filter(|e| matches!(e, Event::Collision(_))).count();
            }
            mesh
        });
        let cpu_seconds = cpu_seconds().zip(cpu_before).map_or(seconds, |(now, then)| now - then);
        mesh.validate().expect("the mesh ends valid");
        let (edge_events, counts) = (events - collisions, mesh.stats());
        Self { seconds, cpu_seconds, edge_events, collisions, counts }
    }

    fn print(&self, scene: &str, count: usize) {
        let share = |part: u64, whole: u64| 100.0 * part as f64 / whole.max(1) as f64;
        let (counts, events) = (&self.counts, (self.edge_events + self.collisions).max(1) as f64);
        let microseconds = 1e6 * self.cpu_seconds / events;
        println!(
            "| {scene} | {count} | {} | {} | {:.3} | {:.3} | {microseconds:.2} | {:.3} | {:.1} \
             | {:.0}% | {:.0}% | {:.3}% |",
            self.edge_events,
            self.collisions,
            self.seconds,
            self.cpu_seconds,
            microseconds / (count as f64).log2(),
            counts.certificates as f64 / events,
            share(counts.pruned, counts.certificates),
            share(counts.discarded, counts.computed),
            share(counts.solved_exactly, counts.certificates),
        );
    }
}

fn main() -> ExitCode {
    let parse = |text: String| text.parse().ok().filter(|&count| count > 1).ok_or(text);
    let counts: Vec<usize> =
        match std::env::args().skip(1).map(parse).collect::<Result<Vec<_>, _>>() {
            Ok(counts) if counts.is_empty() => COUNTS.to_vec(),
            Ok(counts) => counts,
            Err(text) => {
                eprintln!("error: '{text}' is not a point count of 2 or more");
                return ExitCode::from(2);
            }
        };
    println!(
        "| Scene | Points | Edge events | Collisions | Wall s | CPU s | µs an event \
         | µs ÷ log₂ n | Searches an event | Pruned | Discarded | Exact |\n|---|{}",
        "--:|".repeat(11)
    );
    for &count in &counts {
        Run::best(Settings::default().radius(radius(count)), &scatter(count)).print("Discs", count);
    }
    if counts.contains(&REAL_TIME_GOAL) {
        let discs = scatter(REAL_TIME_GOAL);
        for (scene, settings) in [
            ("Bare points", Settings::default()),
            ("Bare, 0.05 s horizon", Settings::default().horizon(0.05)),
            ("Locally minimal", Settings::default().criterion(Criterion::LocallyMinimal)),
        ] {
            Run::best(settings, &discs).print(scene, REAL_TIME_GOAL);
        }
        let lattice = sliding_lattice();
        Run::best(Settings::default(), &lattice).print("Sliding lattice", lattice.len());
    }
    ExitCode::SUCCESS
}
