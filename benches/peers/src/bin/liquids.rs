//! `dam-break-20k` beside salva2d and LiquidFun.
//!
//!     cargo run --release --features liquidfun --bin liquids [-- --seconds S]
//!
//! The engines take turns, a frame each, so that other load on the machine slows them alike. Only
//! stepping is timed. Where each one's water is at a few times shows that they did the same job.

use std::error::Error;
use std::process::ExitCode;
use vorofluid::Vec2;
use vorofluid_peers::dam_break::{self, FRAMES_PER_SECOND, SPACING, TANK};
use vorofluid_peers::timed;

const DEFAULT_SECONDS: f64 = 2.0;
const MAX_SECONDS: f64 = 3600.0;
/// The water is surveyed at the start, and after each of this many parts of the run.
const PARTS: u32 = 8;
/// The share of the particles that are ahead of the front, so that spray does not set it.
const SPRAY: f64 = 0.001;

fn print_survey(frame: u32, name: &str, positions: &[Vec2]) {
    // The peers' walls push from half a spacing outside the box.
    let margin = Vec2::splat(SPACING / 2.0);
    let is_inside = |point: &&Vec2| point.cmpge(-margin).all() && point.cmple(TANK + margin).all();
    let mut inside: Vec<&Vec2> = positions.iter().filter(is_inside).collect();
    inside.sort_unstable_by(|a, b| b.x.total_cmp(&a.x));
    let count = inside.len();
    let water = match inside.get((SPRAY * count as f64) as usize) {
        Some(front) => {
            let height = inside.iter().map(|point| f64::from(point.y)).sum::<f64>() / count as f64;
            format!("{:.3} | {height:.4}", front.x)
        }
        None => "none | none".to_owned(),
    };
    let time = f64::from(frame) / f64::from(FRAMES_PER_SECOND);
    println!("| {time:.3} | {name} | {count} of {} | {water} |", positions.len());
}

fn compare(frames: u32) -> Result<(), Box<dyn Error>> {
    let mut engines = dam_break::engines()?;
    for engine in &engines {
        println!("{}: {}", engine.name(), engine.settings());
    }
    if !cfg!(feature = "liquidfun") {
        println!("LiquidFun: left out; add --features liquidfun");
    }

    println!("\n| Time, s | Engine | Inside | Front, m | Mean height, m |\n|--:|---|--:|--:|--:|");
    let mut totals = vec![0.0; engines.len()];
    for frame in 0..=frames {
        let is_surveyed = (0..=PARTS).any(|part| frame == frames * part / PARTS);
        for (engine, total) in engines.iter_mut().zip(&mut totals) {
            if frame > 0 {
                let (outcome, seconds) = timed(|| engine.step_frame());
                outcome?;
                *total += seconds;
            }
            if is_surveyed {
                print_survey(frame, engine.name(), &engine.positions());
            }
        }
    }

    println!("\n| Engine | Seconds per simulated second | Times ours |\n|---|--:|--:|");
    let simulated = f64::from(frames) / f64::from(FRAMES_PER_SECOND);
    for (engine, total) in engines.iter().zip(&totals) {
        println!("| {} | {:.3} | {:.1} |", engine.name(), total / simulated, total / totals[0]);
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let seconds = match &arguments[..] {
        [] => Some(DEFAULT_SECONDS),
        [option, value] if option == "--seconds" => value.to_string_lossy().parse().ok(),
        _ => None,
    };
    let Some(seconds) = seconds.filter(|&seconds| seconds > 0.0 && seconds <= MAX_SECONDS) else {
        eprintln!("error: the only option is --seconds S, with S above 0 and up to {MAX_SECONDS}");
        return ExitCode::from(2);
    };
    let frames = (seconds * f64::from(FRAMES_PER_SECOND)).round().max(1.0) as u32;
    if let Err(error) = compare(frames) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
