//! Adding one vertex to a mesh, which may have no triangles yet.

use super::mesh::Mesh;
use crate::geometry::predicates::orient;

impl Mesh {
    /// Adds the absent `vertex` at its stored position. `near` is a vertex likely to be close to
    /// it, or `GHOST`.
    pub fn insert(&mut self, vertex: u32, near: u32) {
        let point = self.point(vertex);
        if !self.topology.is_empty() {
            self.link(vertex, self.walk_start(point, near));
            return;
        }
        if let [first, .., last] = self.chain[..]
            && orient(self.point(first), self.point(last), point) != 0.0
        {
            let mut vertices = self.present_vertices();
            vertices.push(vertex);
            self.build(&mut vertices);
            return;
        }
        match self.search_chain(point) {
            Ok(at) => self.duplicates.hide(vertex, self.chain[at]),
            Err(at) => self.chain.insert(at, vertex),
        }
    }
}
