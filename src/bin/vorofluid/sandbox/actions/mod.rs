//! The changes to the state: the [`Action`]s that the user asks for, and what happens by itself in
//! each frame. Nothing here knows of egui or the window.

mod action;
mod capture;
mod dispatch;
mod document;
mod files;
mod frame;
mod pointer;
mod stepping;
mod views;

pub use action::{Action, Button};
pub use capture::{stop_recording, unused_file_name};
pub use dispatch::apply;
pub use document::poll_files;
pub use frame::advance;
