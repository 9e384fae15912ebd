//! Grey video on a kinetic triangulation, after chapter 9 of Vomáčka's dissertation. The format and
//! the results are in `docs/video.md`.
//!
//!     cargo run --release --example video -- encode docs/images/dam-break.gif clip.kdtv
//!     cargo run --release --example video -- decode clip.kdtv clip.gif

mod block_matching;
mod clip;
mod command;
mod container;
mod decode;
mod edges;
mod encode;
mod gif_file;
mod group;
mod payload;
mod raster;
#[cfg(test)]
mod tests;
mod warp;
mod y4m_file;

use clap::Parser;
use std::io::Write;
use std::process::ExitCode;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

fn main() -> ExitCode {
    let print = |summary| Ok(writeln!(std::io::stdout(), "{summary}")?);
    match command::Command::parse().run().and_then(print) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
