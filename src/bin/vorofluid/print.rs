//! Printing to standard output and standard error, without panicking if either is closed.

use crate::failure::Failure;
use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

/// Prints a result. Unlike `println!`, this does not panic at a closed pipe or a full disk.
pub fn print_stdout(line: impl Display) -> Result<(), Failure> {
    writeln!(std::io::stdout(), "{line}").map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::other(format!("cannot write the output: {error}")),
    })
}

/// Prints a line to standard error, and ignores a failure to do so.
pub fn print_stderr(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}

/// Prints the failure that ends the program, and returns its exit status: 2 for bad input, else 1.
pub fn report_failure(failure: Failure) -> ExitCode {
    if !matches!(failure, Failure::ClosedPipe) {
        print_stderr(format!("error: {failure}"));
    }
    ExitCode::from(if matches!(failure, Failure::BadInput(_)) { 2 } else { 1 })
}
