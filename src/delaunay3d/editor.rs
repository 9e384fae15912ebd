//! A mesh with what it takes to change it, equal points included.

use super::build::build;
use super::duplicates::Duplicates;
use super::error::Result;
use super::insert::Cavity;
use super::mesh::Mesh;
use super::order::Site;
use super::remove::Hole;
use super::topology::{GHOST, NONE, Star};
use glam::DVec3;

/// After an error from any edit, it must be built again.
#[derive(Clone, Debug, Default)]
pub struct Editor {
    pub mesh: Mesh,
    pub duplicates: Duplicates,
    pub star: Star,
    /// The cells made since this was last cleared. Some may be free again, or listed twice.
    pub created: Vec<u32>,
    cavity: Cavity,
    hole: Hole,
}

impl Editor {
    /// Meshes `vertices`, which index `points`. Of equal points, the first is linked.
    pub fn new(
        points: &[DVec3],
        vertices: impl Iterator<Item = u32>,
        cell_limit: usize,
    ) -> Result<Self> {
        let mut sites: Vec<Site> = vertices.map(|at| (points[at as usize], at)).collect();
        let mut editor = Self::default();
        let mesh = &mut editor.mesh;
        mesh.cell_limit = cell_limit;
        let repeats = build(mesh, &mut sites, &mut editor.cavity)?;

        // The build numbers the vertices in its own order. They get the caller's numbers back.
        let mut names: Vec<u32> = sites.iter().map(|site| site.1).collect();
        editor.duplicates.grow(points.len());
        for [repeat, linked] in repeats.into_iter().map(|pair| pair.map(|at| at as usize)) {
            editor.duplicates.join(sites[repeat].1, sites[linked].1);
            names[linked] = names[linked].min(names[repeat]);
        }
        for cell in &mut mesh.topology.cells {
            cell.corners = cell.corners.map(|at| names.get(at as usize).copied().unwrap_or(GHOST));
        }
        let anchors = std::mem::replace(&mut mesh.topology.anchors, vec![NONE; points.len()]);
        for (name, anchor) in names.into_iter().zip(anchors).filter(|pair| pair.1 != NONE) {
            mesh.topology.anchors[name as usize] = anchor;
        }
        points.clone_into(&mut mesh.points);
        Ok(editor)
    }

    /// Adds `vertex` at `point`. Returns the linked vertex that was already there, if any.
    pub fn insert(&mut self, vertex: u32, point: DVec3) -> Result<Option<u32>> {
        let count = self.mesh.points.len().max(vertex as usize + 1);
        self.mesh.points.resize(count, point);
        self.mesh.topology.anchors.resize(count, NONE);
        self.duplicates.grow(count);
        self.mesh.points[vertex as usize] = point;
        let equal = self.cavity.insert(&mut self.mesh, vertex)?;
        self.created.extend(&self.cavity.created);
        if let Some(equal) = equal {
            self.duplicates.join(vertex, equal);
        }
        Ok(equal)
    }

    pub fn remove(&mut self, vertex: u32) -> Result<()> {
        let heir = self.duplicates.equal_of(vertex);
        self.duplicates.leave(vertex);
        if self.mesh.topology.is_linked(vertex) {
            self.star.gather(&self.mesh.topology, vertex);
            if let Some(heir) = heir {
                self.mesh.topology.substitute(&self.star, heir);
            } else {
                self.hole.remove(&mut self.mesh, &self.star)?;
                self.created.extend(&self.hole.created);
            }
        }
        Ok(())
    }

    /// Puts `vertex` at `point` and changes no cell. Says whether its cells, which are then in
    /// `star`, are still upright. Unless they are Delaunay too, it must be removed next.
    pub fn shift(&mut self, vertex: u32, point: DVec3) -> bool {
        if self.duplicates.equal_of(vertex).is_some() {
            return false;
        }
        self.mesh.points[vertex as usize] = point;
        self.star.gather(&self.mesh.topology, vertex);
        self.mesh.is_upright(&self.star)
    }
}

#[cfg(test)]
mod tests {
    use super::super::error::TetrahedralizationError::TooManyTetrahedra;
    use super::*;

    /// The real limit takes too long to reach.
    #[test]
    fn no_edit_goes_past_the_cell_limit() {
        // Two skew lines have 400 tetrahedra, unless a point between them keeps the number down.
        let lines = (-10..=10).map(f64::from).flat_map(|t| [[t, 0.0, -99.0], [0.0, t, 99.0]]);
        let points: Vec<DVec3> = lines.chain([[0.0; 3]]).map(DVec3::from).collect();
        assert_eq!(Editor::new(&points, 0..42, 300).unwrap_err(), TooManyTetrahedra);

        let mut editor = Editor::new(&points, 0..43, usize::MAX).unwrap();
        editor.mesh.cell_limit = editor.mesh.topology.cell_count();
        assert_eq!(editor.clone().insert(43, DVec3::splat(0.1)), Err(TooManyTetrahedra));
        assert_eq!(editor.remove(42), Err(TooManyTetrahedra));
    }
}
