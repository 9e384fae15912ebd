//! Checks in unbounded integers, which share no arithmetic with the code under test.

use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};
use vorofluid::delaunay3d::{DVec3, Tetrahedralization};

type Exact = [BigInt; 3];

/// The points, all scaled by one power of two that makes them whole.
fn exact(points: &[DVec3]) -> Vec<Exact> {
    let split = |value: f64| {
        let bits = value.to_bits();
        let mantissa = (bits & ((1 << 52) - 1) | 1 << 52) as i64;
        let zeros = mantissa.trailing_zeros();
        (value.signum() as i64 * (mantissa >> zeros), (bits >> 52 & 0x7ff) as u32 + zeros)
    };
    let values = points.iter().flat_map(|point| point.to_array()).filter(|&value| value != 0.0);
    let least = values.map(|value| split(value).1).min().unwrap_or(0);
    let whole = |value: f64| match value {
        0.0 => BigInt::ZERO,
        _ => BigInt::from(split(value).0) << (split(value).1 - least),
    };
    points.iter().map(|point| point.to_array().map(whole)).collect()
}

fn minus(a: &Exact, b: &Exact) -> Exact {
    [0, 1, 2].map(|axis| &a[axis] - &b[axis])
}

fn dot(a: &Exact, b: &Exact) -> BigInt {
    (0..3).map(|axis| &a[axis] * &b[axis]).sum()
}

fn cross(a: &Exact, b: &Exact) -> Exact {
    [[1, 2], [2, 0], [0, 1]].map(|[i, j]| &a[i] * &b[j] - &a[j] * &b[i])
}

/// Whether `point` is strictly inside the sphere through positively oriented `corners`.
fn is_in_sphere([origin, ends @ ..]: [&Exact; 4], point: &Exact) -> bool {
    let ([u, v, w], p) = (&ends.map(|end| minus(end, origin)), &minus(point, origin));
    // |p|² < 2 p · centre, with the centre's denominator multiplied out.
    let share = |a, b, c| dot(a, a) * dot(p, &cross(b, c));
    dot(p, p) * dot(u, &cross(v, w)) < share(u, v, w) + share(v, w, u) + share(w, u, v)
}

pub fn spans_volume(points: &[DVec3]) -> bool {
    let points = exact(points);
    let offsets = Vec::from_iter(points.iter().map(|point| minus(point, &points[0])));
    let is_nonzero = |vector: &Exact| vector.iter().any(|value| *value != BigInt::ZERO);
    let Some(first) = offsets.iter().find(|offset| is_nonzero(offset)) else { return false };
    let normal = offsets.iter().map(|offset| cross(first, offset)).find(is_nonzero);
    normal.is_some_and(|normal| offsets.iter().any(|offset| dot(&normal, offset) != BigInt::ZERO))
}

fn place(point: DVec3) -> [u64; 3] {
    point.to_array().map(|value| (value + 0.0).to_bits())
}

/// The tetrahedra by position, since any of several equal points may be the one used.
pub fn shapes(mesh: &Tetrahedralization) -> Vec<[[u64; 3]; 4]> {
    let mut shapes = Vec::from_iter(mesh.tetrahedra().map(|corners| {
        let mut corners = corners.map(|corner| place(mesh.position(corner).unwrap()));
        corners.sort_unstable();
        corners
    }));
    shapes.sort_unstable();
    shapes
}

pub fn points_of(mesh: &Tetrahedralization) -> Vec<DVec3> {
    mesh.vertices().map(|vertex| mesh.position(vertex).unwrap()).collect()
}

#[track_caller]
pub fn assert_as_if_rebuilt(mesh: &Tetrahedralization) {
    let rebuilt = Tetrahedralization::from_points(points_of(mesh)).unwrap();
    assert!(shapes(mesh) == shapes(&rebuilt), "{:?}", points_of(mesh));
}

/// The tetrahedra are positive, use each distinct point, fill the hull once and have empty spheres.
pub fn assert_delaunay(mesh: &Tetrahedralization) {
    let (ids, points) = (Vec::from_iter(mesh.vertices()), points_of(mesh));
    let rank = |id| ids.binary_search(&id).unwrap();
    let cells = Vec::from_iter(mesh.tetrahedra().map(|corners| corners.map(rank)));
    let used = BTreeSet::from_iter(cells.as_flattened().iter().copied());
    assert_eq!(used.len(), BTreeSet::from_iter(points.iter().copied().map(place)).len());

    let points = exact(&points);
    let normal = |[a, b, c]: [usize; 3]| {
        cross(&minus(&points[b], &points[a]), &minus(&points[c], &points[a]))
    };
    let turned = |mut facet: [usize; 3]| {
        let least = (0..3).min_by_key(|&at| facet[at]).unwrap();
        facet.rotate_left(least);
        facet
    };
    let mut apexes = BTreeMap::new();
    for &[a, b, c, d] in &cells {
        assert!(dot(&normal([a, b, c]), &minus(&points[d], &points[a])) > BigInt::ZERO, "flat");
        for (facet, apex) in [([a, b, c], d), ([a, d, b], c), ([a, c, d], b), ([b, d, c], a)] {
            assert_eq!(apexes.insert(turned(facet), apex), None, "two cells overlap");
        }
    }
    // With every open facet on the hull, the cells cover it a whole number of times. Empty spheres
    // across every other facet then make each layer a Delaunay mesh.
    let mut hull_facets = 0;
    for (&[a, b, c], &apex) in &apexes {
        match apexes.get(&[a, c, b]) {
            Some(_) if b > c => {}
            Some(&other) => {
                assert!(!is_in_sphere([a, b, c, apex].map(|at| &points[at]), &points[other]));
            }
            None => {
                let inwards = normal([a, b, c]);
                let level = dot(&inwards, &points[a]);
                assert!(used.iter().all(|&at| dot(&inwards, &points[at]) >= level), "a gap");
                hull_facets += 1;
            }
        }
    }
    // Euler's formula holds for one layer only.
    let sides = apexes.keys().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let edges = BTreeSet::from_iter(sides.filter(|[from, to]| from < to)).len();
    assert_eq!(used.len() + (apexes.len() + hull_facets) / 2, 1 + edges + cells.len());
}
