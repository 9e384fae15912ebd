//! Lloyd relaxation: moving each point to the centre of mass of its Voronoi cell, over and over,
//! until the points are evenly spread.
//!
//! ```
//! use vorofluid::graph::lloyd::{self, Domain, density};
//!
//! let disc = Domain::disc([0.0, 0.0], 10.0)?;
//! let mut points = lloyd::scatter(300, &disc, density::radial, 1)?;
//! let last_move = lloyd::relax(&mut points, &disc, density::radial, 50)?;
//! assert!(last_move < 0.1);
//! # Ok::<(), lloyd::LloydError>(())
//! ```

pub mod density;
mod domain;
mod error;

pub use domain::Domain;
pub use error::LloydError;

use super::moving::MovingTriangulation;
use super::strategy::Strategy;
use crate::delaunay::{Triangulation, TriangulationError};
use crate::geometry::mix_bits;
use glam::DVec2;

/// Dunavant's rule of degree 4, so the centroids of a quadratic density are exact. Each entry is
/// a weight, and the barycentric coordinate that is repeated in each of its three samples.
const QUADRATURE: [(f64, f64); 2] = [
    (0.223_381_589_678_011, 0.445_948_490_915_965),
    (0.109_951_743_655_322, 0.091_576_213_509_771),
];
/// [`scatter`] picks each point from this many uniform candidates.
const CANDIDATES: usize = 64;
/// [`scatter`] gives up after this many candidates in a row with no density.
const MAX_EMPTY_CANDIDATES: usize = 1_000_000;

/// Draws `count` random points in `domain`, more of them where `density` is higher. The same
/// `seed` gives the same points. A peak that covers under 2% of the domain gets too few.
pub fn scatter(
    count: usize,
    domain: &Domain,
    density: impl Fn(DVec2) -> f64,
    seed: u64,
) -> Result<Vec<DVec2>, LloydError> {
    if count > Triangulation::MAX_VERTICES {
        return Err(TriangulationError::TooManyPoints.into());
    }
    let mut state = mix_bits(seed);
    let mut random = || {
        state = state.wrapping_add(1);
        (mix_bits(state) >> 11) as f64 / (1u64 << 53) as f64
    };
    let draw = |_| {
        let (mut chosen, mut total) = (DVec2::ZERO, 0.0);
        for tried in 1..=MAX_EMPTY_CANDIDATES {
            let candidate = domain.point_at([random(), random(), random()]);
            let weight = sample(&density, candidate)?;
            total += weight;
            if random() * total < weight || total == weight {
                chosen = candidate;
            }
            if tried >= CANDIDATES && total > 0.0 {
                return Ok(chosen);
            }
        }
        Err(LloydError::NoDensity)
    };
    (0..count).map(draw).collect()
}

/// Runs Lloyd `iterations` on `points`, and returns the longest move of the last. Fifty give an
/// even look, and a thousand nearly converge. After an error `points` are as they were.
pub fn relax(
    points: &mut [DVec2],
    domain: &Domain,
    density: impl Fn(DVec2) -> f64,
    iterations: usize,
) -> Result<f64, LloydError> {
    let mut graph = MovingTriangulation::new(points.iter().copied(), Strategy::TOLERANCE)?;
    let mut longest_move = 0.0;
    for _ in 0..iterations {
        let targets = centroids(graph.triangulation(), domain, &density)?;
        let moves = graph.triangulation().mesh.points.iter().zip(&targets);
        longest_move = moves.map(|(from, &to)| from.distance(to)).fold(0.0, f64::max);
        graph.update(&targets)?;
    }
    points.copy_from_slice(&graph.triangulation().mesh.points);
    Ok(longest_move)
}

/// One iteration's new positions, by vertex index and ready for
/// [`update`](MovingTriangulation::update). A point stays where it is if its cell has no mass
/// inside `domain`, or if it is a duplicate.
pub fn centroids(
    triangulation: &Triangulation,
    domain: &Domain,
    density: impl Fn(DVec2) -> f64,
) -> Result<Vec<DVec2>, LloydError> {
    let mesh = &triangulation.mesh;
    let (mut targets, mut cell, mut ring) = (mesh.points.clone(), Vec::new(), Vec::new());
    for vertex in triangulation.vertices().map(|vertex| vertex.index() as u32) {
        if mesh.duplicates.host(vertex).is_none() {
            let site = mesh.point(vertex);
            mesh.cell_around(vertex, domain.bounds(), &mut ring, &mut cell);
            domain.clip(&mut cell, site);
            targets[vertex as usize] +=
                centre_of_mass(&cell, |offset| sample(&density, site + offset))?;
        }
    }
    Ok(targets)
}

fn sample(density: &impl Fn(DVec2) -> f64, point: DVec2) -> Result<f64, LloydError> {
    let value = density(point);
    if (0.0..f64::INFINITY).contains(&value) {
        Ok(value)
    } else {
        Err(LloydError::BadDensity(point))
    }
}

/// The centre of mass of a convex polygon, or zero if it has no mass.
fn centre_of_mass(
    polygon: &[DVec2],
    density: impl Fn(DVec2) -> Result<f64, LloydError>,
) -> Result<DVec2, LloydError> {
    let (mut mass, mut moment) = (0.0, DVec2::ZERO);
    for side in polygon.windows(2).skip(1) {
        let corners @ [a, b, c] = [polygon[0], side[0], side[1]];
        let area = (b - a).perp_dot(c - a).max(0.0);
        for (weight, share) in QUADRATURE {
            for corner in corners {
                let point = share * (a + b + c) + (1.0 - 3.0 * share) * corner;
                let part = weight * area * density(point)?;
                mass += part;
                moment += part * point;
            }
        }
    }
    Ok(Some(moment / mass).filter(|centre| centre.is_finite()).unwrap_or_default())
}
