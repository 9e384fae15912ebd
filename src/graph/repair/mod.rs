//! From a mesh with new positions and old edges back to a triangulation.
//!
//! The order matters. Inverted triangles go first, by flips, by taking vertices out, or by
//! merging patches. With every triangle upright, Lawson's flips can fill the hull's dents and
//! mend the illegal edges. Only then is it safe to walk, and so to put vertices back.

mod merge;
mod relocate;
mod state;
mod untangle;
mod work;

pub(super) use state::Repair;
pub(super) use work::{NeedsRebuild, rebuild_work, repair_work};

use super::survey::Findings;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::edges_of;

/// How to get rid of inverted triangles.
#[derive(Clone, Copy, Debug)]
pub(super) enum Way<'a> {
    /// By flips, else by taking a corner out and putting it back, else by merging a patch.
    InPlace,
    /// By merging patches over the stars of all these vertices.
    Merge(&'a Marks),
}

impl Repair {
    /// Makes `mesh` a valid triangulation without the illegal edges of `findings`, and with no new
    /// ones. On failure it is only good for listing its vertices.
    pub fn run(
        &mut self,
        mesh: &mut Mesh,
        findings: &Findings,
        way: Way,
    ) -> Result<(), NeedsRebuild> {
        self.seeds.clear();
        for marks in [&mut self.changed, &mut self.seeds, &mut self.taken] {
            marks.cover(mesh.points.len());
        }
        match way {
            Way::Merge(vertices) => {
                vertices.members().iter().for_each(|&v| _ = self.seeds.insert(v))
            }
            Way::InPlace => self.untangle(mesh, &findings.inverted)?,
        }
        self.merge_patches(mesh)?;

        self.pending.extend(&findings.illegal);
        if !self.touched.is_empty() {
            self.pending.extend(self.touched.iter().flat_map(|&triangle| edges_of(triangle)));
            self.pending.retain(|&edge| !mesh.topology.is_free(edge / 3));
        }
        let was_convex = mesh.check_hull(|dent| self.pending.push(dent));
        self.legalize(mesh)?;
        if !was_convex && !mesh.hull_is_convex() {
            return Err(NeedsRebuild);
        }
        self.put_back(mesh);
        Ok(())
    }
}
