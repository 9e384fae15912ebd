//! Feature-based warping (Beier and Neely, 1992), with a triangle's sides as the features.

use crate::clip::{Format, Frame};
use glam::{DVec2, IVec2};

/// Added to a pixel's distance from a side, to keep the side's weight finite.
const SOFTENING: f64 = 0.25;

/// Where `pixel` of the triangle `now` was when its corners were at `before`. Each side gives an
/// answer, and the nearest side counts most (Equation 9.2).
pub fn source(pixel: DVec2, now: [DVec2; 3], before: [DVec2; 3]) -> DVec2 {
    let (mut sum, mut total_weight) = (DVec2::ZERO, 0.0);
    for (from, to) in [(0, 1), (1, 2), (2, 0)] {
        let (side, old_side) = (now[to] - now[from], before[to] - before[from]);
        let offset = pixel - now[from];
        let along = offset.dot(side) / side.length_squared();
        let across = side.perp_dot(offset) / side.length();
        let weight = (SOFTENING + across.abs()).powi(-2);
        sum += weight * (before[from] + along * old_side + across * old_side.perp().normalize());
        total_weight += weight;
    }
    sum / total_weight
}

/// The intensity at `place`, interpolated between the four pixels around it.
pub fn sample(format: &Format, frame: &Frame, place: DVec2) -> f64 {
    let (corner, share) = (place.floor().as_ivec2(), place - place.floor());
    let at = |x, y| f64::from(frame[format.index(corner + IVec2::new(x, y))]);
    let row = |y| at(0, y) + share.x * (at(1, y) - at(0, y));
    row(0) + share.y * (row(1) - row(0))
}
