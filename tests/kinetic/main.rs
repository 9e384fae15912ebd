//! The kinetic triangulation against exact oracles and all-pairs checks.

mod collisions;
mod degenerate;
mod input;
mod locally_minimal;
mod motion;
mod oracle;
mod responses;
mod scenes;
