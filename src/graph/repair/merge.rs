//! Fielding's merge (§4.1.4): triangulating sub-graphs from scratch and sewing them in.

use super::state::Repair;
use super::work::{NeedsRebuild, PATCH_PER_POINT};
use crate::delaunay::mesh::Mesh;

impl Repair {
    /// Redoes each connected cluster of seeds as one patch.
    pub(super) fn merge_patches(&mut self, mesh: &mut Mesh) -> Result<(), NeedsRebuild> {
        self.taken.clear();
        for rank in 0..self.seeds.len() {
            let (seed, mut visited) = (self.seeds.members()[rank], self.taken.len());
            if !mesh.topology.is_linked(seed) || !self.taken.insert(seed) {
                continue;
            }
            self.patch.clear();
            while let Some(&vertex) = self.taken.members().get(visited) {
                visited += 1;
                self.patch.include_star(mesh, vertex);
                for edge in mesh.topology.star(vertex) {
                    let neighbour = mesh.topology.target(edge);
                    if self.seeds.contains(neighbour) {
                        self.taken.insert(neighbour);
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
                self.taken.insert(vertex);
            }
        }
        Ok(())
    }
}
