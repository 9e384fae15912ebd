//! The motions that strategies are compared on. `benches/peers` includes this module too, so it
//! uses nothing else of the binary's.

mod fielding;
mod frames;
mod noise;
mod simulated;
mod synthetic;

pub use frames::{Fallible, Frame, Motion};
pub use noise::noise;

use synthetic::{relaxing, teleporting};
use vorofluid::World;
use vorofluid::graph::lloyd::density;

type Maker = fn(usize) -> Fallible<Motion>;

/// The benchmark's own scenes: a name, the usual number of points, and how to make it.
pub const SCENES: [(&str, usize, Maker); 9] = [
    ("fielding-dam-break", 1008, fielding::dam_break),
    ("spinning", 800, |count| Ok(fielding::spinning(count))),
    ("explosion", 968, fielding::explosion),
    ("static", 1024, |count| Ok(fielding::vibrating(count))),
    ("lloyd-uniform", 1000, |count| relaxing(count, density::uniform)),
    ("lloyd-radial", 1000, |count| relaxing(count, density::radial)),
    ("lloyd-sideways", 1000, |count| relaxing(count, density::sideways)),
    ("lloyd-rings", 1000, |count| relaxing(count, density::rings)),
    ("teleport", 20_000, |count| Ok(teleporting(count))),
];

impl Motion {
    /// One of [`SCENES`], with about `count` points or else its usual number.
    pub fn named(name: &str, count: Option<usize>) -> Option<Fallible<Self>> {
        let (_, usual, make) = SCENES.iter().find(|scene| scene.0.eq_ignore_ascii_case(name))?;
        Some(make(count.unwrap_or(*usual)))
    }

    /// The next `seconds` of the particles of `world`, as often as its solver updates the graph.
    pub fn of_world(world: World, seconds: f64) -> Fallible<Self> {
        simulated::record(world, seconds)
    }
}
