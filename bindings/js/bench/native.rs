//! Prints the processor seconds that `native SCENE STEPS` takes on one thread, and the solver's
//! instruction set.

use cpu_time::ProcessTime;
use vorofluid::{Backend, Scene};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [scene, steps] = &arguments[..] else { return Err("usage: native SCENE STEPS".into()) };
    let mut world = Scene::builtin(scene)?.build(Backend::cpu().threads(1))?;
    let start = ProcessTime::now();
    for _ in 0..steps.parse::<u32>()? {
        world.step(1.0 / 60.0)?;
    }
    println!("{}\n{}", start.elapsed().as_secs_f64(), world.adapter());
    Ok(())
}
