//! `vorofluid run`: simulating with no window, and writing the frames to files.

mod folder;
mod recording;
mod summary;

use crate::arguments::{not_negative, positive};
use crate::failure::Failure;
use crate::print::{print_stderr, print_stdout};
use crate::source::{BackendChoice, BackendOptions, Source};
use crate::warnings::NewWarnings;
use indicatif::{ProgressBar, ProgressStyle};
use recording::{Recording, Schedule};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use summary::Summary;
use vorofluid::{Scene, World, files};

/// The length of a run if neither `--seconds` nor the scene gives one.
const DEFAULT_SECONDS: f64 = 2.0;
/// A run is refused if it would take more substeps, judged at its start, or more frames.
const MAX_SUBSTEPS: f64 = 1e9;
const MAX_FRAMES: f64 = 1e7;
/// The most particles × substeps in one step, so that progress and Ctrl-C are handled often.
const WORK_PER_STEP: f64 = 2e7;
/// A substep costs at least as much as this many particles, whatever the world holds.
const MIN_PARTICLES: f64 = 1000.0;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Options {
    /// A scene file, a snapshot or a built-in name
    scene: PathBuf,
    /// Seconds to simulate [default: the scene's own, or 2]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = not_negative)]
    seconds: Option<f64>,
    /// Frames for each simulated second
    #[arg(long, value_name = "F", default_value_t = 30.0, allow_negative_numbers = true, value_parser = positive)]
    fps: f64,
    #[command(flatten)]
    output: recording::Options,
    #[command(flatten)]
    backend: BackendOptions,
    /// Give the same bits on every machine, on the CPU and more slowly
    #[arg(long)]
    deterministic: bool,
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

pub fn run(options: &Options) -> Result<(), Failure> {
    if options.deterministic && options.backend.backend == BackendChoice::Gpu {
        return Err(Failure::bad_input(
            "--deterministic cannot go with --backend gpu, as GPUs differ in their rounding",
        ));
    }
    let source = Source::find(&options.scene)?;
    let scene_seconds = source.scene.as_ref().and_then(Scene::seconds);
    // Converted from `f32` by way of text, so that a scene's 0.1 s equals `--seconds 0.1`.
    let scene_seconds = scene_seconds.and_then(|seconds| seconds.to_string().parse().ok());
    let seconds = options.seconds.or(scene_seconds).unwrap_or(DEFAULT_SECONDS);
    let backend =
        options.backend.backend().timed(options.json).deterministic(options.deterministic);
    let mut world = source.build(backend.clone())?;
    let last_frame = check_length(&mut world, seconds, options.fps)?;
    if world.is_empty() && world.emitters().next().is_none() {
        print_stderr(
            "warning: there are no particles and no emitter; is every fill inside the walls?",
        );
    }

    let schedule = Schedule { start: world.time(), fps: options.fps, last_frame };
    catch_interrupts(options.output.out.clone());
    let mut recording = Recording::start(
        &options.output,
        &source,
        schedule,
        &mut world,
        backend,
        options.deterministic,
    )?;
    let simulated = (seconds - (world.time() - schedule.start)).max(0.0);
    let mut stepper = Stepper {
        schedule,
        seconds,
        progress: progress_bar(),
        wall: Duration::ZERO,
        warnings: NewWarnings::default(),
    };
    let outcome = stepper.run(&mut world, &mut recording);
    stepper.progress.finish_and_clear();
    // Whatever stopped the run, the frames so far are worth keeping.
    outcome.and(recording.map_or(Ok(()), Recording::finish))?;
    if let Some(folder) = &options.output.out {
        print_stderr(format!("wrote frames 0 to {last_frame} in {}", folder.display()));
    }
    let (frames, wall) = (simulated * options.fps, stepper.wall.as_secs_f64());
    let summary = Summary { world: &world, simulated, frames, wall };
    if options.json { print_stdout(summary.json()) } else { print_stdout(summary.text()) }
}

/// The first Ctrl-C ends the run tidily, and the second at once.
fn catch_interrupts(folder: Option<PathBuf>) {
    // If no handler can be set, the first Ctrl-C ends the run at once.
    _ = ctrlc::set_handler(move || {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            folder.iter().for_each(files::remove_drafts);
            std::process::exit(1);
        }
    });
}

struct Stepper {
    schedule: Schedule,
    seconds: f64,
    progress: ProgressBar,
    /// The time spent stepping.
    wall: Duration,
    warnings: NewWarnings,
}

impl Stepper {
    fn run(&mut self, world: &mut World, recording: &mut Option<Recording>) -> Result<(), Failure> {
        let Schedule { start, fps, last_frame } = self.schedule;
        for _ in self.schedule.frame_of(world)..last_frame {
            self.advance(world, fps.recip())?;
            recording.iter_mut().try_for_each(|recording| recording.add(world))?;
        }
        let left = start + self.seconds - world.time();
        if left > 1e-9 * (start + self.seconds) { self.advance(world, left) } else { Ok(()) }
    }

    /// Simulates `left` seconds. The steps' lengths depend on the world alone and not on the clock,
    /// so that a resumed run takes the same steps.
    fn advance(&mut self, world: &mut World, mut left: f64) -> Result<(), Failure> {
        while left > 0.0 {
            if IS_INTERRUPTED.load(Ordering::Relaxed) {
                return Err(Failure::other(format!("interrupted at {:.3} s", world.time())));
            }
            let work = world.substeps_for(left) * (world.len() as f64).max(MIN_PARTICLES);
            let dt = left / (work / WORK_PER_STEP).ceil().max(1.0);
            let clock = Instant::now();
            world.step(dt)?;
            self.wall += clock.elapsed();
            left -= dt;
            for warning in self.warnings.take_new(world) {
                self.progress.suspend(|| print_stderr(warning));
            }
            let share = (world.time() - self.schedule.start) / self.seconds;
            self.progress.set_position((1000.0 * share) as u64);
            self.progress.set_message(format!("{:.2} s, {} particles", world.time(), world.len()));
        }
        Ok(())
    }
}

/// Refuses a run that could never end, and returns the number of its last frame.
fn check_length(world: &mut World, seconds: f64, fps: f64) -> Result<u64, Failure> {
    let (substeps, frames) = (world.substeps_for(seconds), (seconds * fps + 1e-6).floor());
    if substeps > MAX_SUBSTEPS {
        return Err(Failure::bad_input(format!(
            "{seconds} s of this scene would take {substeps:.1e} substeps, and the limit is {MAX_SUBSTEPS:.0e}; \
             use fewer seconds, a larger spacing, or lower speeds"
        )));
    }
    if frames > MAX_FRAMES {
        return Err(Failure::bad_input(format!(
            "that would be {frames:.1e} frames, and the limit is {MAX_FRAMES:.0e}; lower --fps"
        )));
    }
    Ok(frames as u64)
}

fn progress_bar() -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {percent:>3}%  {msg}, {eta} left");
    ProgressBar::new(1000).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
