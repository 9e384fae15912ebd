//! The faults that a scan finds.

use crate::delaunay::mesh::Mesh;
use crate::graph::lengths::BLOCK;

#[derive(Debug, Default)]
pub(in crate::graph) struct Findings {
    /// Every triangle that is clockwise or flat.
    pub inverted: Vec<u32>,
    /// Half-edges that failed the exact test.
    pub illegal: Vec<u32>,
    /// Half-edges that left their band and were not tested.
    pub drifted: Vec<u32>,
    /// The number of suspicions raised before any exact test.
    pub alarms: usize,
}

impl Findings {
    /// With room for a chunk's faults in a fast flow, so that the lists seldom have to grow.
    pub(super) fn preallocated() -> Self {
        let (inverted, illegal) = (Vec::with_capacity(BLOCK), Vec::with_capacity(4 * BLOCK));
        Self { inverted, illegal, ..Self::default() }
    }

    pub fn clear(&mut self) {
        self.inverted.clear();
        self.illegal.clear();
        self.drifted.clear();
        self.alarms = 0;
    }

    /// Sorts the lists and drops repeats, so that the tolerance filter and a full scan lead to the
    /// same repair.
    pub fn normalise(&mut self, mesh: &Mesh) {
        self.inverted.sort_unstable();
        self.inverted.dedup();
        // Beside an inverted triangle the test means nothing, and the repair will redo it.
        let is_counter_clockwise = |edge: u32| self.inverted.binary_search(&(edge / 3)).is_err();
        self.illegal.retain(|&edge| {
            is_counter_clockwise(edge) && is_counter_clockwise(mesh.topology.twin(edge))
        });
        self.illegal.iter_mut().for_each(|edge| *edge = mesh.topology.twin(*edge).min(*edge));
        self.illegal.sort_unstable();
        self.illegal.dedup();
    }

    pub(super) fn append(&mut self, other: &mut Self) {
        self.inverted.append(&mut other.inverted);
        self.illegal.append(&mut other.illegal);
        self.drifted.append(&mut other.drifted);
        self.alarms += std::mem::take(&mut other.alarms);
    }
}
