//! Fielding's point-distance classifier (§4.2.2).

use super::classifier::Classifier;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;

/// Classifies both ends of an edge once its length leaves `[x, 2 − x]` times its length when last
/// triangulated.
#[derive(Debug)]
pub(crate) struct PointDistance {
    shortest_squared: f64,
    longest_squared: f64,
    /// Squared lengths, by half-edge.
    rest: Vec<f64>,
}

impl PointDistance {
    pub fn new(x: f64) -> Self {
        Self { shortest_squared: x * x, longest_squared: (2.0 - x) * (2.0 - x), rest: Vec::new() }
    }
}

#[inline(always)]
fn squared_sides(mesh: &Mesh, corners: [u32; 3]) -> [f64; 3] {
    let [a, b, c] = corners.map(|corner| mesh.point(corner));
    [a.distance_squared(b), b.distance_squared(c), c.distance_squared(a)]
}

impl Classifier for PointDistance {
    fn remember_all(&mut self, mesh: &Mesh) {
        self.rest.resize(3 * mesh.topology.triangles().len(), 0.0);
        for (triangle, corners) in mesh.topology.finite_triangles() {
            self.rest[3 * triangle as usize..][..3].copy_from_slice(&squared_sides(mesh, corners));
        }
    }

    fn remember_star(&mut self, mesh: &Mesh, vertex: u32) {
        let topology = &mesh.topology;
        self.rest.resize(3 * topology.triangles().len(), 0.0);
        let centre = mesh.point(vertex);
        for edge in topology.star(vertex) {
            let neighbour = topology.target(edge);
            if neighbour != GHOST {
                let squared = centre.distance_squared(mesh.point(neighbour));
                self.rest[edge as usize] = squared;
                self.rest[topology.twin(edge) as usize] = squared;
            }
        }
    }

    fn memory(&self) -> Vec<u8> {
        bytemuck::cast_slice(&self.rest).to_vec()
    }

    fn recall(&mut self, memory: &[u8]) {
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut self.rest);
        if bytes.len() == memory.len() {
            bytes.copy_from_slice(memory);
        }
    }

    fn classify(&mut self, mesh: &Mesh, alarms: &mut Marks) {
        let rests = self.rest.as_chunks::<3>().0;
        for (&corners, rest) in mesh.topology.triangles().iter().zip(rests) {
            if corners.contains(&GHOST) {
                continue;
            }
            let sides = squared_sides(mesh, corners);
            for side in 0..3 {
                if sides[side] < self.shortest_squared * rest[side]
                    || sides[side] > self.longest_squared * rest[side]
                {
                    alarms.insert(corners[side]);
                    alarms.insert(corners[(side + 1) % 3]);
                }
            }
        }
    }
}
