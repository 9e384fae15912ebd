//! The graph under the engine's own motion, and the command that measures it.

#[cfg(feature = "cli")]
mod command;
mod links;
mod worlds;
