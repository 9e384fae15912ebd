//! Reruns the papers' experiments, and prints each paper's finding above ours. `docs/papers.md`
//! discusses the results.
//!
//!     cargo run --example papers                 # all of them
//!     cargo run --example papers -- wave corridors --pictures out

#[expect(dead_code, unused_imports, reason = "only `vorofluid bench` uses all of it")]
#[path = "../../src/bin/vorofluid/bench"]
mod bench {
    pub mod clock;
    pub mod motion;
    pub mod replay;
}
mod chen;
mod command;
mod corridors;
mod experiment;
mod locking;
mod relocation;
mod svg;
#[expect(dead_code, reason = "only the benchmark uses all of it")]
#[path = "../../benches/tetrahedra"]
mod tetrahedra {
    pub mod odt;
    pub mod solids;
    pub mod support;
}
mod time_step;
mod timing;
mod vomacka;

use clap::Parser;
use std::process::ExitCode;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    match command::Command::parse().run(&mut std::io::stdout()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
