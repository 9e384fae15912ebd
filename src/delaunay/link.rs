//! The step that building and inserting share: split a triangle at a new vertex, then flip.

use super::locate::Place;
use super::mesh::Mesh;
use super::positions::Positions;
use super::topology::next;

impl<P: Positions> Mesh<P> {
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
