//! Linking one vertex into the mesh.

use super::locate::Place;
use super::mesh::Mesh;
use super::topology::next;
use crate::geometry::predicates::orient;

impl Mesh {
    /// Adds the absent `vertex` at its stored position. `near` is a vertex likely to be close to
    /// it, or `GHOST`.
    pub fn insert(&mut self, vertex: u32, near: u32) {
        let point = self.point(vertex);
        if !self.topology.is_empty() {
            self.link(vertex, self.landmark(point, near));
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

    /// Adds `vertex` to a mesh with triangles, walking from the linked vertex `start`. Returns
    /// the vertex now linked at that position: this one, or the host that hides it.
    #[inline]
    pub fn link(&mut self, vertex: u32, start: u32) -> u32 {
        match self.walk(start, self.point(vertex)) {
            Place::Vertex(host) => {
                self.duplicates.hide(vertex, host);
                return host;
            }
            Place::Triangle(edge) | Place::Outside(edge) => {
                let facing = self.topology.split_triangle(edge, vertex);
                self.pending.extend(facing);
            }
            Place::Edge(edge) => {
                // The split leaves a flat triangle on `edge`, which the flip removes.
                let facing = self.topology.split_triangle(edge, vertex);
                let twin = self.topology.twin(edge);
                self.topology.flip(edge);
                self.pending.extend(facing);
                self.pending.push(next(twin));
            }
        }
        // Only the edges facing the new vertex can have become illegal.
        while let Some(edge) = self.pending.pop() {
            if self.is_illegal(edge) {
                let twin = self.topology.twin(edge);
                self.topology.flip(edge);
                self.pending.extend([edge, next(twin)]);
            }
        }
        vertex
    }
}
