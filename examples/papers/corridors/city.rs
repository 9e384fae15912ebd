//! A generated city. The dissertation's two are not published with it.

use crate::Fallible;
use glam::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::Level;

/// In metres.
pub const SIDE: f64 = 300.0;
/// A building's corner is between these distances from its plot's sides.
pub const SETBACK: [f64; 2] = [5.0, 13.0];
/// The share of the plots that are open squares.
const OPEN_SHARE: f64 = 0.12;

pub struct City {
    /// Convex and counter-clockwise.
    pub buildings: Vec<[DVec2; 4]>,
}

/// Counter-clockwise from `low`.
pub fn corners([low, high]: [DVec2; 2]) -> [DVec2; 4] {
    [low, low.with_x(high.x), high, low.with_y(high.y)]
}

pub fn sides(polygon: &[DVec2]) -> impl Iterator<Item = [DVec2; 2]> + '_ {
    (0..polygon.len()).map(|at| [polygon[at], polygon[(at + 1) % polygon.len()]])
}

impl City {
    /// On a grid of so many `plots` a side.
    pub fn new(plots: u32, seed: u64) -> Self {
        let (mut random, size) = (fastrand::Rng::with_seed(seed), SIDE / f64::from(plots));
        let buildings = (0..plots * plots).filter_map(|plot| {
            let centre =
                (DVec2::new(f64::from(plot % plots), f64::from(plot / plots)) + 0.5) * size;
            let mut reach = || 0.5 * size - SETBACK[0] - (SETBACK[1] - SETBACK[0]) * random.f64();
            let outline = corners([DVec2::NEG_ONE, DVec2::ONE])
                .map(|signs| centre + signs * DVec2::new(reach(), reach()));
            (random.f64() > OPEN_SHARE).then_some(outline)
        });
        Self { buildings: buildings.collect() }
    }

    /// With its walls cut into pieces no longer than `piece`.
    pub fn level(&self, piece: f64) -> Fallible<Level> {
        let cut = |outline: &[DVec2; 4]| {
            Vec::from_iter(sides(outline).flat_map(|[from, to]| {
                let pieces = (from.distance(to) / piece).ceil().max(1.0);
                (0..pieces as u32).map(move |at| from + (to - from) * (f64::from(at) / pieces))
            }))
        };
        let bounds = [DVec2::ZERO, DVec2::splat(SIDE)];
        let mut level = Level::new(bounds[0], bounds[1])?;
        for building in &self.buildings {
            level.add_obstacle(Constraint::polygon(cut(building)))?;
        }
        for point in cut(&corners(bounds)) {
            level.add_obstacle(Constraint::point(point))?;
        }
        Ok(level)
    }
}
