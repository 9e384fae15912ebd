//! What was released keeps working: saved files open whole, and programs build and run.
//!
//! Each folder in `fixtures` was written by the release that it is named after, and never changes.
//! `writer.rs` says how to add one.

#[macro_use]
#[path = "../common/backends.rs"]
mod backends;
#[cfg(feature = "cli")]
#[allow(dead_code, reason = "the tests of the commands use the rest")]
#[path = "../tools/support.rs"]
mod binary;
#[allow(dead_code, reason = "the physics tests use the rest")]
#[path = "../physics/support.rs"]
mod support;

#[cfg(feature = "cli")]
mod commands;
mod fixture;
mod opening;
mod record;
mod running;
mod scene_keys;
mod serialised;
#[cfg(all(feature = "export", feature = "gpu"))]
mod signatures;
mod situations;
mod worlds;
mod writer;
