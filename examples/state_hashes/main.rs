//! Prints the state hash of every built-in scene, and of a scripted game, under
//! `Backend::deterministic`. Every platform must print the same.
//!
//! `cargo run --release --example state_hashes -- [SECONDS] [--roll-back]`

mod game;
mod report;

use std::process::ExitCode;

fn main() -> ExitCode {
    let (mut seconds, mut rolls_back) = (1.0, false);
    for argument in std::env::args().skip(1) {
        match argument.parse() {
            Ok(number) if number >= 0.0 => seconds = number,
            _ if argument == "--roll-back" => rolls_back = true,
            _ => {
                eprintln!("usage: state_hashes [SECONDS] [--roll-back]");
                return ExitCode::from(2);
            }
        }
    }
    match report::report(seconds, rolls_back) {
        Ok(text) => print!("{text}"),
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    }
    ExitCode::SUCCESS
}
