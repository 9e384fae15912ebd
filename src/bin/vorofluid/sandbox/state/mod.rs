//! Everything that the sandbox remembers between frames. Nothing here knows of egui or the window.
//!
//! Each part keeps its own data consistent. Changes that span several parts are in `actions`.

mod backends;
mod default_materials;
mod document;
mod file_dialog;
mod file_watcher;
mod gallery;
mod gif_encoder;
mod gif_recorder;
mod history;
mod job;
mod loading;
mod notices;
mod path_agent;
mod playback;
mod sandbox;
mod timeline;
mod timings;
mod viewport;

pub use document::Document;
pub use file_dialog::{FileDialog, FileDialogMode, has_world_extension};
pub use file_watcher::FILE_POLL_INTERVAL;
pub use gallery::{Card, PICTURE_SIZE};
pub use gif_encoder::Gif;
pub use gif_recorder::GifRecorder;
pub use history::Direction;
pub use path_agent::PathAgent;
pub use playback::{Playback, SPEEDS, STEP_SECONDS};
pub use sandbox::{Dialog, Download, Sandbox, Tab, WindowRequest};
pub use timeline::{MAX_REWIND_SIZE, Timeline};
pub use timings::{FRAMES_KEPT, FrameTiming, Timings};
