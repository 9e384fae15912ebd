//! What can be seen from a point, the *eye*, found by passing cones from triangle to triangle.
//!
//! A cone's sides are rays through vertices, never computed points, so every decision is an exact
//! orientation test. Cones include their sides but always have some width, so sight grazes a wall
//! and does not pass between two that touch.

use crate::constrained::tagged::TaggedMesh;
use crate::delaunay::topology::{edges_of, next, prev};
use crate::geometry::predicates::orient;
use glam::DVec2;

/// A direction from the eye.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ray {
    pub through: DVec2,
    /// 1 towards `through`, or −1 away from it.
    pub sign: f64,
}

impl Ray {
    #[inline(always)]
    pub fn towards(through: DVec2) -> Self {
        Self { through, sign: 1.0 }
    }

    /// Positive when `point` is on its left. The sign is exact.
    #[inline(always)]
    pub fn side(self, eye: DVec2, point: DVec2) -> f64 {
        self.sign * orient(self.through, point, eye)
    }
}

/// The directions between two rays, as they leave a triangle.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cone {
    /// The half-edge they leave by, which runs from right to left.
    pub exit: u32,
    pub right: Ray,
    pub left: Ray,
}

/// A cone after one more triangle.
pub(super) enum Passage {
    /// It passed to one side of the far corner.
    Whole,
    /// It saw the far corner, which `spoke` leaves. These are the parts on either side.
    Split { spoke: u32, parts: [Option<Cone>; 2] },
}

impl Cone {
    /// All that is seen through `exit` from inside its triangle.
    pub fn through(mesh: &TaggedMesh, exit: u32) -> Self {
        let [right, left] = mesh.ends(exit).map(Ray::towards);
        Self { exit, right, left }
    }

    /// The cones that leave `triangle` from an eye in or on it.
    pub fn out_of(mesh: &TaggedMesh, triangle: u32, eye: DVec2) -> impl Iterator<Item = Self> {
        let cones = edges_of(triangle).map(|exit| Self::through(mesh, exit));
        cones.into_iter().filter(move |cone| cone.right.side(eye, cone.left.through) > 0.0)
    }

    #[inline(always)]
    pub fn contains(&self, eye: DVec2, point: DVec2) -> bool {
        self.right.side(eye, point) >= 0.0 && self.left.side(eye, point) <= 0.0
    }

    /// Crosses the triangle of `entry`, the twin of `exit`.
    #[inline(always)]
    pub fn pass(&mut self, mesh: &TaggedMesh, eye: DVec2, entry: u32) -> Passage {
        let (right_exit, left_exit) = (next(entry), prev(entry));
        let corner = mesh.point(mesh.topology().origin(left_exit));
        let (of_right, of_left) = (self.right.side(eye, corner), self.left.side(eye, corner));
        if of_left > 0.0 || of_right < 0.0 {
            self.exit = if of_left > 0.0 { right_exit } else { left_exit };
            return Passage::Whole;
        }
        let middle = Ray::towards(corner);
        let right = Self { exit: right_exit, right: self.right, left: middle };
        let left = Self { exit: left_exit, right: middle, left: self.left };
        let parts = [(of_right > 0.0).then_some(right), (of_left < 0.0).then_some(left)];
        Passage::Split { spoke: left_exit, parts }
    }
}

/// The triangles around a vertex from one wall to the next.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fan {
    /// The spoke along the clockwise wall.
    pub first: u32,
    /// The spoke of the last triangle before the counter-clockwise wall.
    pub last: u32,
}

impl Fan {
    /// The fan that has `spoke`'s triangle, or `None` if no wall meets the vertex.
    #[inline]
    pub fn around(mesh: &TaggedMesh, spoke: u32) -> Option<Self> {
        let topology = mesh.topology();
        let (mut first, mut last) = (spoke, spoke);
        while !mesh.is_constrained(first) {
            first = next(topology.twin(first));
            if first == spoke {
                return None;
            }
        }
        while !mesh.is_constrained(prev(last)) {
            last = topology.twin(prev(last));
        }
        Some(Self { first, last })
    }

    /// The far ends of its two walls, the clockwise first.
    #[inline]
    pub fn wall_ends(self, mesh: &TaggedMesh) -> [DVec2; 2] {
        let topology = mesh.topology();
        [topology.target(self.first), topology.apex(self.last)].map(|end| mesh.point(end))
    }

    /// Whether it spans more than 180°, so that paths can bend around it. At most one fan of a
    /// vertex does.
    #[inline]
    pub fn is_corner(self, mesh: &TaggedMesh) -> bool {
        let [first, last] = self.wall_ends(mesh);
        first == last || orient(mesh.point(mesh.topology().origin(self.first)), first, last) < 0.0
    }
}

/// An entry for a `BinaryHeap` that gives the lowest estimate first, and of equals the newest.
/// Estimates are never negative, so their bits sort as they do.
#[inline(always)]
pub(super) fn heap_entry(estimate: f64, index: usize) -> (u64, u32) {
    (!estimate.to_bits(), index as u32)
}
