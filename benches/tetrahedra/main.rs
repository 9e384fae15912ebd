//! De Castro's experiments on the tolerance filter, and the 3D mesh beside CGAL's. The results and
//! the method are in `docs/tetrahedra.md`.

mod building;
mod cgal;
mod contender;
mod lloyd;
mod odt;
mod optimisation;
mod solids;
mod statistics;
mod support;

use clap::Parser;
use std::num::NonZeroUsize;
use std::process::ExitCode;

#[derive(Parser)]
struct Options {
    /// The experiments to run; by default, all
    #[arg(value_parser = ["build", "lloyd", "sphere", "torus", "figure"])]
    experiments: Vec<String>,
    /// How long to relax or optimise for
    #[arg(long, default_value = "1000")]
    iterations: NonZeroUsize,
    /// Leave out the comparison with CGAL
    #[arg(long)]
    no_cgal: bool,
    /// Passed by `cargo bench`. Under `cargo test` nothing runs.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> ExitCode {
    let options = Options::parse();
    if let Some(Err(error)) = options.bench.then(|| run(&options)) {
        eprintln!("error: {error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}

fn run(options: &Options) -> support::Fallible<()> {
    let chosen = &options.experiments;
    let is_chosen = |name: &str| chosen.is_empty() || chosen.iter().any(|each| each == name);
    let mut cgal = (!options.no_cgal).then(cgal::Cgal::start).transpose()?;
    if is_chosen("build") {
        building::run(cgal.as_mut())?;
    }
    if is_chosen("lloyd") {
        lloyd::run(options.iterations.get())?;
    }
    for solid in solids::SOLIDS.iter().filter(|solid| is_chosen(solid.name)) {
        optimisation::run(solid, options.iterations.get(), cgal.as_mut())?;
    }
    Ok(())
}
