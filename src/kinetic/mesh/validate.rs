//! An exact check of everything the moving mesh promises.

use super::MovingMesh;
use crate::delaunay::Defect;
use crate::delaunay::topology::edges_of;
use crate::kinetic::trajectories::FIRST_POINT;

impl MovingMesh {
    /// Checks that the mesh is right at `time` for exactly the `live` vertices.
    pub fn validate(&self, live: impl Iterator<Item = u32>, time: f64) -> Result<(), Defect> {
        // The super-triangle's corners have no index of their own, and come out as the largest
        // ones.
        let index = |vertex: u32| (vertex as usize).wrapping_sub(FIRST_POINT as usize);
        let mut linked = 0;
        for vertex in live {
            let is_at = |host: u32| {
                let gap = self.paths.exact_displacement([vertex, host], &time.into());
                self.is_linked(host) && gap.iter().all(|part| part.sign().is_eq())
            };
            if self.host(vertex).map_or(!self.is_linked(vertex), |host| !is_at(host)) {
                return Err(Defect::LostVertex(index(vertex)));
            }
            linked += usize::from(self.is_linked(vertex));
        }

        let topology = &self.topology;
        if topology.finite_triangles().count() != 2 * linked + 1 {
            return Err(Defect::Connectivity("Euler's formula fails"));
        }
        let edges = || topology.finite_triangles().flat_map(|(triangle, _)| edges_of(triangle));
        for edge in edges() {
            let twin = topology.twin(edge);
            if topology.twin(twin) != edge || topology.origin(twin) != topology.target(edge) {
                return Err(Defect::Connectivity("an edge has no twin"));
            }
        }
        let mut triangles = topology.finite_triangles();
        if let Some((_, corners)) = triangles.find(|&(t, _)| self.is_inverted(t, time)) {
            return Err(Defect::InvertedTriangle(corners.map(index)));
        }
        match edges().find(|&edge| self.is_illegal(edge, time)) {
            Some(edge) => Err(self
                .ends(edge)
                .map_or(Defect::Hull, |ends| Defect::NotDelaunay(ends.map(index)))),
            None => Ok(()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kinetic::settings::Criterion;
    use glam::{DVec2, dvec2};

    #[test]
    fn a_mesh_left_behind_by_its_points_is_caught() {
        // A kite whose top falls through its middle.
        let mut mesh = MovingMesh::new(Criterion::Delaunay);
        for (vertex, start) in (3..).zip([[-1.0, 0.0], [1.0, 0.0], [0.0, -2.0]]) {
            mesh.start_path(vertex, start.into(), DVec2::ZERO, 0.0);
        }
        mesh.start_path(6, dvec2(0.0, 2.0), dvec2(0.0, -1.0), 0.0);
        mesh.link_all(vec![3, 4, 5, 6], 0.0);
        assert_eq!(mesh.validate(3..7, 0.0), Ok(()));
        assert_eq!(mesh.validate(3..7, 1.6), Err(Defect::NotDelaunay([0, 1])));
        assert!(matches!(mesh.validate(3..7, 2.5), Err(Defect::InvertedTriangle(_))));
        assert!(matches!(mesh.validate(3..6, 0.0), Err(Defect::Connectivity(_))));
        mesh.remove(6, 0.0);
        assert_eq!(mesh.validate(3..7, 0.0), Err(Defect::LostVertex(3)));
    }
}
