//! `vorofluid::graph::lloyd`, as released.

use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::graph::lloyd::*;

functions! {
    Domain::hull(
        corners: impl IntoIterator<Item = impl Into<DVec2>>
    ) -> Result<Domain, LloydError>;
    Domain::disc(centre: impl Into<DVec2>, radius: f64) -> Result<Domain, LloydError>;
    centroids(
        triangulation: &vorofluid::delaunay::Triangulation,
        domain: &Domain,
        density: impl Fn(DVec2) -> f64
    ) -> Result<Vec<DVec2>, LloydError>;
    relax(
        points: &mut [DVec2], domain: &Domain, density: impl Fn(DVec2) -> f64, iterations: usize
    ) -> Result<f64, LloydError>;
    scatter(
        count: usize, domain: &Domain, density: impl Fn(DVec2) -> f64, seed: u64
    ) -> Result<Vec<DVec2>, LloydError>;
}

fields! {
    LloydError, LloydError::Points { 0: vorofluid::delaunay::TriangulationError };
    LloydError, LloydError::BadDensity { 0: DVec2 };
}

traits! {
    LloydError: [From<vorofluid::delaunay::TriangulationError> + std::error::Error + Display];
}
