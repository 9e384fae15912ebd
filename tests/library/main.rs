//! The library as a game uses it: the `World` API, scenes and snapshots.

#[macro_use]
#[path = "../common/backends.rs"]
mod backends;
#[allow(dead_code, reason = "the physics tests use the rest")]
#[path = "../physics/support.rs"]
mod support;

mod capture;
mod worlds;
