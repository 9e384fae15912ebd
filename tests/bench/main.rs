//! The graph under the engine's own motion, and the command that measures it.

#[cfg(feature = "cli")]
mod command;
#[cfg(feature = "cli")]
#[path = "../common/launch.rs"]
mod launch;
mod links;
mod worlds;
