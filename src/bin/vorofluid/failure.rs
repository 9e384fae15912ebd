//! Why a command failed.

use std::fmt::Display;

#[derive(Debug)]
pub enum Failure {
    BadInput(String),
    Other(String),
    /// The reader of standard output has closed it, as `head` does. No message is printed.
    ClosedPipe,
}

impl Failure {
    pub fn bad_input(message: impl Display) -> Self {
        Self::BadInput(message.to_string())
    }

    pub fn other(message: impl Display) -> Self {
        Self::Other(message.to_string())
    }

    /// Converts a library error about the file `name`, adding that name if the message lacks it.
    pub fn in_file(name: impl Display, error: vorofluid::Error) -> Self {
        match error {
            vorofluid::Error::Scene { .. } => Self::BadInput(format!("{name}, {error}")),
            vorofluid::Error::Format(message) if !message.starts_with(&name.to_string()) => {
                Self::BadInput(format!("{name}: {message}"))
            }
            _ => error.into(),
        }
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
