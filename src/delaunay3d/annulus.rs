//! How far the vertices round a facet or an edge can move before it flips.
//!
//! A Delaunay mesh changes only by flips, each of five cospherical points: a facet gives way to
//! the edge between its two apexes, or an edge with three cells gives way to the facet through its
//! three neighbours. At that moment the edge pierces the facet, so no sphere has one inside and the
//! other outside. While a sphere, the *delimiter*, does part them, they cannot flip.
//!
//! The delimiter is the middle of an *annulus*: two spheres with one centre, one through the
//! facet's corners and one through the edge's ends. De Castro's standard annulus is that of a
//! facet. Those alone allow up to 1.5 times too long a move round an edge with three cells, so
//! such an edge gets an annulus of its own.

use super::predicates::larger;
use super::topology::{GHOST, Topology};
use glam::DVec3;

/// Rounding moves a distance to a delimiter by well under this share of the lengths involved.
const ROUNDING: f64 = 32.0 * f64::EPSILON;

/// The five vertices of one possible flip.
#[derive(Clone, Copy, Debug)]
pub struct Flip {
    triangle: [u32; 3],
    edge: [u32; 2],
    /// Whether the mesh now has the triangle, and not the edge. What it has is on the inner sphere.
    has_triangle: bool,
}

impl Flip {
    /// Visits the flips that would destroy `cell`, but for those that would also destroy a
    /// neighbour that `is_done`.
    #[inline(always)]
    pub fn for_each_of(
        topology: &Topology,
        cell: u32,
        is_done: impl Fn(u32) -> bool,
        mut visit: impl FnMut(Self),
    ) {
        let cell = topology.cell(cell);
        let (corners, apexes) = (cell.corners, cell.twins.map(|twin| topology.apex(twin)));
        let is_new = cell.twins.map(|twin| !is_done(twin / 4));
        for side in 0..4 {
            if is_new[side] {
                let (triangle, edge) = (cell.facet(side), [corners[side], apexes[side]]);
                visit(Self { triangle, edge, has_triangle: true });
            }
        }
        // Where two facets have one apex beyond them, the edge between them has three cells.
        const SPLITS: [[usize; 4]; 6] =
            [[0, 1, 2, 3], [0, 2, 1, 3], [0, 3, 1, 2], [1, 2, 0, 3], [1, 3, 0, 2], [2, 3, 0, 1]];
        for [i, j, k, l] in SPLITS {
            if apexes[i] == apexes[j] && is_new[i] && is_new[j] {
                let triangle = [corners[i], corners[j], apexes[i]];
                visit(Self { triangle, edge: [corners[k], corners[l]], has_triangle: false });
            }
        }
    }

    /// One of them may be the ghost.
    #[inline(always)]
    pub fn vertices(&self) -> [u32; 5] {
        let ([a, b, c], [d, e]) = (self.triangle, self.edge);
        [a, b, c, d, e]
    }

    #[inline(always)]
    pub fn is_finite(&self) -> bool {
        self.vertices().iter().fold(true, |all, &vertex| all & (vertex != GHOST))
    }

    /// A lower bound on half the width of the annulus, or 0. If it is positive for a finite flip
    /// of upright cells, they pass the empty-sphere test.
    #[inline(always)]
    pub fn tolerance(&self, points: &[DVec3]) -> f64 {
        let at = |vertex: u32| points[vertex as usize];
        let half_width = if self.is_finite() {
            let [a, b, c, d, e] = self.vertices();
            let from_a = |vertex| at(vertex) - at(a);
            half_annulus([from_a(b), from_a(c), from_a(d), from_a(e)], self.has_triangle)
        } else {
            let mut finite = self.vertices().into_iter().filter(|&vertex| vertex != GHOST).map(at);
            let [a, b, c, d] = std::array::from_fn(|_| finite.next().unwrap_or_default());
            half_slab([b - a, c - a, d - a], self.edge.contains(&GHOST))
        };
        // A centre at infinity gives NaN, which this also turns into 0.
        larger(half_width, 0.0)
    }
}

/// For the triangle of the origin, `b` and `c`, and the edge from `d` to `e`.
///
/// The centre may be far off after rounding. That only narrows the result, because the radii are
/// measured from whatever centre came out.
#[inline(always)]
fn half_annulus([b, c, d, e]: [DVec3; 4], is_triangle_inner: bool) -> f64 {
    // The centre is on the bisecting planes of two sides and of the edge: Cramer's rule.
    let (edge, normal) = (e - d, b.cross(c));
    let in_plane = b.length_squared() * c - c.length_squared() * b;
    let centre = (in_plane.cross(edge) + edge.dot(d + e) * normal) * (0.5 / normal.dot(edge));
    let squared = |point: DVec3| point.distance_squared(centre);
    let (a, b, c, d, e) = (centre.length_squared(), squared(b), squared(c), squared(d), squared(e));
    let smaller = |a: f64, b: f64| if a < b { a } else { b };
    let (inner, outer) = if is_triangle_inner {
        (larger(larger(a, b), c), smaller(d, e))
    } else {
        (larger(d, e), smaller(smaller(a, b), c))
    };
    let (inner, outer) = (inner.sqrt(), outer.sqrt());
    0.5 * (outer - inner) - ROUNDING * outer
}

/// Spheres through the ghost are planes. They part the triangle of the origin, `b` and `c` from
/// `d`, or else the segment from the origin to `b` from that between `c` and `d`.
fn half_slab([b, c, d]: [DVec3; 3], is_triangle_finite: bool) -> f64 {
    let normal = b.cross(if is_triangle_finite { c } else { d - c }).normalize_or_zero();
    let up = normal * normal.dot(d).signum();
    let [b_height, c_height, d_height] = [b, c, d].map(|point| up.dot(point));
    let width = if is_triangle_finite {
        d_height - b_height.max(c_height).max(0.0)
    } else {
        d_height.min(c_height) - b_height.max(0.0)
    };
    0.5 * width
        - ROUNDING * b.length_squared().max(c.length_squared()).max(d.length_squared()).sqrt()
}
