//! Removal: the neighbours of the vertex are meshed alone, as a *patch*, and those of its cells
//! that lie in the hole are copied in. They fit, because ties are broken by position alone.

use super::build::build;
use super::edge_table::EdgeTable;
use super::error::{Result, TetrahedralizationError};
use super::insert::Cavity;
use super::mesh::Mesh;
use super::order::Site;
use super::topology::{GHOST, NONE, Star};

/// Working space for removals.
#[derive(Clone, Debug, Default)]
pub struct Hole {
    /// Each facet's corners as seen from inside, and its twin outside.
    border: Vec<([u32; 3], u32)>,
    /// Where in `border` the facet of each directed edge is.
    edges: EdgeTable,
    vertices: Vec<u32>,
    sites: Vec<Site>,
    patch: Mesh,
    cavity: Cavity,
    /// The cells of the patch that lie in the hole.
    inside: Vec<u32>,
    /// For each cell of the patch, its copy in the mesh or `NONE`.
    copies: Vec<u32>,
    /// The cells that the last removal made.
    pub created: Vec<u32>,
}

impl Hole {
    /// Unlinks the centre of `star`, whose position is not looked at. After an error the mesh is
    /// of no further use.
    pub fn remove(&mut self, mesh: &mut Mesh, star: &Star) -> Result<()> {
        self.trace_border(mesh, star);
        self.vertices.clear();
        self.vertices.extend(self.border.iter().flat_map(|facet| facet.0));
        self.build_patch(mesh).or_else(|_| {
            // A hull vertex's neighbours may all be in one plane. Those behind them add volume.
            self.vertices.extend(self.border.iter().map(|facet| mesh.topology.apex(facet.1)));
            self.build_patch(mesh)
        })?;
        mesh.topology.release(&star.cells);
        mesh.topology.anchors[star.centre as usize] = NONE;
        self.fill(mesh);
        if mesh.topology.cell_count() > mesh.cell_limit {
            return Err(TetrahedralizationError::TooManyTetrahedra);
        }
        Ok(())
    }

    fn trace_border(&mut self, mesh: &Mesh, star: &Star) {
        self.border.clear();
        self.edges.reset(3 * star.cells.len());
        for cell in star.cells.iter().map(|&cell| mesh.topology.cell(cell)) {
            for side in (0..4).filter(|&side| cell.corners[side] == star.centre) {
                let corners @ [a, b, c] = cell.facet(side);
                for (from, to) in [(a, b), (b, c), (c, a)] {
                    self.edges.insert(from, to, self.border.len() as u32);
                }
                self.border.push((corners, cell.twins[side]));
            }
        }
    }

    fn build_patch(&mut self, mesh: &Mesh) -> Result<()> {
        self.vertices.sort_unstable();
        self.vertices.dedup();
        let finite = self.vertices.iter().filter(|&&vertex| vertex != GHOST);
        self.sites.clear();
        self.sites.extend(finite.map(|&vertex| (mesh.point(vertex), vertex)));
        self.patch.cell_limit = mesh.cell_limit;
        build(&mut self.patch, &mut self.sites, &mut self.cavity).map(drop)
    }

    /// The mesh's number for a vertex of the patch.
    fn in_mesh(&self, vertex: u32) -> u32 {
        self.sites.get(vertex as usize).map_or(GHOST, |site| site.1)
    }

    /// The twin outside the hole, if this facet of the patch is on the border and faces inwards.
    fn outside(&self, cell: u32, side: usize) -> Option<u32> {
        let [a, b, c] = self.patch.topology.cell(cell).facet(side);
        let at = self.edges.get(self.in_mesh(a), self.in_mesh(b))?;
        let (corners, twin) = self.border[at as usize];
        corners.contains(&self.in_mesh(c)).then_some(twin)
    }

    /// Copies the patch's cells, spreading from one on the border and never crossing it.
    fn fill(&mut self, mesh: &mut Mesh) {
        let cell_count = self.patch.topology.cells.len();
        self.copies.clear();
        self.copies.resize(cell_count, NONE);
        self.inside.clear();
        self.created.clear();
        let is_on_border = |&cell: &u32| (0..4).any(|side| self.outside(cell, side).is_some());
        let first = (0..cell_count as u32).find(is_on_border);
        mesh.recent = self.copy(mesh, first.expect("the patch has every facet of the border"));
        let mut done = 0;
        while let Some(&cell) = self.inside.get(done) {
            done += 1;
            for (side, twin) in self.patch.topology.cell(cell).twins.into_iter().enumerate() {
                let twin = match self.outside(cell, side) {
                    Some(outside) => outside,
                    None => 4 * self.copy(mesh, twin / 4) + twin % 4,
                };
                mesh.topology.join(4 * self.copies[cell as usize] + side as u32, twin);
            }
        }
    }

    /// The mesh's copy of a cell of the patch, which is made if there is none yet.
    fn copy(&mut self, mesh: &mut Mesh, cell: u32) -> u32 {
        if self.copies[cell as usize] == NONE {
            let corners = self.patch.topology.cell(cell).corners.map(|corner| self.in_mesh(corner));
            self.copies[cell as usize] = mesh.topology.add(corners);
            self.created.push(self.copies[cell as usize]);
            self.inside.push(cell);
        }
        self.copies[cell as usize]
    }
}
