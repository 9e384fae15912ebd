//! The library as a game uses it: the `World` API, scenes and snapshots.

#[macro_use]
#[path = "../common/backends.rs"]
mod backends;
#[allow(dead_code, reason = "the example uses the rest")]
#[path = "../../examples/state_hashes/game.rs"]
mod game;
#[path = "../common/monkey.rs"]
mod monkey;
#[allow(dead_code, reason = "the physics tests use the rest")]
#[path = "../physics/support.rs"]
mod support;

mod arguments;
mod arrays;
mod bodies;
mod capture;
mod carving;
mod damage;
mod editing;
mod events;
mod fields;
mod flows;
#[cfg(windows)]
mod held_files;
mod ids;
mod joints;
mod lockstep;
mod manual;
mod outlines;
mod particles;
mod queries;
mod random;
mod scenes;
mod sleep;
mod snapshots;
mod worlds;
