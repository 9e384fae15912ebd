//! Exact orientation and in-sphere tests.
//!
//! Each evaluates its determinant in plain `f64` and falls back on `robust`'s adaptive arithmetic
//! only when rounding could have changed the sign.

use glam::DVec3;
use std::cmp::Ordering;

/// Beyond this magnitude the in-sphere determinant could overflow.
pub const MAX_COORDINATE: f64 = 1e60;
/// Below this magnitude the product of five coordinates' last bits could underflow.
const MIN_COORDINATE: f64 = 1e-45;

/// Shewchuk bounds the error of a 3 × 3 determinant by 3.5ε times the sum of its terms' magnitudes,
/// and that sum is at most 2/√3 times the product of the rows' lengths.
const ORIENT_ERROR: f64 = 5.0 * f64::EPSILON;
/// For the in-sphere test it is 8ε, on four such determinants, each times a squared length.
const IN_SPHERE_ERROR: f64 = 40.0 * f64::EPSILON;

/// Brings `point` into the range where the predicates are exact, or `None` if it is beyond it.
#[inline]
pub fn admit(point: DVec3) -> Option<DVec3> {
    let flush = |value: f64| if value.abs() < MIN_COORDINATE { 0.0 } else { value };
    point.abs().cmple(DVec3::splat(MAX_COORDINATE)).all().then(|| point.map(flush))
}

/// Has the exact sign of det(b − a, c − a, d − a).
#[inline(always)]
pub fn orient(corners @ [a, b, c, d]: [DVec3; 4]) -> f64 {
    let (u, v, w) = (b - a, c - a, d - a);
    let determinant = u.cross(v).dot(w);
    let longest = larger(larger(u.length_squared(), v.length_squared()), w.length_squared());
    if determinant.abs() > ORIENT_ERROR * longest * longest.sqrt() {
        determinant
    } else {
        orient_adaptive(corners)
    }
}

#[cold]
#[inline(never)]
fn orient_adaptive(corners: [DVec3; 4]) -> f64 {
    let [a, b, c, d] = corners.map(coord);
    -robust::orient3d(a, b, c, d)
}

/// Whether `point` is inside the sphere through the positively oriented `corners`.
///
/// Cospherical points are decided as if each lay just outside the sphere of those before it in
/// lexicographic order. Every point set then has one Delaunay mesh, with no flat cell, so a patch
/// meshed alone agrees with the mesh around it.
#[inline(always)]
pub fn in_sphere(corners: [DVec3; 4], point: DVec3) -> bool {
    let [a, b, c, d] = corners;
    let (a, b, c, d) = (a - point, b - point, c - point, d - point);
    let minor = |u: DVec3, v: DVec3| u.x * v.y - v.x * u.y;
    let (ab, bc, cd) = (minor(a, b), minor(b, c), minor(c, d));
    let (da, ac, bd) = (minor(d, a), minor(a, c), minor(b, d));
    let abc = a.z * bc - b.z * ac + c.z * ab;
    let bcd = b.z * cd - c.z * bd + d.z * bc;
    let cda = c.z * da + d.z * ac + a.z * cd;
    let dab = d.z * ab + a.z * bd + b.z * da;
    let (aa, bb, cc, dd) = (a.dot(a), b.dot(b), c.dot(c), d.dot(d));
    let determinant = (dd * abc - cc * dab) + (bb * cda - aa * bcd);
    let longest = larger(larger(aa, bb), larger(cc, dd));
    if determinant.abs() > IN_SPHERE_ERROR * longest * longest * longest.sqrt() {
        determinant < 0.0
    } else {
        in_sphere_adaptive(corners, point)
    }
}

#[cold]
#[inline(never)]
fn in_sphere_adaptive(corners: [DVec3; 4], point: DVec3) -> bool {
    let [a, b, c, d] = corners.map(coord);
    let determinant = robust::insphere(a, b, c, d, coord(point));
    if determinant != 0.0 {
        return determinant < 0.0;
    }
    let mut last_first = [0, 1, 2, 3];
    last_first.sort_unstable_by(|&i, &j| lexicographic(corners[j], corners[i]));
    // Pushing a corner outwards swells the sphere on that corner's side of the opposite facet.
    let later = last_first.into_iter().filter(|&at| lexicographic(corners[at], point).is_gt());
    let with_point = |at| std::array::from_fn(|i| if i == at { point } else { corners[i] });
    let mut sides = later.map(|at| orient(with_point(at)));
    sides.find(|&side| side != 0.0).is_some_and(|side| side > 0.0)
}

/// Whether the three points are on one line, which they are if all three of their shadows are.
pub fn are_collinear(points: [DVec3; 3]) -> bool {
    [[0, 1], [1, 2], [2, 0]].into_iter().all(|[x, y]| {
        let [a, b, c] = points.map(|point| robust::Coord { x: point[x], y: point[y] });
        robust::orient2d(a, b, c) == 0.0
    })
}

/// Faster than `f64::max`, which has to look for NaN.
#[inline(always)]
pub fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

fn lexicographic(a: DVec3, b: DVec3) -> Ordering {
    a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)).then(a.z.total_cmp(&b.z))
}

fn coord(point: DVec3) -> robust::Coord3D<f64> {
    robust::Coord3D { x: point.x, y: point.y, z: point.z }
}
