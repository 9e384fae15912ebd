//! `vorofluid run`.

use crate::failure::{Failure, note, say};
use crate::recording::{self, Recording};
use crate::source::{BackendOptions, Source};
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use vorofluid::World;

/// For a scene that does not say.
const DEFAULT_SECONDS: f64 = 2.0;
/// The most substeps that a run may imply at its start, and the most frames.
const MAX_SUBSTEPS: f64 = 1e9;
const MAX_FRAMES: f64 = 1e7;
/// A step is cut to about this many particle substeps, so that progress shows and Ctrl-C is heard.
const WORK_PER_STEP: f64 = 2e7;

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

#[derive(clap::Args)]
pub struct Options {
    /// A scene file, a snapshot or a built-in name
    scene: String,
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
    /// Print the summary as JSON
    #[arg(long)]
    json: bool,
}

fn not_negative(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| *number >= 0.0 && number.is_finite());
    number.ok_or("it must be a finite number from 0")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    not_negative(text)
        .ok()
        .filter(|&number| number > 0.0)
        .ok_or("it must be a finite number above 0")
}

pub fn run(options: &Options) -> Result<(), Failure> {
    let source = Source::find(&options.scene)?;
    let own_seconds = source.scene.as_ref().and_then(vorofluid::Scene::seconds);
    // Through its digits, so that a scene's 0.1 s is the same as `--seconds 0.1`.
    let own_seconds = own_seconds.and_then(|seconds| seconds.to_string().parse().ok());
    let seconds = options.seconds.or(own_seconds).unwrap_or(DEFAULT_SECONDS);
    let mut world = source.build(options.backend.backend())?;
    let last_frame = check_length(&mut world, seconds, options.fps)?;
    // The first Ctrl-C ends the run tidily; if no handler can be set, it ends it at once.
    _ = ctrlc::set_handler(|| {
        if IS_INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(1);
        }
    });

    let start = world.time();
    let mut recording = Recording::start(
        &options.output,
        &source,
        options.fps,
        &mut world,
        options.backend.backend(),
    )?;
    let first_frame = ((world.time() - start) * options.fps).round() as u64;
    let (resumed_at, mut stepping) = (world.time(), Duration::ZERO);
    let progress = progress_bar();
    let mut advance = |world: &mut World, span: f64| -> Result<bool, Failure> {
        let parts = (world.substeps_for(span) * world.len() as f64 / WORK_PER_STEP).ceil().max(1.0);
        for _ in 0..parts as u64 {
            if IS_INTERRUPTED.load(Ordering::Relaxed) {
                return Ok(false);
            }
            let clock = Instant::now();
            world.step(span / parts)?;
            stepping += clock.elapsed();
            progress.set_position((1000.0 * (world.time() - start) / seconds) as u64);
            progress.set_message(format!("{:.2} s, {} particles", world.time(), world.len()));
        }
        Ok(true)
    };
    let mut simulate = || -> Result<bool, Failure> {
        for frame in first_frame + 1..=last_frame {
            if !advance(&mut world, options.fps.recip())? {
                return Ok(false);
            }
            recording.iter_mut().try_for_each(|recording| recording.add(frame, &world))?;
        }
        let left = start + seconds - world.time();
        if left > 1e-9 * seconds { advance(&mut world, left) } else { Ok(true) }
    };
    let outcome = simulate();
    progress.finish_and_clear();
    // Whatever stopped the run, the frames so far are worth keeping.
    let closing = recording.map_or(Ok(()), Recording::finish);
    if !outcome.and_then(|is_complete| closing.map(|()| is_complete))? {
        return Err(Failure::other(format!("interrupted at {:.3} s", world.time())));
    }
    if let Some(folder) = &options.output.out {
        note(format!("wrote {} frames to {}", last_frame + 1, folder.display()));
    }
    summarise(&world, (start + seconds - resumed_at).max(0.0), stepping.as_secs_f64(), options.json)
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

fn summarise(world: &World, simulated: f64, wall: f64, as_json: bool) -> Result<(), Failure> {
    let (stats, backend) = (world.stats(), if world.is_on_gpu() { "gpu" } else { "cpu" });
    if as_json {
        return say(json!({
            "particles": world.len(),
            "backend": backend,
            "adapter": world.adapter(),
            "simulated_seconds": simulated,
            "wall_seconds": wall,
            "substeps": stats.substeps,
            "solver_seconds": stats.solver_seconds,
            "graph": {
                "strategy": world.strategy().name(),
                "updates": stats.graph_updates,
                "rebuilds": stats.graph_rebuilds,
                "rings_sent": stats.rings_sent,
                "seconds": stats.graph_seconds,
            },
        }));
    }
    say(format!(
        "{} particles, {simulated:.2} s in {wall:.2} s on the {} ({})\n\
         {} substeps; {} graph updates in {:.2} s, {} of them rebuilds",
        world.len(),
        backend.to_uppercase(),
        world.adapter(),
        stats.substeps,
        stats.graph_updates,
        stats.graph_seconds,
        stats.graph_rebuilds,
    ))
}
