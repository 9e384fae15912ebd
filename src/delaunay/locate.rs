//! Point location by walking from triangle to triangle.

use super::mesh::Mesh;
use super::positions::Positions;
use super::topology::{GHOST, NONE, next, prev};
use crate::geometry::predicates::orient;
use glam::DVec2;

/// Where a point falls in a mesh that has triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Place {
    Vertex(u32),
    /// On this half-edge of a finite triangle, between its ends.
    Edge(u32),
    /// Strictly inside this half-edge's triangle.
    Triangle(u32),
    /// Strictly beyond the hull edge that this ghost triangle's half-edge runs along.
    Outside(u32),
}

impl<P: Positions> Mesh<P> {
    /// Walks from the linked vertex `start` to `point`.
    ///
    /// The walk never re-tests the edge it came through, and picks between the other two
    /// pseudo-randomly, so it ends on meshes that are not Delaunay too.
    #[inline]
    pub fn walk(&self, start: u32, point: DVec2) -> Place {
        let topology = &self.topology;
        let mut edge = topology.spoke(start);
        if topology.target(edge) == GHOST {
            edge = prev(edge);
        }
        let (mut a, mut b) = (self.point(topology.origin(edge)), self.point(topology.target(edge)));
        let mut entry_side = orient(a, b, point);
        if entry_side < 0.0 || (entry_side == 0.0 && topology.apex(edge) == GHOST) {
            (edge, a, b, entry_side) = (topology.twin(edge), b, a, -entry_side);
        }
        let mut coin = start;
        loop {
            let apex = topology.apex(edge);
            if apex == GHOST {
                return Place::Outside(edge);
            }
            let c = self.point(apex);
            let (right_side, left_side) = (orient(b, c, point), orient(c, a, point));
            coin = coin.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            if right_side < 0.0 && (left_side >= 0.0 || coin >> 31 == 0) {
                (edge, a) = (topology.twin(next(edge)), c);
            } else if left_side < 0.0 {
                (edge, b) = (topology.twin(prev(edge)), c);
            } else {
                return match (entry_side == 0.0, right_side == 0.0, left_side == 0.0) {
                    (false, false, false) => Place::Triangle(edge),
                    (true, false, false) => Place::Edge(edge),
                    (false, true, false) => Place::Edge(next(edge)),
                    (false, false, true) => Place::Edge(prev(edge)),
                    (true, true, _) => Place::Vertex(topology.target(edge)),
                    (true, _, true) => Place::Vertex(topology.origin(edge)),
                    (_, true, true) => Place::Vertex(apex),
                };
            }
            entry_side = 1.0;
        }
    }

    /// A linked vertex to start a walk to `point` from: the nearest among `recent` and a sample of
    /// about ∛n. The mesh must have triangles.
    pub fn walk_start(&self, point: DVec2, recent: u32) -> u32 {
        let count = self.points.count();
        let stride = (count / libm::cbrt(count as f64) as usize).max(1);
        let on_hull = self.topology.target(self.topology.spoke(GHOST));
        let distance = |vertex: u32| self.point(vertex).distance_squared(point);
        (0..count as u32)
            .step_by(stride)
            .chain([recent])
            .filter(|&vertex| vertex != GHOST && self.topology.spoke(vertex) != NONE)
            .fold(
                on_hull,
                |best, vertex| if distance(vertex) < distance(best) { vertex } else { best },
            )
    }
}
