//! `vorofluid bench`: compares the graph strategies on one recorded motion, by Fielding's three
//! measures: speed-up over a rebuild, validity, and the most points that update in 40 ms.

mod capacity;
mod clock;
mod motion;
mod plot;
mod replay;
mod report;

use crate::failure::Failure;
use crate::print::{print_stderr, print_stdout};
use crate::source::Source;
use clap::value_parser;
use indicatif::ProgressBar;
use motion::Motion;
use report::Report;
use std::path::{Path, PathBuf};
use vorofluid::graph::{Retriangulation, Strategy, StrategyError};
use vorofluid::{Backend, Scene, files};

/// The length of a recording if neither `--seconds` nor the scene gives one.
const DEFAULT_SECONDS: f64 = 2.0;
/// A recording is refused if it would take more substeps than this, judged at its start.
const MAX_SUBSTEPS: f64 = 1e8;
/// The most points in all the meshes together, which take about 8 GB.
const MAX_HELD_POINTS: usize = 50_000_000;
const SWEEP: [f64; 9] = [0.0, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.95, 1.0];
const PLOTS: [&str; 2] = ["over-time.svg", "over-x.svg"];

#[derive(clap::Args)]
pub struct Options {
    #[arg(long, default_value = motion::SCENES[0].0, help = scene_help())]
    scene: String,
    /// About how many points one of the benchmark's own scenes has [default: as in its paper]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(16..=4_000_000))]
    points: Option<u32>,
    /// Seconds of any other scene to record [default: the scene's own, or 2]
    #[arg(long, value_name = "S", allow_negative_numbers = true, value_parser = crate::arguments::positive)]
    seconds: Option<f64>,
    /// Stop after this many updates
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    updates: Option<u32>,
    /// The strategies to run beside the default and the rebuild [default: all]
    #[arg(long, value_name = "NAMES", value_delimiter = ',', value_parser = Strategy::named)]
    strategy: Vec<Strategy>,
    /// The classifiers' sensitivity, from 0 to 1: higher is more exact and slower
    #[arg(long, allow_negative_numbers = true)]
    x: Option<f64>,
    /// The layers of neighbours that are redone round each classified point [default: 1]
    #[arg(long, value_name = "N")]
    padding: Option<u32>,
    /// Have the classifiers rebuild at every Nth update
    #[arg(long, value_name = "N")]
    key_frames: Option<u32>,
    /// Have the classifiers triangulate every patch from scratch, as Fielding does
    #[arg(long)]
    cold: bool,
    /// Time each update this often, and keep the least
    #[arg(long, value_name = "N", default_value_t = 2, value_parser = value_parser!(u8).range(1..=20))]
    repeats: u8,
    /// Also run the strategies that have an x at nine values of it
    #[arg(long)]
    sweep: bool,
    /// Measure the most points in 40 ms instead of estimating it; takes minutes and up to 2 GB
    #[arg(long)]
    capacity: bool,
    /// Write over-time.svg and over-x.svg in this folder; implies --sweep
    #[arg(long, value_name = "DIR")]
    plots: Option<PathBuf>,
    /// Replace the plots if they are there
    #[arg(long, requires = "plots")]
    overwrite: bool,
    /// Print the results as JSON
    #[arg(long)]
    json: bool,
}

fn own_scenes() -> String {
    motion::SCENES.map(|scene| scene.0).join(", ")
}

fn scene_help() -> String {
    format!("A scene file, a snapshot, a built-in name, or one of: {}", own_scenes())
}

pub fn run(options: &Options) -> Result<(), Failure> {
    let (strategies, shown) = options.strategies().map_err(Failure::bad_input)?;
    let mut motion = options.motion()?;
    let repeats = usize::from(options.repeats);
    let meshes = strategies.len() * repeats;
    if meshes * motion.start.len() > MAX_HELD_POINTS {
        return Err(Failure::bad_input(format!(
            "{meshes} meshes of {} points would take too much memory; name fewer with --strategy, or lower --repeats",
            motion.start.len()
        )));
    }
    options.plots.iter().try_for_each(|folder| prepare_plot_folder(folder, options.overwrite))?;
    let limit = options.updates.map_or(usize::MAX, |updates| updates as usize);
    motion.frames = Box::new(motion.frames.take(limit));

    let (progress, mut busiest) = (ProgressBar::new(100), capacity::BusiestChunk::default());
    let trials = replay::replay(motion, &strategies, repeats, |frames, trials| {
        let counted = trials[0].samples.len() as f64 / limit as f64;
        let done = frames[frames.len() - 1].progress.max(counted);
        progress.set_position((100.0 * done) as u64);
        if options.capacity {
            busiest.consider(frames, &trials[0]);
        }
    });
    progress.finish_and_clear();
    let trials = trials.map_err(Failure::other)?;
    let (trials, sweep) = trials.split_at(shown);
    // The table's last strategy is always the full rebuild.
    let rebuild = &trials[shown - 1];
    if rebuild.samples.iter().all(|sample| sample.points == 0) {
        return Err(Failure::bad_input(format!("{} has no particles to follow", options.scene)));
    }

    let row = |trial| match options.capacity {
        true => busiest
            .measure(trial, repeats)
            .map(|points| (trial, points))
            .map_err(Failure::bad_input),
        false => Ok((trial, capacity::estimate(trial))),
    };
    let rows = trials.iter().map(row).collect::<Result<_, _>>()?;
    let is_capacity_measured = options.capacity;
    let report = Report { scene: &options.scene, rows, is_capacity_measured, sweep, rebuild };
    if let Some(folder) = &options.plots {
        for (name, svg) in PLOTS.iter().zip([plot::over_time(&report), plot::over_x(&report)]) {
            files::write(folder.join(name), svg)?;
        }
        print_stderr(format!("wrote {} to {}", PLOTS.join(" and "), folder.display()));
    }
    if options.json { print_stdout(report.json()) } else { print_stdout(report.table()) }
}

impl Options {
    /// The strategies to run, and how many of them are the table's. Those come first, from the
    /// default to the rebuild, and the sweep's follow.
    fn strategies(&self) -> Result<(Vec<Strategy>, usize), StrategyError> {
        let is_wanted = |strategy: &Strategy| {
            self.strategy.is_empty()
                || self.strategy.contains(strategy)
                || [Strategy::default(), Strategy::REBUILD].contains(strategy)
        };
        let wanted = Strategy::all().filter(is_wanted).map(|strategy| self.configure(strategy));
        let mut strategies = wanted.collect::<Result<Vec<_>, _>>()?;
        let shown = strategies.len();
        if self.sweep || self.plots.is_some() {
            for strategy in strategies.clone() {
                strategies.extend(SWEEP.iter().filter_map(|&x| strategy.with_x(x).ok()));
            }
        }
        Ok((strategies, shown))
    }

    /// Applies to `strategy` those of the flags that it has a setting for.
    fn configure(&self, mut strategy: Strategy) -> Result<Strategy, StrategyError> {
        if let Some(x) = strategy.x().and(self.x) {
            strategy = strategy.with_x(x)?;
        }
        if let Some(layers) = strategy.padding().and(self.padding) {
            strategy = strategy.with_padding(layers)?;
        }
        if let Some(interval) = strategy.key_frames().and(self.key_frames) {
            strategy = strategy.with_key_frames(interval)?;
        }
        if strategy.retriangulation().is_some() && self.cold {
            strategy = strategy.with_retriangulation(Retriangulation::Cold)?;
        }
        Ok(strategy)
    }

    fn motion(&self) -> Result<Motion, Failure> {
        let name = &self.scene;
        if !Path::new(name).is_file()
            && let Some(motion) = Motion::named(name, self.points.map(|count| count as usize))
        {
            return match self.seconds {
                Some(_) => Err(Failure::bad_input(format!(
                    "{name} has a fixed length; shorten it with --updates, not --seconds"
                ))),
                None => motion.map_err(Failure::other),
            };
        }
        let source = Source::find(name).map_err(|failure| match failure {
            Failure::BadInput(cause) if !Path::new(name).exists() => {
                Failure::bad_input(format!("{cause}; the benchmark's own are {}", own_scenes()))
            }
            other => other,
        })?;
        if self.points.is_some() {
            return Err(Failure::bad_input(format!("--points applies only to {}", own_scenes())));
        }
        let scene_seconds = source.scene.as_ref().and_then(Scene::seconds).map(f64::from);
        let seconds = self.seconds.or(scene_seconds).unwrap_or(DEFAULT_SECONDS);
        let mut world = source.build(Backend::cpu())?;
        if world.substeps_for(seconds) > MAX_SUBSTEPS {
            return Err(Failure::bad_input(format!(
                "{seconds} s of this scene would take over {MAX_SUBSTEPS:.0e} substeps; lower --seconds"
            )));
        }
        Motion::of_world(world, seconds).map_err(Failure::other)
    }
}

/// Makes `folder` ready for the plots, before any time is spent on them.
fn prepare_plot_folder(folder: &Path, overwrite: bool) -> Result<(), Failure> {
    let (name, mut plots) = (folder.display(), PLOTS.iter().map(|plot| folder.join(plot)));
    if folder.exists() && !folder.is_dir() {
        return Err(Failure::bad_input(format!("--plots must be a folder, and {name} is a file")));
    }
    if let Some(plot) = plots.find(|plot| plot.exists() && !overwrite) {
        return Err(Failure::bad_input(format!(
            "{} exists; choose another --plots, or add --overwrite",
            plot.display()
        )));
    }
    std::fs::create_dir_all(folder)
        .map_err(|error| Failure::other(format!("cannot write to {name}: {error}")))
}
