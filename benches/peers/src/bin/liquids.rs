//! A game's scenes, beside the last release, LiquidFun and salva. `scripts/bench-liquids` runs it.
//!
//! The engines take turns, a few frames each, so that other load on the machine slows them alike.
//! Only stepping is timed. Where each one's water ends up shows that they did the same job.

use clap::Parser;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use vorofluid_peers::liquids::depth::Column;
use vorofluid_peers::liquids::{Engine, FRAMES_PER_SECOND, Fallible, Level, PEERS, Worker};

/// Each scene, with the most iterations that LiquidFun is given on it, where a known number holds it.
const SCENES: [(&str, Option<u32>); 8] = [
    ("../../scenes/dam-break-20k.toml", Some(64)),
    ("scenes/deep-water.toml", None),
    ("scenes/block-in-pool.toml", None),
    ("scenes/pegs-and-crates.toml", Some(8)),
    ("scenes/rough-ground.toml", None),
    ("scenes/sand-and-jelly.toml", None),
    ("scenes/ponds.toml", None),
    ("scenes/fountain-and-drain.toml", None),
];
const HIGHEST_SETTING: u32 = 256;
/// The frames in a turn: enough that refilling the caches counts for little.
const TURN: usize = 6;

#[derive(Parser)]
struct Arguments {
    /// Runs only the scenes whose names contain one of these.
    scenes: Vec<String>,
    /// A worker that was built in an earlier release.
    #[arg(long)]
    released: Option<PathBuf>,
    /// For every engine that can use more than one.
    #[arg(long, default_value_t = 1, value_parser = clap::value_parser!(u16).range(1..))]
    threads: u16,
    /// Leaves out the other libraries.
    #[arg(long)]
    no_peers: bool,
    /// A peer stops after this many seconds' work on a scene, and is compared on the frames so far.
    #[arg(long, default_value_t = 60.0)]
    patience: f64,
}

struct Runner {
    name: String,
    engine: Box<dyn Engine>,
    /// The share of a still column's height that it loses.
    loss: f32,
    patience: f64,
    /// Of each frame.
    seconds: Vec<f64>,
    /// The mean height of its particles after each turn.
    heights: Vec<f32>,
}

impl Runner {
    fn new(name: String, engine: Box<dyn Engine>, loss: f32, patience: f64) -> Self {
        Self { name, engine, loss, patience, seconds: Vec::new(), heights: Vec::new() }
    }

    fn take_turn(&mut self) -> Fallible<()> {
        if self.seconds.iter().sum::<f64>() < self.patience {
            for _ in 0..TURN {
                self.seconds.push(self.engine.step_frame()?);
            }
            let points = self.engine.positions()?;
            self.heights
                .push(points.iter().map(|point| point.y).sum::<f32>() / points.len() as f32);
        }
        Ok(())
    }

    fn print(&mut self, ours: &(Vec<f64>, Vec<f32>)) -> Fallible<()> {
        let (frames, total) = (self.seconds.len(), self.seconds.iter().sum::<f64>());
        let simulated = frames as f64 / f64::from(FRAMES_PER_SECOND);
        let (count, turn) = (self.engine.positions()?.len(), self.heights.len() - 1);
        // By the end a scene is as steady as it gets.
        let mut late = self.seconds[frames / 2..].to_vec();
        late.sort_by(f64::total_cmp);
        println!(
            "| {} | {count} | {:.1}% | {simulated:.1} | {:.3} | {:.2} | {:.2} | {:.3}, {:.3} |",
            self.name,
            100.0 * self.loss,
            total / simulated,
            total / ours.0[..frames].iter().sum::<f64>(),
            late[late.len() * 99 / 100] / late[late.len() / 2],
            self.heights[turn],
            ours.1[turn],
        );
        Ok(())
    }
}

/// Ours first.
fn runners(level: &Level, most: Option<u32>, arguments: &Arguments) -> Fallible<Vec<Runner>> {
    let (column, threads) = (Column::like(level)?, usize::from(arguments.threads));
    let ours = std::env::current_exe()?.with_file_name("worker");
    let mut versions = vec![("vorofluid", &ours, threads), ("vorofluid", &ours, 2 * threads)];
    versions.extend(arguments.released.as_ref().map(|program| ("the release", program, threads)));
    let mut runners = Vec::new();
    for (name, program, threads) in versions {
        let loss = Column::loss(&mut Worker::start(program, &column.level.path, 1)?)?;
        let worker = Worker::start(program, &level.path, threads)?;
        let name = format!("{name}, {}", worker.adapter);
        runners.push(Runner::new(name, Box::new(worker), loss, f64::INFINITY));
    }
    for peer in PEERS.iter().filter(|peer| !arguments.no_peers && (peer.can_run)(level)) {
        let most = most.filter(|_| peer.name == "LiquidFun").unwrap_or(HIGHEST_SETTING);
        let (held, usual) = (column.hold(peer, (peer.least)(level), most)?, (peer.usual)(level));
        let mut settings = vec![held];
        if usual != held.0 {
            settings.push((usual, column.loss_in(peer, usual)?));
        }
        for (setting, loss) in settings {
            let name = format!(
                "{} at {setting}{}",
                peer.name,
                if setting == usual { ", its usual" } else { "" }
            );
            let engine = (peer.start)(level, setting, threads)?;
            runners.push(Runner::new(name, engine, loss, arguments.patience));
        }
    }
    Ok(runners)
}

fn compare(path: &Path, most: Option<u32>, arguments: &Arguments) -> Fallible<()> {
    let level = Level::load(path)?;
    let mut runners = runners(&level, most, arguments)?;
    for _ in 0..(level.seconds * FRAMES_PER_SECOND as f32) as usize / TURN {
        runners.iter_mut().try_for_each(Runner::take_turn)?;
    }
    println!("\n{}, {:.2} m deep\n", path.file_stem().unwrap_or_default().display(), level.depth());
    println!(
        "| Engine | Particles | Depth lost | Simulated, s | Seconds for each | Times ours \
         | 99th frame over the median | Mean height, and ours |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    let ours = (runners[0].seconds.clone(), runners[0].heights.clone());
    runners.iter_mut().try_for_each(|runner| runner.print(&ours))
}

fn run(arguments: &Arguments) -> Fallible<()> {
    if arguments.patience.is_nan() || arguments.patience <= 0.0 {
        return Err("--patience must be above 0".into());
    }
    let is_named =
        |path: &str, name: &String| path.rsplit('/').take(1).any(|file| file.contains(name));
    if let Some(name) =
        arguments.scenes.iter().find(|name| !SCENES.iter().any(|it| is_named(it.0, name)))
    {
        return Err(format!("no scene's name contains {name:?}").into());
    }
    for (path, most) in SCENES {
        if arguments.scenes.is_empty() || arguments.scenes.iter().any(|name| is_named(path, name)) {
            compare(&Path::new(env!("CARGO_MANIFEST_DIR")).join(path), most, arguments)?;
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    if let Err(error) = run(&Arguments::parse()) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
