//! Fielding's merge (§4.1.4): triangulating sub-graphs from scratch and sewing them in.

use super::state::Repair;
use super::work::{NeedsRebuild, PATCH_PER_POINT};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;

impl Repair {
    /// Triangulates the stars of each connected group of seeds as one patch, and merges it.
    pub(super) fn merge_patches(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
    ) -> Result<(), NeedsRebuild> {
        self.in_a_patch.clear();
        for rank in 0..self.seeds.len() {
            let (seed, mut visited) = (self.seeds.members()[rank], self.in_a_patch.len());
            if !mesh.topology.is_linked(seed) || !self.in_a_patch.insert(seed) {
                continue;
            }
            self.patch.clear();
            while let Some(&vertex) = self.in_a_patch.members().get(visited) {
                visited += 1;
                self.patch.include_star(mesh, vertex);
                for edge in mesh.topology.star(vertex) {
                    let neighbour = mesh.topology.target(edge);
                    if self.seeds.contains(neighbour) {
                        self.in_a_patch.insert(neighbour);
                    }
                }
            }
            let allowed = self.budget / PATCH_PER_POINT;
            let mut left = allowed;
            let outcome = self.patch.retriangulate(mesh, None, &mut left);
            self.merges += usize::from(outcome.is_ok());
            self.triangulated += allowed - left;
            self.spend(PATCH_PER_POINT * (allowed - left))?;
            outcome?;
            self.touch_patch();
            for &vertex in self.patch.vertices().iter().filter(|&&v| self.patch.is_inner(v)) {
                self.in_a_patch.insert(vertex);
            }
        }
        Ok(())
    }
}
