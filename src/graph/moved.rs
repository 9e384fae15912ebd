//! The triangles that can have gone wrong when only a few runs of vertices have moved.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, next};

/// The length of a *run*: consecutive vertices that share one "has moved" flag.
pub(crate) const RUN: usize = 256;
/// Listing and testing a vertex's triangles costs about as much as scanning those of this many.
const SCANS_PER_LISTING: usize = 3;

#[derive(Debug, Default)]
pub(super) struct Moved {
    /// For each run, whether it has moved. Empty if all are to be scanned.
    runs: Vec<bool>,
    triangles: Vec<u32>,
}

impl Moved {
    /// Takes the runs that have `moved`, and those of `suspects`. With no flags, all have.
    pub fn set(&mut self, moved: &[bool], suspects: &[u32]) {
        self.runs.clear();
        if SCANS_PER_LISTING * moved.iter().filter(|&&has_moved| has_moved).count() < moved.len() {
            self.runs.extend(moved);
            suspects.iter().for_each(|&vertex| self.runs[vertex as usize / RUN] = true);
        }
    }

    /// Those with a corner that has moved, and those that share an edge with one. `None` if a scan
    /// of the whole mesh would be quicker.
    pub fn triangles(&mut self, mesh: &Mesh) -> Option<&[u32]> {
        let (Self { runs, triangles }, topology) = (self, &mesh.topology);
        if runs.is_empty() {
            return None;
        }
        triangles.clear();
        let has_moved = |vertex: u32| vertex != GHOST && runs[vertex as usize / RUN];
        for run in (0..runs.len()).filter(|&run| runs[run]) {
            for vertex in (run * RUN) as u32..mesh.points.len().min((run + 1) * RUN) as u32 {
                for spoke in topology.star(vertex) {
                    let others = [topology.target(spoke), topology.apex(spoke)];
                    // A triangle is listed from the lowest of its corners that have moved.
                    if !others.iter().any(|&other| other < vertex && has_moved(other)) {
                        triangles.push(spoke / 3);
                        if !others.into_iter().any(has_moved) {
                            triangles.push(topology.twin(next(spoke)) / 3);
                        }
                    }
                }
            }
        }
        Some(triangles)
    }
}
