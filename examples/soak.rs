//! Runs random API calls and then every built-in scene for a million substeps each, and fails on
//! a NaN, a leak through a wall, growth in memory or a step that never ends.
//!
//!     cargo run --release --example soak -- [SUBSTEPS] [cpu|gpu] [SCENE|random|random-SEED]...

#[allow(dead_code, reason = "the benchmarks use the rest")]
#[path = "../tests/common/heap.rs"]
mod heap;
#[path = "../tests/common/monkey.rs"]
mod monkey;

use monkey::{Fault, Monkey};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;
use vorofluid::{Backend, Scene, Vec2, World};

/// The most memory in the last quarter of a run, over that in the first half and allowing for more
/// particles. Buffers grow in steps, so it is not quite 1 even with no leak.
const MOST_GROWTH: f64 = 1.3;

/// A step that takes this long is taken to have hung.
const PATIENCE: Duration = Duration::from_secs(60);

static STEPS: AtomicU64 = AtomicU64::new(0);

/// A world that is stepped and checked.
trait Subject {
    fn play(&mut self) -> Result<(), Fault>;
    fn substeps(&self) -> u64;
    fn particles(&self) -> usize;
}

impl Subject for Monkey {
    fn play(&mut self) -> Result<(), Fault> {
        Monkey::play(self)
    }

    fn substeps(&self) -> u64 {
        Monkey::substeps(self)
    }

    fn particles(&self) -> usize {
        self.world.len()
    }
}

impl Subject for World {
    fn play(&mut self) -> Result<(), Fault> {
        if self.is_empty() && self.emitters().next().is_none() {
            return Err("every particle has gone".into());
        }
        // A sleeping world takes no substeps, so it is shaken.
        if self.is_at_rest() {
            let kick = 40.0 * self.spacing() * Vec2::from_angle(self.time() as f32);
            self.ids().to_vec().into_iter().try_for_each(|id| self.set_velocity(id, kick))?;
        }
        self.step(1.0 / 60.0)?;
        monkey::check(self)?;
        check_bodies(self)
    }

    fn substeps(&self) -> u64 {
        self.stats().substeps
    }

    fn particles(&self) -> usize {
        self.len()
    }
}

/// No particle may be more than a quarter of a spacing inside a body.
fn check_bodies(world: &World) -> Result<(), Fault> {
    let around = [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].map(|way| 0.25 * world.spacing() * way);
    for (id, body) in world.bodies() {
        let shape = body.shape();
        let (low, high) = shape.bounds();
        let mut near = world.positions().iter().filter(|at| at.clamp(low, high) == **at);
        if let Some(at) = near.find(|&&at| around.iter().all(|&way| shape.contains(at + way))) {
            return Err(format!("at {:.3} s: {at} is inside {id:?}", world.time()).into());
        }
    }
    Ok(())
}

fn soak(subject: &mut dyn Subject, substeps: u64) -> Result<String, Fault> {
    let mut peaks = [(0.0, 0.0); 3];
    for ((bytes, particles), end) in peaks.iter_mut().zip([2, 3, 4].map(|k| k * substeps / 4)) {
        loop {
            subject.play()?;
            STEPS.fetch_add(1, Relaxed);
            *bytes = f64::max(*bytes, heap::HEAP.bytes.load(Relaxed) as f64);
            *particles = f64::max(*particles, subject.particles() as f64);
            if subject.substeps() >= end {
                break;
            }
        }
    }
    let [early, _, late] = peaks;
    let growth = late.0 / early.0 / (late.1 / early.1).max(1.0);
    let report = format!(
        "{:.2} MB for {} particles, then {:.2} MB for {}",
        early.0 / 1e6,
        early.1,
        late.0 / 1e6,
        late.1
    );
    if growth > MOST_GROWTH { Err(format!("memory grew: {report}").into()) } else { Ok(report) }
}

fn start(name: &str, backend: Backend) -> Result<Box<dyn Subject>, Fault> {
    Ok(match name.strip_prefix("random") {
        Some("") => Box::new(Monkey::new(0, backend)?),
        Some(seed) => Box::new(Monkey::new(seed.trim_start_matches('-').parse()?, backend)?),
        None => Box::new(Scene::builtin(name)?.build(backend)?),
    })
}

/// A step cannot be interrupted, so one that hangs ends the whole soak.
fn watch_for_hangs() {
    loop {
        let before = STEPS.load(Relaxed);
        std::thread::sleep(PATIENCE);
        if STEPS.load(Relaxed) == before {
            println!("FAILED  a step has not ended in {PATIENCE:?}");
            std::process::exit(1);
        }
    }
}

fn main() -> ExitCode {
    std::thread::spawn(watch_for_hangs);
    let (mut substeps, mut backend, mut names) = (1_000_000, Backend::cpu(), Vec::new());
    for argument in std::env::args().skip(1) {
        match (argument.as_str(), argument.parse()) {
            (_, Ok(count)) => substeps = count,
            ("cpu", _) => backend = Backend::cpu(),
            ("gpu", _) => backend = Backend::gpu(),
            _ => names.push(argument),
        }
    }
    if names.is_empty() {
        names.extend(["random"].into_iter().chain(Scene::builtin_names()).map(String::from));
    }
    let mut status = ExitCode::SUCCESS;
    for name in names {
        print!("{name:<20}");
        match start(&name, backend.clone()).and_then(|mut subject| soak(&mut *subject, substeps)) {
            Ok(report) => println!("ok      {report}"),
            Err(fault) => {
                println!("FAILED  {fault}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}
