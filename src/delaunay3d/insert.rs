//! Bowyer and Watson's insertion: the cells whose spheres hold the new point make a cavity, and
//! each facet of its border is joined to the point.

use super::edge_table::EdgeTable;
use super::error::{Result, TetrahedralizationError};
use super::mesh::Mesh;
use super::topology::{CellSet, GHOST};

/// Working space for insertions.
#[derive(Clone, Debug, Default)]
pub struct Cavity {
    cells: Vec<u32>,
    members: CellSet,
    /// Each facet's corners as seen from inside, and its twin outside.
    border: Vec<([u32; 3], u32)>,
    edges: EdgeTable,
    /// The cells that the last insertion made.
    pub created: Vec<u32>,
}

impl Cavity {
    /// Links `vertex` into the mesh, or returns the vertex that already has its position.
    pub fn insert(&mut self, mesh: &mut Mesh, vertex: u32) -> Result<Option<u32>> {
        self.created.clear();
        let point = mesh.point(vertex);
        mesh.recent = mesh.locate(point);
        let mut corners = mesh.topology.cell(mesh.recent).corners.into_iter();
        let equal = corners.find(|&corner| corner != GHOST && mesh.point(corner) == point);
        if equal.is_none() {
            self.dig(mesh, vertex);
            if mesh.topology.cell_count() + self.border.len() - self.cells.len() > mesh.cell_limit {
                return Err(TetrahedralizationError::TooManyTetrahedra);
            }
            self.fill(mesh, vertex);
        }
        Ok(equal)
    }

    fn dig(&mut self, mesh: &Mesh, vertex: u32) {
        let point = mesh.point(vertex);
        self.border.clear();
        self.cells.clear();
        self.cells.push(mesh.recent);
        self.members.reset(&mesh.topology);
        self.members.insert(mesh.recent);
        let mut done = 0;
        while let Some(&cell) = self.cells.get(done) {
            done += 1;
            let cell = mesh.topology.cell(cell);
            for (side, twin) in cell.twins.into_iter().enumerate() {
                if self.members.contains(twin / 4) {
                    continue;
                }
                if mesh.conflicts(twin / 4, point) {
                    self.members.insert(twin / 4);
                    self.cells.push(twin / 4);
                } else {
                    self.border.push((cell.facet(side), twin));
                }
            }
        }
    }

    fn fill(&mut self, mesh: &mut Mesh, vertex: u32) {
        let topology = &mut mesh.topology;
        topology.release(&self.cells);
        self.edges.reset(3 * self.border.len());
        for &([a, b, c], outside) in &self.border {
            let cell = topology.add([a, b, c, vertex]);
            topology.join(4 * cell + 3, outside);
            self.edges.insert(b, c, 4 * cell);
            self.edges.insert(c, a, 4 * cell + 1);
            self.edges.insert(a, b, 4 * cell + 2);
            self.created.push(cell);
        }
        // Two new cells meet over each edge of the border, and list it in opposite directions.
        for (&([a, b, c], _), &cell) in self.border.iter().zip(&self.created) {
            let twin = |from, to| self.edges.get(from, to).expect("a cavity's border is closed");
            topology.set_twin(4 * cell, twin(c, b));
            topology.set_twin(4 * cell + 1, twin(a, c));
            topology.set_twin(4 * cell + 2, twin(b, a));
        }
        mesh.recent = topology.anchors[vertex as usize];
    }
}
