//! Which runs of vertices a block of triangles depends on, so that still blocks can be skipped.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;

/// The length of a *run*: consecutive vertices that share one "has moved" flag.
pub(in crate::graph) const RUN: usize = 256;

/// Runs past the end of `moved` count as moved.
pub(super) fn has_moved(moved: &[bool], run: u32) -> bool {
    moved.get(run as usize) != Some(&false)
}

/// The runs that hold a block's corners, and the corners just across its edges.
///
/// This is only a cache. What is skipped depends on the mesh alone, so snapshots need not keep it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Dependencies {
    /// `None` if they are not known.
    count: Option<u8>,
    runs: [u32; 11],
}

impl Dependencies {
    pub const UNKNOWN: Self = Self { count: None, runs: [0; 11] };

    pub fn runs(&self) -> Option<&[u32]> {
        Some(&self.runs[..self.count?.into()])
    }

    /// Whether the block depends on a run that has moved. The block is `triangles`, and `first` is
    /// the index of its first triangle.
    pub fn any_moved(
        &mut self,
        moved: &[bool],
        mesh: &Mesh,
        first: u32,
        triangles: &[[u32; 3]],
    ) -> bool {
        let has_moved = |run: u32| has_moved(moved, run);
        if let Some(runs) = self.runs() {
            return runs.iter().copied().any(has_moved);
        }
        let (topology, mut count, mut latest) = (&mesh.topology, 0, u32::MAX);
        for (triangle, corners) in (first..).zip(triangles).filter(|(_, t)| !t.contains(&GHOST)) {
            for (edge, &corner) in (3 * triangle..).zip(corners) {
                for vertex in [corner, topology.apex(topology.twin(edge))] {
                    let run = vertex / RUN as u32;
                    if vertex == GHOST || run == std::mem::replace(&mut latest, run) {
                        continue;
                    } else if has_moved(run) {
                        return true;
                    } else if count <= self.runs.len() && !self.runs[..count].contains(&run) {
                        if let Some(slot) = self.runs.get_mut(count) {
                            *slot = run;
                        }
                        count += 1;
                    }
                }
            }
        }
        self.count = (count <= self.runs.len()).then_some(count as u8);
        false
    }
}
