//! Exact orientation and in-circle tests.
//!
//! Each evaluates its determinant in plain `f64` and falls back on `robust`'s adaptive arithmetic
//! only when rounding could have changed the sign.

use glam::DVec2;
use std::cmp::Ordering;

/// Beyond this magnitude the in-circle determinant could overflow.
pub(crate) const MAX_COORDINATE: f64 = 1e60;
/// Below this magnitude its error terms could underflow.
const MIN_COORDINATE: f64 = 1e-60;

/// Shewchuk bounds the in-circle determinant's error by just over 5ε times the sum of its terms'
/// magnitudes, and |v.x·w.y| + |v.y·w.x| ≤ (vv + ww)/2 bounds that sum with fewer operations.
pub(crate) const IN_CIRCLE_ERROR: f64 = 6.0 * f64::EPSILON;

#[cfg(test)]
thread_local! {
    /// This thread's orientation and in-circle tests, and those of them that `f64` left in doubt.
    pub(crate) static TALLY: std::cell::Cell<[u64; 2]> = const { std::cell::Cell::new([0; 2]) };
}

/// Passes `is_certain` on. Only test builds count.
#[inline(always)]
fn tally(is_certain: bool) -> bool {
    #[cfg(test)]
    TALLY.with(|tally| tally.update(|[all, unsure]| [all + 1, unsure + u64::from(!is_certain)]));
    is_certain
}

/// `point` with vanishing coordinates set to zero, or `None` if it is too large or not finite. The
/// predicates are exact for every point that this returns.
#[inline]
pub(crate) fn checked(point: DVec2) -> Option<DVec2> {
    is_in_range(point).then(|| flush_to_zero(point))
}

#[inline(always)]
pub(crate) fn is_in_range(point: DVec2) -> bool {
    (point.x.abs() <= MAX_COORDINATE) & (point.y.abs() <= MAX_COORDINATE)
}

/// Turns vanishing coordinates, and −0, into 0.
#[inline(always)]
pub(crate) fn flush_to_zero(point: DVec2) -> DVec2 {
    point.map(|value| if value.abs() < MIN_COORDINATE { 0.0 } else { value })
}

/// Orders points by x, then y. Along any line this is the order of travel.
#[inline]
pub(crate) fn lexicographic(a: DVec2, b: DVec2) -> Ordering {
    a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y))
}

/// Positive when `a`, `b`, `c` turn counter-clockwise, zero when collinear. The sign is exact.
#[inline]
pub(crate) fn orient(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    let (u, v) = (a - c, b - c);
    let (left, right) = (u.x * v.y, u.y * v.x);
    let determinant = left - right;
    // With equality, points on a floor or a wall need no fallback: both products are zero.
    if tally(determinant.abs() >= 2.0 * f64::EPSILON * (left.abs() + right.abs())) {
        determinant
    } else {
        orient_adaptive(a, b, c)
    }
}

#[cold]
fn orient_adaptive(a: DVec2, b: DVec2, c: DVec2) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

/// Whether `d` is inside the circle through the counter-clockwise `a`, `b`, `c`.
///
/// Cocircular points are decided as if the lexicographically last lay just outside the circle of
/// the others. Every point set then has one Delaunay triangulation, whatever order it was built
/// in, so a patch triangulated alone agrees with the mesh around it.
#[inline]
pub(crate) fn in_circle(a: DVec2, b: DVec2, c: DVec2, d: DVec2) -> bool {
    let (u, v, w) = (a - d, b - d, c - d);
    let (uu, vv, ww) = (u.length_squared(), v.length_squared(), w.length_squared());
    let determinant = uu * v.perp_dot(w) + vv * w.perp_dot(u) + ww * u.perp_dot(v);
    let error = IN_CIRCLE_ERROR * (uu * (vv + ww) + vv * ww);
    if tally(determinant.abs() > error) {
        determinant > 0.0
    } else {
        in_circle_adaptive([a, b, c, d])
    }
}

/// Like [`in_circle`], but false for a tie.
pub(crate) fn strictly_in_circle(points: [DVec2; 4]) -> bool {
    let [a, b, c, d] = points.map(coord);
    robust::incircle(a, b, c, d) > 0.0
}

#[cold]
fn in_circle_adaptive(points: [DVec2; 4]) -> bool {
    let [a, b, c, d] = points.map(coord);
    let determinant = robust::incircle(a, b, c, d);
    if determinant != 0.0 {
        return determinant > 0.0;
    }
    let last = (0..4).max_by(|&i, &j| lexicographic(points[i], points[j]));
    // Lifting a corner raises the triangle's plane over `d` exactly when `d` is on that corner's
    // side of the opposite edge.
    match last {
        Some(0) => robust::orient2d(d, b, c) > 0.0,
        Some(1) => robust::orient2d(a, d, c) > 0.0,
        Some(2) => robust::orient2d(a, b, d) > 0.0,
        _ => false,
    }
}

fn coord(point: DVec2) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec2;

    #[test]
    fn filters_never_disagree_with_exact_arithmetic() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..50_000 {
            let scale = 10f64.powi(random.i32(-30..30));
            let centre = dvec2(random.f64(), random.f64()) * scale;
            let mut angles = [(); 4].map(|()| random.f64() * std::f64::consts::TAU);
            angles.sort_by(f64::total_cmp);
            let [a, b, c, d] = angles.map(|angle| centre + DVec2::from_angle(angle) * scale);
            let exact = robust::incircle(coord(a), coord(b), coord(c), coord(d));
            if exact != 0.0 {
                assert_eq!(in_circle(a, b, c, d), exact > 0.0);
            }
            let between = a.lerp(b, random.f64());
            let exact = robust::orient2d(coord(a), coord(b), coord(between));
            assert_eq!(orient(a, b, between).partial_cmp(&0.0), exact.partial_cmp(&0.0));
        }
    }

    #[test]
    fn a_cocircular_quad_has_exactly_one_legal_diagonal() {
        let mut quad = [dvec2(5.0, 0.0), dvec2(3.0, 4.0), dvec2(-4.0, 3.0), dvec2(0.0, -5.0)];
        for _ in 0..4 {
            let [a, b, c, d] = quad;
            assert_eq!(in_circle(a, b, c, d), in_circle(c, d, a, b));
            assert_ne!(in_circle(a, b, c, d), in_circle(b, c, d, a));
            quad.rotate_left(1);
        }
    }
}
