//! Messages out, and the exit status.

use std::fmt::Display;
use std::io::{ErrorKind, Write};
use std::process::ExitCode;

#[derive(Debug)]
pub enum Failure {
    BadInput(String),
    Other(String),
    /// Whoever was reading the output has had enough.
    ClosedPipe,
}

impl Failure {
    pub fn bad_input(message: impl Display) -> Self {
        Self::BadInput(message.to_string())
    }

    pub fn other(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    /// A library error, with the name of the file that it is about if it lacks one.
    pub fn in_file(name: impl Display, error: vorofluid::Error) -> Self {
        match error {
            vorofluid::Error::Scene { .. } => Self::BadInput(format!("{name}, {error}")),
            vorofluid::Error::Format(message) if !message.starts_with(&name.to_string()) => {
                Self::BadInput(format!("{name}: {message}"))
            }
            _ => error.into(),
        }
    }

    pub fn report(self) -> ExitCode {
        if !matches!(self, Self::ClosedPipe) {
            note(format!("error: {self}"));
        }
        ExitCode::from(if matches!(self, Self::BadInput(_)) { 2 } else { 1 })
    }
}

impl Display for Failure {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match self {
            Self::BadInput(message) | Self::Other(message) => formatter.write_str(message),
            Self::ClosedPipe => formatter.write_str("the output was closed"),
        }
    }
}

impl From<vorofluid::Error> for Failure {
    fn from(error: vorofluid::Error) -> Self {
        if error.is_bad_input() { Self::bad_input(error) } else { Self::other(error) }
    }
}

/// Prints a result. Unlike `println!`, this does not panic at a closed pipe or a full disk.
pub fn say(line: impl Display) -> Result<(), Failure> {
    writeln!(std::io::stdout(), "{line}").map_err(|error| match error.kind() {
        ErrorKind::BrokenPipe => Failure::ClosedPipe,
        _ => Failure::other(format!("cannot write the output: {error}")),
    })
}

/// Prints to standard error, if anyone is listening.
pub fn note(line: impl Display) {
    _ = writeln!(std::io::stderr(), "{line}");
}
