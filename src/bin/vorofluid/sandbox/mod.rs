//! The window: a world to play with. It uses the library's public API alone.
//!
//! `window` owns the event loop and `screen` the device. All that the user has made is in a
//! [`Sandbox`], which outlives both.

mod action;
mod backlog;
mod capture;
mod document;
mod history;
mod notices;
mod pace;
mod screen;
mod state;
mod stock;
mod tools;
mod ui;
mod viewport;
mod walker;
mod watch;
mod window;

use crate::failure::Failure;
use crate::source::{BackendOptions, Source};
use state::Sandbox;
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

pub fn run(scene: impl AsRef<std::path::Path>, backend: &BackendOptions) -> Result<(), Failure> {
    let source = Source::find(scene)?;
    let mut sandbox = Sandbox::new(document::Document::new(source, *backend)?);
    let outcome = catch_unwind(AssertUnwindSafe(|| window::show(&mut sandbox)));
    let outcome = outcome.unwrap_or_else(|_| Err(Failure::other("the window failed")));
    let closing = sandbox.stop_recording();
    match outcome {
        Err(failure) if sandbox.document.is_edited() => {
            let path = capture::unused_name("snapshot");
            Err(Failure::other(match sandbox.document.world.save(&path) {
                Ok(()) => format!("{failure}\nthe world is saved in {}", path.display()),
                Err(error) => format!("{failure}\n{error}"),
            }))
        }
        _ => outcome.and(closing),
    }
}

/// The failure of a machine that cannot show a window, with the way round it.
fn cannot_show(cause: impl Display) -> Failure {
    Failure::other(format!(
        "{cause}\nto simulate and draw with no window, use \
         `vorofluid run SCENE --format gif --out DIR`"
    ))
}
