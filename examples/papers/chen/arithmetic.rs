//! The two predicates, with and without care for rounding.

use glam::DVec2;

pub trait Arithmetic {
    /// Positive if the points turn counter-clockwise.
    fn orient(points: [DVec2; 3]) -> f64;
    /// Positive if the last point is inside the circle of the counter-clockwise others.
    fn in_circle(points: [DVec2; 4]) -> f64;
}

/// Plain `f64`.
pub struct Inexact;

/// `f64` with an error bound, and exact arithmetic within that, as in the library.
pub struct Exact;

impl Arithmetic for Inexact {
    fn orient([a, b, c]: [DVec2; 3]) -> f64 {
        (a - c).perp_dot(b - c)
    }

    fn in_circle([a, b, c, d]: [DVec2; 4]) -> f64 {
        let [u, v, w] = [a - d, b - d, c - d];
        u.dot(u) * v.perp_dot(w) + v.dot(v) * w.perp_dot(u) + w.dot(w) * u.perp_dot(v)
    }
}

impl Arithmetic for Exact {
    fn orient([a, b, c]: [DVec2; 3]) -> f64 {
        robust::orient2d(coord(a), coord(b), coord(c))
    }

    fn in_circle([a, b, c, d]: [DVec2; 4]) -> f64 {
        robust::incircle(coord(a), coord(b), coord(c), coord(d))
    }
}

fn coord(DVec2 { x, y }: DVec2) -> robust::Coord<f64> {
    robust::Coord { x, y }
}
