//! The convex region that points are spread over.

use super::error::LloydError;
use crate::delaunay::Triangulation;
use crate::delaunay::voronoi::clip;
use crate::geometry::bounds;
use glam::DVec2;
use std::f64::consts::TAU;

const DISC_CORNERS: u32 = 256;

/// The convex region that Lloyd relaxation spreads points over.
#[derive(Clone, Debug, PartialEq)]
pub struct Domain {
    /// Counter-clockwise, with the first again at the end.
    corners: Vec<DVec2>,
    bounds: (DVec2, DVec2),
    centre: DVec2,
    /// A disc of this radius round `centre` is inside.
    clearance: f64,
    /// Twice the area of the fan from `centre`, up to the end of each side.
    areas: Vec<f64>,
}

impl Domain {
    /// The convex hull of `corners`, which may come in any order.
    pub fn hull(corners: impl IntoIterator<Item = impl Into<DVec2>>) -> Result<Self, LloydError> {
        let mesh = Triangulation::from_points(corners)?.mesh;
        let mut corners: Vec<DVec2> = mesh.hull().map(|vertex| mesh.point(vertex)).collect();
        corners.reverse();
        let centre = corners.iter().sum::<DVec2>() / corners.len() as f64;
        corners.push(*corners.first().ok_or(LloydError::EmptyDomain)?);
        let (mut areas, mut total, mut clearance) = (Vec::new(), 0.0, f64::INFINITY);
        for side in corners.windows(2) {
            let area = (side[0] - centre).perp_dot(side[1] - centre).max(0.0);
            clearance = clearance.min(area / side[0].distance(side[1]));
            total += area;
            areas.push(total);
        }
        Ok(Self { bounds: bounds(corners.iter().copied()), corners, centre, clearance, areas })
    }

    /// A disc, as a regular polygon of 256 sides.
    pub fn disc(centre: impl Into<DVec2>, radius: f64) -> Result<Self, LloydError> {
        if radius <= 0.0 {
            return Err(LloydError::EmptyDomain);
        }
        let (centre, step) = (centre.into(), TAU / f64::from(DISC_CORNERS));
        let corner = |count| centre + radius * DVec2::from_angle(step * f64::from(count));
        Self::hull((0..DISC_CORNERS).map(corner))
    }

    pub(super) fn bounds(&self) -> (DVec2, DVec2) {
        self.bounds
    }

    /// Turns three uniform numbers from 0 to 1 into a uniform point.
    pub(super) fn point_at(&self, [sector, along, outward]: [f64; 3]) -> DVec2 {
        let last = self.areas.len() - 1;
        let side = self.areas[..last].partition_point(|&area| area < sector * self.areas[last]);
        self.centre.lerp(self.corners[side].lerp(self.corners[side + 1], along), outward.sqrt())
    }

    /// Cuts off what is outside from a convex `polygon`, whose corners are measured from `origin`.
    pub(super) fn clip(&self, polygon: &mut Vec<DVec2>, origin: DVec2) {
        let (centre, limit) = (self.centre - origin, self.clearance * self.clearance);
        if polygon.iter().all(|corner| corner.distance_squared(centre) <= limit) {
            return;
        }
        for side in self.corners.windows(2) {
            let normal = (side[0] - side[1]).perp();
            let limit = normal.dot(side[0] - origin);
            if polygon.iter().any(|corner| corner.dot(normal) > limit) {
                clip(polygon, normal, limit);
            }
        }
    }
}
