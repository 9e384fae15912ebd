//! Replacing a region of the mesh with the Delaunay triangulation of its own vertices.
//!
//! The region is the triangles around some *inner* vertices; its other vertices are the *border*.
//! The sub-graph is triangulated alone, and merged only if it has every edge of the border's
//! outline. Otherwise the region grows and is tried again, so no edge is ever lost.

use super::bit_marks::BitMarks;
use super::marks::Marks;
use super::mesh::Mesh;
use super::positions::Positions;
use super::topology::{GHOST, NONE, edges_of};

/// Scratch space for one patch at a time.
#[derive(Clone, Debug, Default)]
pub(crate) struct Patch {
    /// The mesh's triangles to be replaced, connected through their edges.
    region: BitMarks,
    /// Their finite corners. A vertex's rank here is its name in `sub_graph`.
    vertices: Marks,
    /// For each sub-graph vertex (the ghost first), the mesh's half-edge just outside the region
    /// that arrives there along the outline; `NONE` for an inner vertex.
    outline: Vec<u32>,
    sub_graph: Mesh,
    /// The sub-graph's triangles inside the outline.
    replacement: Marks,
    /// Border vertices at which the patch does not fit.
    mismatches: Vec<u32>,
    /// The first half-edge in the mesh of each triangle of `replacement`, once merged.
    first_edges: Vec<u32>,
}

/// The patch would have had to triangulate more points than it was allowed.
#[derive(Debug)]
pub(crate) struct OverBudget;

impl Patch {
    pub fn clear(&mut self) {
        self.region.clear();
        self.vertices.clear();
    }

    /// Adds the triangles around `vertex`, which must touch the region so far.
    pub fn include_star(&mut self, mesh: &Mesh<impl Positions>, vertex: u32) {
        self.region.cover(mesh.topology.triangles().len());
        self.vertices.cover(mesh.points.count());
        for edge in mesh.topology.star(vertex) {
            self.region.insert(edge / 3);
        }
    }

    /// The inner and border vertices of the last merged patch.
    pub fn vertices(&self) -> &[u32] {
        self.vertices.members()
    }

    /// The slots of the triangles that the last merged patch replaced, which its own now use.
    pub fn triangles(&self) -> &[u32] {
        self.region.members()
    }

    /// Whether `vertex` was strictly inside the last merged patch.
    pub fn is_inner(&self, vertex: u32) -> bool {
        self.vertices.rank(vertex).is_some_and(|local| self.outline_at(local) == NONE)
    }

    /// Retriangulates the region without the inner vertex `removed`, if any, and merges it.
    /// Every point triangulated is taken off `budget`; on failure the mesh is unchanged.
    pub fn retriangulate(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        removed: Option<u32>,
        budget: &mut usize,
    ) -> Result<(), OverBudget> {
        for attempt in 0usize.. {
            while !self.trace_outline(mesh, removed) {
                self.grow(mesh);
            }
            *budget = budget.checked_sub(self.vertices.len()).ok_or(OverBudget)?;
            self.sub_graph.points.clear();
            self.sub_graph.points.extend(self.vertices.members().iter().map(|&v| mesh.point(v)));
            self.sub_graph.build_all();
            if self.has_outline(mesh) && self.fill_outline(mesh) {
                break;
            }
            let size = self.region.len();
            // Growing only at the mismatches keeps the patch small, but can take many attempts. So
            // every fourth attempt grows it all round.
            if self.mismatches.is_empty() || attempt % 4 == 3 {
                self.mismatches.extend(self.vertices.members());
            }
            self.grow(mesh);
            if self.region.len() == size {
                return Err(OverBudget);
            }
        }
        self.merge(mesh, removed);
        Ok(())
    }

    /// Adds the triangles around each mismatch to the region.
    fn grow(&mut self, mesh: &Mesh<impl Positions>) {
        while let Some(vertex) = self.mismatches.pop() {
            self.include_star(mesh, vertex);
        }
    }

    /// The sub-graph's index for a vertex of the mesh.
    fn local(&self, vertex: u32) -> u32 {
        self.vertices.rank(vertex).unwrap_or(GHOST)
    }

    /// The mesh's index for a vertex of the sub-graph.
    fn global(&self, local: u32) -> u32 {
        self.vertices.members().get(local as usize).copied().unwrap_or(GHOST)
    }

    fn outline_at(&self, local: u32) -> u32 {
        self.outline[local.wrapping_add(1) as usize]
    }

    /// The mesh's half-edge beyond the sub-graph's `edge`, if that runs along the outline with
    /// the region on its left.
    fn beyond(&self, mesh: &Mesh<impl Positions>, edge: u32) -> Option<u32> {
        let sub = &self.sub_graph.topology;
        let outside = self.outline_at(sub.origin(edge));
        (outside != NONE && mesh.topology.origin(outside) == self.global(sub.target(edge)))
            .then_some(outside)
    }

    /// Finds the region's vertices and outline. Fails where the outline passes a vertex twice,
    /// as the sub-graph could join the two passes up differently.
    fn trace_outline(&mut self, mesh: &Mesh<impl Positions>, removed: Option<u32>) -> bool {
        self.mismatches.clear();
        self.vertices.clear();
        self.outline.clear();
        self.outline.push(NONE);
        for edge in self.region.members().iter().flat_map(|&triangle| edges_of(triangle)) {
            let vertex = mesh.topology.origin(edge);
            if vertex != GHOST && Some(vertex) != removed && self.vertices.insert(vertex) {
                self.outline.push(NONE);
            }
            let outside = mesh.topology.twin(edge);
            if !self.region.contains(outside / 3) {
                let slot = self.local(vertex).wrapping_add(1) as usize;
                if std::mem::replace(&mut self.outline[slot], outside) != NONE {
                    self.mismatches.push(vertex);
                }
            }
        }
        self.mismatches.is_empty()
    }

    /// Whether the sub-graph has every edge of the outline. If so, `replacement` holds one
    /// triangle inside it.
    fn has_outline(&mut self, mesh: &Mesh<impl Positions>) -> bool {
        self.replacement.clear();
        let sub = &self.sub_graph.topology;
        if sub.is_empty() {
            return false;
        }
        let mut inside = 0;
        for local in std::iter::once(GHOST).chain(0..self.vertices.len() as u32) {
            let outside = self.outline_at(local);
            if outside == NONE {
                continue;
            }
            match sub.star(local).find(|&edge| self.beyond(mesh, edge).is_some()) {
                Some(edge) => inside = edge / 3,
                None => {
                    let ends = [self.global(local), mesh.topology.origin(outside)];
                    self.mismatches.extend(ends.into_iter().filter(|&end| end != GHOST));
                }
            }
        }
        self.replacement.insert(inside);
        self.mismatches.is_empty()
    }

    /// Floods the sub-graph up to the outline, and says whether that met all of the outline from
    /// the inside only, and every inner vertex.
    fn fill_outline(&mut self, mesh: &Mesh<impl Positions>) -> bool {
        let sub = &self.sub_graph.topology;
        let (mut visited, mut outline_met) = (0, 0);
        while let Some(&triangle) = self.replacement.members().get(visited) {
            visited += 1;
            for edge in edges_of(triangle) {
                let twin = sub.twin(edge);
                if self.beyond(mesh, twin).is_some() {
                    return false;
                } else if self.beyond(mesh, edge).is_some() {
                    outline_met += 1;
                } else {
                    self.replacement.insert(twin / 3);
                }
            }
        }
        let topology = &mesh.topology;
        let had_ghost = self
            .region
            .members()
            .iter()
            .any(|&t| topology.triangles()[t as usize].contains(&GHOST));
        let is_placed = |local: u32| {
            let spoke = sub.spoke(local);
            self.outline_at(local) != NONE || spoke == NONE || self.replacement.contains(spoke / 3)
        };
        let ghost_is_right = self.outline_at(GHOST) != NONE || is_placed(GHOST) == had_ghost;
        outline_met == self.outline.iter().filter(|&&edge| edge != NONE).count()
            && ghost_is_right
            && (0..self.vertices.len() as u32).all(is_placed)
    }

    /// Swaps the region's triangles for the replacement, and joins that to the mesh along the
    /// outline.
    fn merge(&mut self, mesh: &mut Mesh<impl Positions>, removed: Option<u32>) {
        for &triangle in self.region.members() {
            mesh.topology.free_triangle(triangle);
        }
        let sub = &self.sub_graph.topology;
        self.first_edges.clear();
        for &triangle in self.replacement.members() {
            let corners = sub.triangles()[triangle as usize].map(|local| self.global(local));
            self.first_edges.push(mesh.topology.add_triangle(corners));
        }
        for (&triangle, &first) in self.replacement.members().iter().zip(&self.first_edges) {
            for edge in edges_of(triangle) {
                let twin = sub.twin(edge);
                let inside = self.replacement.rank(twin / 3);
                let inside = inside.map(|rank| self.first_edges[rank as usize] + twin % 3);
                let joined = inside.unwrap_or_else(|| self.outline_at(sub.origin(edge)));
                mesh.topology.join(first + edge % 3, joined);
            }
        }
        for (duplicate, host) in self.sub_graph.duplicates.iter() {
            mesh.topology.set_spoke(self.global(duplicate), NONE);
            mesh.duplicates.hide(self.global(duplicate), self.global(host));
        }
        if let Some(vertex) = removed {
            mesh.topology.set_spoke(vertex, NONE);
        }
    }
}
