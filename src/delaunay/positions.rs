//! Where a mesh finds its points.

use super::mesh::Mesh;
use glam::DVec2;
use std::mem::take;

/// A point for each vertex, in the predicates' range.
pub(crate) trait Positions: Sync {
    fn at(&self, vertex: u32) -> DVec2;
    fn count(&self) -> usize;
}

impl Positions for Vec<DVec2> {
    #[inline(always)]
    fn at(&self, vertex: u32) -> DVec2 {
        self[vertex as usize]
    }

    #[inline(always)]
    fn count(&self) -> usize {
        self.len()
    }
}

impl Mesh {
    /// Lends the mesh to `work` with other `points` in place of its own. A repair that reads few of
    /// them then need not wait for all to be copied in.
    pub fn with_points<P: Positions, T>(
        &mut self,
        points: P,
        work: impl FnOnce(&mut Mesh<P>) -> T,
    ) -> T {
        let mut lent = Mesh {
            points,
            topology: take(&mut self.topology),
            chain: take(&mut self.chain),
            duplicates: take(&mut self.duplicates),
            pending: take(&mut self.pending),
        };
        let result = work(&mut lent);
        let Mesh { topology, chain, duplicates, pending, .. } = lent;
        *self = Self { points: take(&mut self.points), topology, chain, duplicates, pending };
        result
    }
}
