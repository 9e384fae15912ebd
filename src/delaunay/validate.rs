//! Exact checks of everything the mesh promises.

use super::mesh::Mesh;
use super::topology::{GHOST, NONE, edges_of};
use crate::geometry::predicates::{lexicographic, orient};

/// What a validator found wrong. Vertices are named by index.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Defect {
    /// The half-edges do not form one closed surface.
    #[error("broken connectivity: {0}")]
    Connectivity(&'static str),
    /// A vertex is neither in the mesh nor at the position of one that is.
    #[error("vertex {0} is not in the mesh")]
    LostVertex(usize),
    /// A triangle is clockwise or flat.
    #[error("triangle {0:?} is clockwise or flat")]
    InvertedTriangle([usize; 3]),
    /// The triangles do not cover the convex hull exactly once.
    #[error("the boundary is not the convex hull")]
    Hull,
    /// A triangle beside this edge has a vertex inside its circumcircle.
    #[error("edge {0:?} is not Delaunay")]
    NotDelaunay([usize; 2]),
}

fn require(holds: bool, broken: &'static str) -> Result<(), Defect> {
    if holds { Ok(()) } else { Err(Defect::Connectivity(broken)) }
}

impl Mesh {
    /// Whether every index is in range, so that [`validate`](Self::validate) can be run on a mesh
    /// from a file.
    pub fn is_well_formed(&self) -> bool {
        let hidden = self.duplicates.iter().flat_map(|(duplicate, host)| [duplicate, host]);
        self.topology.is_well_formed(self.points.len())
            && self.duplicates.is_consistent()
            && hidden
                .chain(self.chain.iter().copied())
                .all(|vertex| (vertex as usize) < self.points.len())
    }

    /// Checks that the mesh is a triangulation of exactly the vertices for which `is_live` holds.
    pub fn validate(&self, is_live: impl Fn(u32) -> bool) -> Result<(), Defect> {
        let mut appearances = vec![0; self.points.len()];
        for vertex in self.present_vertices() {
            appearances[vertex as usize] += 1;
        }
        for (vertex, &count) in (0..).zip(&appearances) {
            if count == 0 && is_live(vertex) {
                return Err(Defect::LostVertex(vertex as usize));
            }
            require(count == i32::from(is_live(vertex)), "a vertex appears once too often")?;
        }
        for (duplicate, host) in self.duplicates.iter() {
            let host_is_valid = is_live(host) && self.duplicates.host(host).is_none();
            if !host_is_valid || self.point(duplicate) != self.point(host) {
                return Err(Defect::LostVertex(duplicate as usize));
            }
        }
        if self.topology.is_empty() {
            return self.validate_chain();
        }
        require(self.chain.is_empty(), "there are both triangles and a chain")?;
        self.validate_connectivity()?;
        if let Some((_, corners)) =
            self.topology.finite_triangles().find(|&(_, t)| self.is_inverted(t))
        {
            return Err(Defect::InvertedTriangle(corners.map(|corner| corner as usize)));
        }
        if self.hull_is_convex() { Ok(()) } else { Err(Defect::Hull) }
    }

    /// Checks the empty-circle certificate of every edge of a valid mesh.
    pub fn validate_delaunay(&self) -> Result<(), Defect> {
        let topology = &self.topology;
        let mut edges = topology.finite_triangles().flat_map(|(triangle, _)| edges_of(triangle));
        match edges.find(|&edge| self.is_illegal(edge)) {
            Some(edge) => Err(Defect::NotDelaunay([
                topology.origin(edge) as usize,
                topology.target(edge) as usize,
            ])),
            None => Ok(()),
        }
    }

    fn validate_chain(&self) -> Result<(), Defect> {
        let points: Vec<_> = self.chain.iter().map(|&vertex| self.point(vertex)).collect();
        require(
            points.is_sorted_by(|&a, &b| lexicographic(a, b).is_lt()),
            "the chain is out of order",
        )?;
        let is_straight = points.windows(3).all(|run| orient(run[0], run[1], run[2]) == 0.0);
        if is_straight { Ok(()) } else { Err(Defect::Hull) }
    }

    fn validate_connectivity(&self) -> Result<(), Defect> {
        let topology = &self.topology;
        let edge_limit = 3 * topology.triangles().len();
        let mut edge_count = 0;
        for (triangle, _) in (0..).zip(topology.triangles()).filter(|(_, t)| **t != [GHOST; 3]) {
            for edge in edges_of(triangle) {
                let twin = topology.twin(edge);
                require(
                    (twin as usize) < edge_limit && topology.twin(twin) == edge,
                    "an edge has no twin",
                )?;
                require(
                    topology.origin(twin) == topology.target(edge),
                    "twins have different ends",
                )?;
                edge_count += 1;
            }
        }
        let (mut vertex_count, mut spoke_count) = (0, 0);
        for vertex in (0..self.points.len() as u32).chain([GHOST]) {
            vertex_count += usize::from(topology.spoke(vertex) != NONE);
            for edge in topology.star(vertex) {
                require(topology.origin(edge) == vertex, "a star holds another vertex's edge")?;
                spoke_count += 1;
            }
        }
        require(spoke_count == edge_count, "an edge is in no star")?;
        require(edge_count + 12 == 6 * vertex_count, "Euler's formula fails")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::{DVec2, dvec2};

    /// A wheel: vertex 0 at the hub of a pentagon.
    fn wheel() -> Mesh {
        let mut mesh = Mesh::default();
        mesh.points.push(DVec2::ZERO);
        mesh.points
            .extend((0..5).map(|k| DVec2::from_angle(f64::from(k) * 0.4 * std::f64::consts::PI)));
        mesh.build_all();
        assert_eq!(mesh.validate(|_| true).and(mesh.validate_delaunay()), Ok(()));
        mesh
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        let mut mesh = wheel();
        mesh.points[0] = dvec2(3.0, 0.1);
        assert!(matches!(mesh.validate(|_| true), Err(Defect::InvertedTriangle(_))));

        let mut mesh = wheel();
        mesh.points[1] *= 0.1;
        assert_eq!(mesh.validate(|_| true), Err(Defect::Hull));

        let mut mesh = wheel();
        mesh.topology.flip(mesh.topology.spoke(0));
        assert_eq!(mesh.validate(|_| true), Ok(()));
        assert!(matches!(mesh.validate_delaunay(), Err(Defect::NotDelaunay(_))));

        let mut mesh = wheel();
        mesh.topology.join(0, 1);
        assert!(matches!(mesh.validate(|_| true), Err(Defect::Connectivity(_))));

        let mut mesh = wheel();
        mesh.build(&mut [1, 2, 3, 4, 5]);
        assert_eq!(mesh.validate(|_| true), Err(Defect::LostVertex(0)));
    }

    #[test]
    fn a_hull_wound_twice_is_caught_though_no_triangle_is_inverted() {
        let mut mesh = wheel();
        for point in &mut mesh.points[1..] {
            *point = point.rotate(*point);
        }
        assert_eq!(mesh.validate(|_| true), Err(Defect::Hull));
    }
}
