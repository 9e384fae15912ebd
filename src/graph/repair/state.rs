//! A repair in progress: its work lists, its record of changes, and the flips that all steps use.

use super::work::NeedsRebuild;
use super::zones::Zone;
use crate::delaunay::bit_marks::BitMarks;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::patch::Patch;
use crate::delaunay::positions::Positions;
use crate::delaunay::topology::{GHOST, next, prev};

#[derive(Debug, Default)]
pub(in crate::graph) struct Repair {
    /// Vertices whose rings may differ from before.
    pub changed: BitMarks,
    /// Triangles that are new, freed or have other corners, some more than once.
    pub touched: Vec<u32>,
    pub flips: usize,
    pub relocated: usize,
    /// Patches triangulated from scratch and merged into the mesh.
    pub merges: usize,
    /// Patches that started in a zone.
    pub patches: usize,
    /// Points triangulated from scratch, failed attempts included.
    pub triangulated: usize,
    pub patch: Patch,
    /// The work still allowed, in flips.
    pub(super) budget: usize,
    /// Half-edges whose certificates are still to be tested.
    pub(super) pending: Vec<u32>,
    /// Triangles that may be inverted.
    pub(super) tangled: Vec<u32>,
    /// Inverted triangles put aside for the next round of untangling.
    pub(super) stuck: Vec<u32>,
    /// Vertices taken out of the mesh, each with a former neighbour to start the walk back from.
    pub(super) to_reinsert: Vec<[u32; 2]>,
    /// The vertices whose stars must be triangulated from scratch.
    pub(super) seeds: BitMarks,
    /// The vertices that a patch has already covered.
    pub(super) in_a_patch: BitMarks,
    /// Scratch: one for each zone that has any work.
    pub(super) zones: Vec<Zone>,
    /// Scratch: the half-edges or the neighbours around one vertex.
    pub(super) ring: Vec<u32>,
}

impl Repair {
    /// Forgets the last repair, and allows the next this much work.
    pub fn start(&mut self, budget: usize) {
        self.changed.clear();
        self.touched.clear();
        self.pending.clear();
        self.to_reinsert.clear();
        (self.flips, self.relocated, self.merges, self.triangulated) = (0, 0, 0, 0);
        (self.patches, self.budget) = (0, budget);
    }

    /// Mends the certificates that involve `vertex`, none of whose triangles is inverted.
    pub fn legalize_around(
        &mut self,
        mesh: &mut Mesh<impl Positions>,
        vertex: u32,
    ) -> Result<(), NeedsRebuild> {
        for edge in mesh.topology.star(vertex) {
            self.pending.extend([edge, next(edge)]);
            self.touched.push(edge / 3);
        }
        self.legalize(mesh)
    }

    /// The vertices that a failed repair left out of the mesh.
    pub fn missing(&self) -> impl Iterator<Item = u32> + '_ {
        self.to_reinsert.iter().map(|&[vertex, _]| vertex)
    }

    /// Notes that the star of `vertex` is new.
    pub fn touch_star(&mut self, mesh: &Mesh<impl Positions>, vertex: u32) {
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

    /// Lawson's flips, from the pending edges outwards. They may cross the border of the
    /// classifier's sub-graph, so too little padding leaves no new illegal edge behind.
    pub(super) fn legalize(&mut self, mesh: &mut Mesh<impl Positions>) -> Result<(), NeedsRebuild> {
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
    pub(super) fn flip(&mut self, mesh: &mut Mesh<impl Positions>, edge: u32) {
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

    /// Takes `work` off the budget, and fails once that runs out.
    pub(super) fn spend(&mut self, work: usize) -> Result<(), NeedsRebuild> {
        self.budget = self.budget.checked_sub(work).ok_or(NeedsRebuild)?;
        Ok(())
    }
}
