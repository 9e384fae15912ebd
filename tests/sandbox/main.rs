//! The sandbox as a user meets it: a real window on a display of its own, driven by real key and
//! mouse events, and judged by the screen and by the files that it saves.
//!
//! These need Xvfb, xdotool and a Vulkan driver such as lavapipe, which `scripts/test` installs.

#![cfg(target_os = "linux")]

mod dialogs;
mod display;
mod editing;
mod files;
mod other_program;
mod platform;
mod rigging;
mod selecting;
mod timeline;
mod user;
mod views;
