//! From a mesh with new positions and old edges back to a triangulation.
//!
//! The order matters. Inverted triangles go first, by flips, by taking vertices out, or by
//! merging patches. With every triangle upright, Lawson's flips can fill the hull's dents and
//! mend the illegal edges. Only then is it safe to walk, and so to put vertices back.

mod merge;
mod relocate;
mod untangle;

use super::survey::Findings;
use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::patch::{OverBudget, Patch};
use crate::delaunay::topology::{GHOST, edges_of, next, prev};

// Work is counted in flips, not timed, so that a run always takes the same turns. The weights are
// the measured costs, rounded.
const REBUILD_PER_POINT: usize = 3;
const PATCH_PER_POINT: usize = 6;
const RELOCATION: usize = 30;
/// What an inverted triangle leads to on average.
const INVERSION: usize = 10;
/// Any mesh may be repaired with this much, however small.
const BASE_WORK: usize = 1024;

/// Local repair failed, or would cost more than starting again.
#[derive(Debug)]
pub(super) struct NeedsRebuild;

impl From<OverBudget> for NeedsRebuild {
    fn from(_: OverBudget) -> Self {
        Self
    }
}

/// The work of triangulating `mesh` afresh.
pub(super) fn rebuild_work(mesh: &Mesh) -> usize {
    BASE_WORK + REBUILD_PER_POINT * mesh.points.len()
}

/// About the work of repairing `findings`. Flips lead to more flips.
pub(super) fn repair_work(findings: &Findings) -> usize {
    INVERSION * findings.inverted.len() + 2 * findings.illegal.len()
}

/// How to get rid of inverted triangles.
#[derive(Clone, Copy, Debug)]
pub(super) enum Way<'a> {
    /// By flips, else by taking a corner out and putting it back, else by merging a patch.
    InPlace,
    /// By merging patches over the stars of all these vertices.
    Merge(&'a Marks),
}

#[derive(Debug, Default)]
pub(super) struct Repair {
    /// Vertices whose rings may differ from before.
    pub changed: Marks,
    /// Triangles that are new, freed or have other corners, some more than once.
    pub touched: Vec<u32>,
    pub flips: usize,
    pub relocated: usize,
    /// Patches triangulated from scratch and merged into the mesh.
    pub merges: usize,
    /// Points triangulated from scratch, failed attempts included.
    pub triangulated: usize,
    pub patch: Patch,
    budget: usize,
    /// Half-edges whose certificates are still to be tested.
    pending: Vec<u32>,
    /// Triangles that may be inverted, and those put aside as too hard for now.
    tangled: Vec<u32>,
    stuck: Vec<u32>,
    /// Vertices taken out, each with one that was beside it.
    waiting: Vec<[u32; 2]>,
    /// The vertices whose stars must be redone from scratch, and those of them taken so far.
    seeds: Marks,
    taken: Marks,
    ring: Vec<u32>,
}

impl Repair {
    /// Forgets the last repair, and allows the next this much work.
    pub fn start(&mut self, budget: usize) {
        self.changed.clear();
        self.touched.clear();
        self.pending.clear();
        self.waiting.clear();
        (self.flips, self.relocated, self.merges, self.triangulated) = (0, 0, 0, 0);
        self.budget = budget;
    }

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

    /// Mends the certificates that involve `vertex`, none of whose triangles is inverted.
    pub fn legalize_around(&mut self, mesh: &mut Mesh, vertex: u32) -> Result<(), NeedsRebuild> {
        for edge in mesh.topology.star(vertex) {
            self.pending.extend([edge, next(edge)]);
            self.touched.push(edge / 3);
        }
        self.legalize(mesh)
    }

    /// The vertices that a failed repair left out of the mesh.
    pub fn missing(&self) -> impl Iterator<Item = u32> + '_ {
        self.waiting.iter().map(|&[vertex, _]| vertex)
    }

    /// Notes that the star of `vertex` is new.
    pub fn touch_star(&mut self, mesh: &Mesh, vertex: u32) {
        self.changed.insert(vertex);
        for edge in mesh.topology.star(vertex) {
            self.touched.push(edge / 3);
            self.mark(mesh.topology.target(edge));
        }
    }

    /// Notes what the last patch replaced.
    pub fn touch_patch(&mut self) {
        self.touched.extend(self.patch.triangles());
        self.patch.vertices().iter().for_each(|&vertex| _ = self.changed.insert(vertex));
    }

    /// Lawson's flips, for as far as they lead. Where that is across the border of a sub-graph,
    /// it is the sub-graph growing to fit.
    fn legalize(&mut self, mesh: &mut Mesh) -> Result<(), NeedsRebuild> {
        // A flip can move a pending edge to a new index, but then it lists that edge again.
        while let Some(edge) = self.pending.pop() {
            if mesh.is_illegal(edge) {
                let twin = mesh.topology.twin(edge);
                self.spend(1)?;
                self.flip(mesh, edge);
                self.pending.extend([edge, next(edge), twin, next(twin)]);
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn flip(&mut self, mesh: &mut Mesh, edge: u32) {
        let twin = mesh.topology.twin(edge);
        for side in [edge, twin, prev(edge), prev(twin)] {
            self.mark(mesh.topology.origin(side));
        }
        self.touched.extend([edge / 3, twin / 3]);
        self.flips += 1;
        mesh.topology.flip(edge);
    }

    #[inline(always)]
    fn mark(&mut self, vertex: u32) {
        if vertex != GHOST {
            self.changed.insert(vertex);
        }
    }

    fn spend(&mut self, work: usize) -> Result<(), NeedsRebuild> {
        self.budget = self.budget.checked_sub(work).ok_or(NeedsRebuild)?;
        Ok(())
    }
}
