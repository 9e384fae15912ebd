//! Fielding's sub-graph (§4.1.3): the classified vertices, layers of padded ones around them, and
//! the border where those meet the rest of the mesh.

use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::Stars;

/// The part a vertex played in an update.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// The edges around it were found, or suspected, to be wrong.
    Classified,
    /// It lies within the padding of a classified vertex, so its edges were checked too.
    Padded,
    /// It lies on the outline where the classified and padded vertices meet the rest of the mesh.
    Border,
}

/// The classified and padded vertices in one list, layer by layer.
#[derive(Debug, Default)]
pub(super) struct SubGraph {
    inner: BitMarks,
    classified: BitMarks,
    /// Scratch: the layer being padded.
    layer: Vec<u32>,
}

impl SubGraph {
    pub fn clear(&mut self) {
        self.inner.clear();
        self.classified.clear();
    }

    /// Adds a classified vertex. All of these come before [`pad`](Self::pad).
    pub fn classify(&mut self, vertex: u32) {
        self.inner.insert(vertex);
        self.classified.insert(vertex);
    }

    /// Adds so many `layers` of neighbours around the classified vertices.
    pub fn pad(&mut self, mesh: &Mesh, layers: u32) {
        let mut done = 0;
        for _ in 0..layers {
            let layer = done..self.inner.len();
            if layer.is_empty() {
                break;
            }
            done = layer.end;
            self.layer.clear();
            self.layer.extend(&self.inner.members()[layer]);
            let mut stars = Stars::new(&mesh.topology, &self.layer);
            while let Some(spokes) = stars.next_round() {
                let neighbours = spokes.iter().map(|&spoke| mesh.topology.target(spoke));
                self.inner.extend(mesh.points.len(), neighbours);
            }
        }
    }

    /// Adds the vertices that a repair reached as the padding.
    pub fn pad_with(&mut self, mesh: &Mesh, vertices: &[u32]) {
        self.inner.extend(mesh.points.len(), vertices.iter().copied());
    }

    pub fn classified_count(&self) -> usize {
        self.classified.len()
    }

    /// The classified and padded vertices.
    pub fn inner(&self) -> &BitMarks {
        &self.inner
    }

    /// The border is whatever touches the inner vertices, so it needs no list of its own.
    pub fn role(&self, mesh: &Mesh, vertex: u32) -> Option<Role> {
        if self.classified.contains(vertex) {
            Some(Role::Classified)
        } else if self.inner.contains(vertex) {
            Some(Role::Padded)
        } else {
            let mut neighbours = mesh.topology.neighbours(vertex);
            neighbours.any(|neighbour| self.inner.contains(neighbour)).then_some(Role::Border)
        }
    }
}
