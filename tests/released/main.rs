//! What was released keeps working: saved files open whole, and programs build and run.
//!
//! Each folder in `fixtures` was written by the release that it is named after, and never changes.
//! `writer.rs` says how to add one.

#[macro_use]
#[path = "../common/backends.rs"]
mod backends;
#[allow(dead_code, reason = "the physics tests use the rest")]
#[path = "../physics/support.rs"]
mod support;

mod fixture;
mod opening;
mod record;
mod running;
mod scene_keys;
mod situations;
mod worlds;
mod writer;
