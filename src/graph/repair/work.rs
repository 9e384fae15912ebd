//! What each kind of repair costs, so that an update can choose between repairing and rebuilding.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::patch::OverBudget;
use crate::graph::flagged::Flagged;
use crate::graph::scan::Findings;

// Work is counted in flips, not timed, so that every run makes the same choices. The weights are
// measured costs, rounded.
const REBUILD_PER_POINT: usize = 3;
pub(super) const PATCH_PER_POINT: usize = 6;
pub(super) const RELOCATION: usize = 30;
/// The average work of repairing one inverted triangle.
const INVERSION: usize = 10;
/// Any mesh may be repaired with this much, however small.
const BASE_WORK: usize = 1024;

/// Local repair failed, or would cost more than starting again.
#[derive(Debug)]
pub(in crate::graph) struct NeedsRebuild;

impl From<OverBudget> for NeedsRebuild {
    fn from(_: OverBudget) -> Self {
        Self
    }
}

/// The work of triangulating `mesh` afresh.
pub(in crate::graph) fn rebuild_work(mesh: &Mesh) -> usize {
    BASE_WORK + REBUILD_PER_POINT * mesh.points.len()
}

/// About the work of repairing `findings`. Flips lead to more flips.
pub(in crate::graph) fn repair_work(findings: &Findings) -> usize {
    INVERSION * findings.inverted.len() + 2 * findings.illegal.len()
}

/// Likewise for what a solver has flagged.
pub(in crate::graph) fn flagged_work(flagged: &Flagged) -> usize {
    INVERSION * flagged.folded.len() + 2 * flagged.overdue.len()
}
