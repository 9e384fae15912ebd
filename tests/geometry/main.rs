//! The triangulations against exact oracles.

mod fixtures;
mod lloyd;
mod memory;
mod moving;
mod oracle;
mod point_sets;
mod still;
mod strategies;
