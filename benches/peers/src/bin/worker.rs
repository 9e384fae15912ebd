//! Steps one scene on request, for `liquids`.
//!
//!     worker SCENE THREADS
//!
//! It prints its adapter, and then answers each line of input with one: `step` with the seconds that
//! a frame took, and `positions` with the particles' coordinates. This file uses only the released
//! API, so it also builds inside an older release, which can then take turns with today's code.

use std::error::Error;
use std::io::{BufRead, Write};
use std::time::Instant;
use vorofluid::{Backend, Scene};

const FRAME: f64 = 1.0 / 60.0;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [scene, threads] = &arguments[..] else { return Err("usage: worker SCENE THREADS".into()) };
    let mut world = Scene::load(scene)?.build(Backend::cpu().threads(threads.parse()?))?;
    let mut output = std::io::stdout().lock();
    writeln!(output, "{}", world.adapter())?;
    for line in std::io::stdin().lock().lines() {
        match line?.as_str() {
            "step" => {
                let start = Instant::now();
                world.step(FRAME)?;
                writeln!(output, "{}", start.elapsed().as_secs_f64())?;
            }
            "positions" => {
                for point in world.positions() {
                    write!(output, "{} {} ", point.x, point.y)?;
                }
                writeln!(output)?;
            }
            other => return Err(format!("unknown request {other:?}").into()),
        }
    }
    Ok(())
}
