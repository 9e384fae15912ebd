//! The command line, or in a browser the sandbox alone.

// A page has no use for what only the commands and the desktop's window call.
#![cfg_attr(target_family = "wasm", allow(dead_code, unused_imports))]

#[cfg(all(target_family = "wasm", not(feature = "web")))]
compile_error!("only the sandbox runs in a browser; build it with `scripts/web`");

mod arguments;
mod bench;
mod failure;
mod geometry;
mod print;
#[cfg(not(target_family = "wasm"))]
mod run;
#[cfg(feature = "window")]
mod sandbox;
mod source;
mod warnings;

use clap::{Parser, Subcommand};
use failure::Failure;
use print::print_stdout;
use std::process::ExitCode;
use vorofluid::Scene;

/// A 2D particle liquid engine. With no command it opens the sandbox.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// A scene file, a snapshot or a built-in name to open in the sandbox
    #[arg(default_value = "playground")]
    scene: String,
    #[command(flatten)]
    backend: source::BackendOptions,
}

#[derive(Subcommand)]
enum Command {
    /// List the built-in scenes, or print one as TOML
    Scenes {
        /// The scene to print
        name: Option<String>,
    },
    /// Simulate a scene with no window
    #[cfg(not(target_family = "wasm"))]
    Run(run::Options),
    /// Compare the ways of keeping the graph up to date on one recorded motion
    Bench(bench::Options),
    /// Triangulate a file of points, and of segments between them
    Triangulate(geometry::triangulate::Options),
    /// Fill a file of points in 3D with Delaunay tetrahedra
    Tetrahedralize(geometry::tetrahedralize::Options),
    /// Find the shortest path through a scene or a grid map
    Path(geometry::path::Options),
}

#[cfg(all(target_family = "wasm", feature = "web"))]
fn main() {
    sandbox::run_in_page();
}

#[cfg(not(target_family = "wasm"))]
fn main() -> ExitCode {
    // With no desktop, Mesa's device chooser prints errors as it looks for one.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    let arguments = Arguments::parse();
    let outcome = match arguments.command {
        Some(Command::Scenes { name }) => scenes(name.as_deref()),
        Some(Command::Run(options)) => run::run(&options),
        Some(Command::Bench(options)) => bench::run(&options),
        Some(Command::Triangulate(options)) => geometry::triangulate::run(&options),
        Some(Command::Tetrahedralize(options)) => geometry::tetrahedralize::run(&options),
        Some(Command::Path(options)) => geometry::path::run(&options),
        #[cfg(feature = "window")]
        None => sandbox::run(&arguments.scene, &arguments.backend),
        #[cfg(not(feature = "window"))]
        None => {
            Err(Failure::other("this build has no window; use `vorofluid run SCENE --out DIR`"))
        }
    };
    outcome.map_or_else(print::report_failure, |()| ExitCode::SUCCESS)
}

fn scenes(name: Option<&str>) -> Result<(), Failure> {
    if let Some(name) = name {
        return print_stdout(Scene::builtin(name)?.text().trim_end());
    }
    Scene::builtin_names().try_for_each(|name| {
        print_stdout(format!("{name:<20}{}", Scene::builtin(name)?.description()))
    })
}
