//! The kinetic triangulation against exact oracles and all-pairs checks.

mod collisions;
mod degenerate;
#[path = "../../examples/early_warning.rs"]
#[expect(dead_code, reason = "the example is here for its tests, and its `main` is not called")]
mod early_warning;
mod input;
mod locally_minimal;
mod motion;
mod oracle;
mod responses;
mod scenes;
