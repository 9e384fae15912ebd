//! Giving all the vertices, or all the triangles, new numbers.

use super::{GHOST, NONE, Topology};

impl Topology {
    /// Renames every vertex `v` to `new_name[v]`, among `vertex_count` names.
    pub fn rename_vertices(&mut self, new_name: &[u32], vertex_count: usize) {
        self.spokes.clear();
        self.spokes.resize(vertex_count + 1, NONE);
        for edge in 0..self.origins.len() {
            let vertex = new_name.get(self.origins[edge] as usize).copied().unwrap_or(GHOST);
            self.origins[edge] = vertex;
            if vertex != GHOST {
                self.set_spoke(vertex, edge as u32);
            } else if self.triangles()[edge / 3] != [GHOST; 3] {
                self.set_spoke(GHOST, edge as u32);
            }
        }
    }

    /// Stores the triangles in the order of their lowest vertex, so that a scan over them reads
    /// spatially sorted positions in sequence. Free slots are dropped.
    pub fn sort_triangles(&mut self) {
        let lowest = |corners: &[u32; 3]| corners[0].min(corners[1]).min(corners[2]) as usize;
        let live = |corners: &&[u32; 3]| **corners != [GHOST; 3];
        let mut starts = vec![0u32; self.spokes.len()];
        for corners in self.triangles().iter().filter(live) {
            starts[lowest(corners) + 1] += 1;
        }
        for vertex in 1..starts.len() {
            starts[vertex] += starts[vertex - 1];
        }
        let edge_count = 3 * starts[starts.len() - 1] as usize;
        let mut places = vec![NONE; self.triangles().len()];
        for (place, corners) in places.iter_mut().zip(self.triangles()) {
            if live(&corners) {
                *place = starts[lowest(corners)];
                starts[lowest(corners)] += 1;
            }
        }
        let moved = |edge: u32| 3 * places[edge as usize / 3] + edge % 3;
        let (mut origins, mut twins) = (vec![0; edge_count], vec![0; edge_count]);
        for edge in (0..self.origins.len() as u32).filter(|edge| places[*edge as usize / 3] != NONE)
        {
            origins[moved(edge) as usize] = self.origin(edge);
            twins[moved(edge) as usize] = moved(self.twin(edge));
        }
        for spoke in self.spokes.iter_mut().filter(|spoke| **spoke != NONE) {
            *spoke = moved(*spoke);
        }
        (self.origins, self.twins) = (origins, twins);
        self.free_triangles.clear();
    }
}
