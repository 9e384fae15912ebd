//! Making a mesh a valid triangulation again after its points have moved.
//!
//! The order matters. Inverted triangles go first, by flips, by taking vertices out, or by merging
//! patches. With every triangle counter-clockwise, Lawson's flips can fill the hull's dents and
//! mend the illegal edges. Only then is it safe to walk, and so to put vertices back.

mod merge;
mod relocate;
mod state;
mod untangle;
mod work;
mod zones;

pub(super) use state::Repair;
pub(super) use work::{NeedsRebuild, flagged_work, rebuild_work, repair_work};

use super::flagged::Flagged;
use super::scan::Findings;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::positions::Positions;
use crate::delaunay::topology::edges_of;

/// How to get rid of inverted triangles.
#[derive(Clone, Copy, Debug)]
pub(super) enum Untangling<'a> {
    /// The default: by flips, else by relocating a corner, and only then by merging a patch.
    InPlace,
    /// Fielding's way: by merging patches over the stars of all these vertices.
    Merge(&'a BitMarks),
}

impl Repair {
    /// Makes `mesh` a valid triangulation without the illegal edges of `findings`, and with no new
    /// ones. On failure it is only good for listing its vertices.
    pub fn run(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        findings: &Findings,
        untangling: Untangling,
    ) -> Result<(), NeedsRebuild> {
        self.remove_inversions(mesh, findings, untangling)?;
        self.finish(mesh, findings)
    }

    /// Likewise in place, and also without the illegal edges that the overdue points answer for.
    pub fn run_flagged(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        findings: &Findings,
        flagged: &Flagged,
        moved: &[bool],
    ) -> Result<(), NeedsRebuild> {
        self.remove_inversions(mesh, findings, Untangling::InPlace)?;
        self.mend_zones(mesh, flagged, moved)?;
        self.finish(mesh, findings)
    }

    fn remove_inversions(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        findings: &Findings,
        untangling: Untangling,
    ) -> Result<(), NeedsRebuild> {
        self.seeds.clear();
        for marks in [&mut self.changed, &mut self.seeds, &mut self.in_a_patch] {
            marks.cover(mesh.points.count());
        }
        match untangling {
            Untangling::Merge(vertices) => {
                vertices.members().iter().for_each(|&v| _ = self.seeds.insert(v))
            }
            Untangling::InPlace => self.untangle(mesh, &findings.inverted)?,
        }
        self.merge_patches(mesh)
    }

    /// Flips what is still illegal, fills the hull's dents, and puts back what was taken out.
    fn finish(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        findings: &Findings,
    ) -> Result<(), NeedsRebuild> {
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
