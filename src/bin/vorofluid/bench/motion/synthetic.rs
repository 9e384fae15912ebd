//! Motions with no physics: Lloyd's relaxation, and points that jump at random.

use super::frames::{Fallible, Motion};
use super::noise::noise;
use vorofluid::DVec2;
use vorofluid::graph::lloyd::{self, Domain};
use vorofluid::graph::{MovingTriangulation, Strategy};

const LLOYD_ITERATIONS: usize = 1000;
const TELEPORTS: usize = 20;

type Density = fn(DVec2) -> f64;

/// Lloyd's relaxation as in De Castro's experiment, in a disc with a unit of area for each point.
pub fn relaxing(count: usize, density: Density) -> Fallible<Motion> {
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
pub fn teleporting(count: usize) -> Motion {
    let at = move |update| (0..count).map(|point| noise(point, update)).collect();
    Motion::scripted(at(0), TELEPORTS, move |update| Ok(at(update)))
}
