//! The motions that strategies are compared on. `benches/peers` includes this module too, so it
//! uses nothing else of the binary's.

mod fielding;
mod simulated;

use std::error::Error;
use vorofluid::graph::lloyd::{self, Domain, density};
use vorofluid::graph::{MovingTriangulation, Strategy};
use vorofluid::{DVec2, World};

pub type Fallible<T> = Result<T, Box<dyn Error>>;
type Density = fn(DVec2) -> f64;
type Maker = fn(usize) -> Fallible<Motion>;

/// The benchmark's own scenes: a name, the usual number of points, and how to make it.
pub const SCENES: [(&str, usize, Maker); 9] = [
    ("fielding-dam-break", 1008, fielding::dam_break),
    ("spinning", 800, |count| Ok(fielding::spinning(count))),
    ("explosion", 968, fielding::explosion),
    ("static", 1024, |count| Ok(fielding::shivering(count))),
    ("lloyd-uniform", 1000, |count| relaxing(count, density::uniform)),
    ("lloyd-radial", 1000, |count| relaxing(count, density::radial)),
    ("lloyd-sideways", 1000, |count| relaxing(count, density::sideways)),
    ("lloyd-rings", 1000, |count| relaxing(count, density::rings)),
    ("teleport", 20_000, |count| Ok(teleporting(count))),
];

const LLOYD_ITERATIONS: usize = 1000;
const TELEPORTS: usize = 20;

/// What one update of the graph has to follow.
#[derive(Clone, Default)]
pub struct Frame {
    /// The share of the motion that is over, from 0 to 1.
    pub progress: f64,
    /// The indices of the vertices to remove first.
    pub removed: Vec<usize>,
    /// The points to insert then, which take the indices that a triangulation gives them.
    pub added: Vec<DVec2>,
    /// By vertex index.
    pub positions: Vec<DVec2>,
}

/// Frames are made as they are asked for, since a long motion of many points fills any memory.
pub struct Motion {
    pub start: Vec<DVec2>,
    pub frames: Box<dyn Iterator<Item = Fallible<Frame>>>,
}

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

    /// A fixed set of points whose positions at each update from 1 are given by `advance`.
    fn scripted(
        start: Vec<DVec2>,
        updates: usize,
        mut advance: impl FnMut(usize) -> Fallible<Vec<DVec2>> + 'static,
    ) -> Self {
        let frames = (1..=updates).map(move |update| {
            let progress = update as f64 / updates as f64;
            Ok(Frame { progress, positions: advance(update)?, ..Frame::default() })
        });
        Self { start, frames: Box::new(frames) }
    }
}

/// De Castro's experiment, in a disc with a unit of area for each point.
fn relaxing(count: usize, density: Density) -> Fallible<Motion> {
    let disc = Domain::disc(DVec2::ZERO, (count as f64 / std::f64::consts::PI).sqrt())?;
    let start = lloyd::scatter(count, &disc, density, 1)?;
    let mut graph = MovingTriangulation::new(start.clone(), Strategy::HYBRID)?;
    Ok(Motion::scripted(start, LLOYD_ITERATIONS, move |_| {
        let centroids = lloyd::centroids(graph.triangulation(), &disc, density)?;
        graph.update(&centroids)?;
        Ok(centroids)
    }))
}

/// Every point is somewhere new in a square at every update.
fn teleporting(count: usize) -> Motion {
    let at = move |update| (0..count).map(|point| noise(point, update)).collect();
    Motion::scripted(at(0), TELEPORTS, move |update| Ok(at(update)))
}

/// A vector with each component uniform from −1 to 1, the same for the same arguments.
pub fn noise(point: usize, update: usize) -> DVec2 {
    let mut bits = ((update as u64) << 32 | point as u64).wrapping_add(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^= bits >> 31;
    DVec2::new(f64::from(bits as i32), f64::from((bits >> 32) as i32)) / 2f64.powi(31)
}
