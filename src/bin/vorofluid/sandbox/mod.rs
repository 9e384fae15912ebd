//! The sandbox: a window with a world to play with. It uses the library's public API alone.
//!
//! Each folder imports only from those below it:
//!
//! | Folder | Owns |
//! |---|---|
//! | `window` | The event loop, a desktop's or a page's, and the GPU device. It runs `ui` and applies the actions. |
//! | `ui` | The egui widgets and key bindings. They read the state and return actions. |
//! | `actions` | What the user can ask for, how each changes the state, and a frame's stepping. |
//! | `state` | The [`Sandbox`]: the world, its undo history, the camera and so on. |
//! | `tools` | The pointer's tools. They change a `World` and know nothing else of the sandbox. |

mod actions;
mod platform;
mod state;
mod tools;
mod ui;
mod window;

use crate::failure::Failure;
use crate::source::{BackendOptions, Source};
use state::{Document, Sandbox};
use std::panic::{AssertUnwindSafe, catch_unwind};

#[cfg(target_family = "wasm")]
pub use window::run_in_page;

/// Shows `scene` until the user quits. The state outlives the window, so that an edited world can
/// be saved if the window fails.
#[cfg(not(target_family = "wasm"))]
pub fn run(scene: impl AsRef<std::path::Path>, backend: &BackendOptions) -> Result<(), Failure> {
    let source = Source::find(scene)?;
    let mut sandbox = Sandbox::new(Document::new(source, *backend)?);
    let outcome = catch_unwind(AssertUnwindSafe(|| window::show(&mut sandbox)));
    let outcome = outcome.unwrap_or_else(|_| Err(Failure::other("the window failed")));
    let closing = actions::stop_recording(&mut sandbox);
    match outcome {
        Err(failure) => Err(match actions::rescue(&mut sandbox) {
            Some(line) => Failure::other(format!("{failure}\n{line}")),
            None => failure,
        }),
        Ok(()) => closing,
    }
}
