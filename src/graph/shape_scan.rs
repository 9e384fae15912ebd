//! The checks that edge lengths cannot stand in for.
//!
//! A thin triangle can turn inside out, or its apex can come right up to the vertex across its
//! long side, while no edge changes length noticeably. So thin triangles are tested exactly.

use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::edges_of;

/// A triangle is thin when its height is under this share of its longest side. A right isosceles
/// triangle, the thinnest in a square lattice, has 0.5.
const THIN: f64 = 0.35;

/// Lists the inverted triangles, and raises alarms at thin ones that are not Delaunay.
pub(super) fn scan(mesh: &Mesh, inverted: &mut Vec<u32>, alarms: &mut Marks) {
    inverted.clear();
    for (triangle, corners) in mesh.topology.finite_triangles() {
        let [a, b, c] = corners.map(|corner| mesh.point(corner));
        let longest_squared =
            a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        if (b - a).perp_dot(c - a) > THIN * longest_squared {
            continue;
        }
        if mesh.is_inverted(corners) {
            inverted.push(triangle);
            continue;
        }
        for edge in edges_of(triangle) {
            if mesh.is_illegal(edge) {
                alarms.insert(mesh.topology.origin(edge));
                alarms.insert(mesh.topology.target(edge));
            }
        }
    }
}
