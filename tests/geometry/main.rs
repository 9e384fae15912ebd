//! The triangulations against exact oracles.

mod fixtures;
mod moving;
mod oracle;
mod point_sets;
mod still;
