//! Messages for the user, on the screen and on standard error.

use crate::print::print_stderr;
use crate::sandbox::platform::Instant;
use crate::warnings::NewWarnings;
use std::fmt::Display;
use std::time::Duration;
use vorofluid::World;

/// How long an informative message shows. An error stays until it is dismissed or replaced.
const LIFETIME: Duration = Duration::from_secs(4);

pub struct Notice {
    pub text: String,
    /// `None` for an error.
    pub expiry: Option<Instant>,
}

#[derive(Default)]
pub struct Notices {
    latest: Option<Notice>,
    warnings: NewWarnings,
}

impl Notices {
    pub fn info(&mut self, text: String) {
        print_stderr(&text);
        self.latest = Some(Notice { text, expiry: Some(Instant::now() + LIFETIME) });
    }

    pub fn error(&mut self, error: impl Display) {
        let text = error.to_string();
        // A tool held down fails in the same way at every frame, so repeats are not printed.
        if self.latest.as_ref().is_none_or(|latest| latest.text != text) {
            print_stderr(format!("error: {text}"));
        }
        self.latest = Some(Notice { text, expiry: None });
    }

    /// Shows the warnings that `world` has gained since the last frame.
    pub fn warn_about(&mut self, world: &World) {
        self.warnings.take_new(world).into_iter().for_each(|line| self.info(line));
    }

    /// Shows the error if `outcome` is one, and otherwise returns its value.
    pub fn report<T>(&mut self, outcome: Result<T, impl Display>) -> Option<T> {
        outcome.map_err(|error| self.error(error)).ok()
    }

    pub fn dismiss(&mut self) {
        self.latest = None;
    }

    pub fn dismiss_error(&mut self) {
        self.latest.take_if(|notice| notice.expiry.is_none());
    }

    pub fn showing(&self) -> Option<&Notice> {
        self.latest.as_ref().filter(|it| it.expiry.is_none_or(|expiry| Instant::now() < expiry))
    }
}
