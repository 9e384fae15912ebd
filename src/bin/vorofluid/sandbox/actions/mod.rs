//! The changes to the state: the [`Action`]s that the user asks for, and what happens by itself in
//! each frame. Nothing here knows of egui or the window.

mod action;
mod capture;
mod dispatch;
mod document;
mod downloads;
mod files;
mod frame;
mod pointer;
mod selection;
mod stepping;
mod views;

pub use action::{Action, Button};
pub use capture::{rescue, stop_recording};
pub use dispatch::apply;
pub use document::poll_jobs;
pub use frame::advance;
