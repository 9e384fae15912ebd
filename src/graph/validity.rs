//! Fielding's measure of how nearly Delaunay a mesh is (§5.1.1).

use super::lengths::Lengths;
use super::scan::{Findings, Plan, Scanner};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, next};
use crate::geometry::predicates::strictly_in_circle;
use std::collections::HashSet;

/// The Matthews correlation between the edges of a valid `mesh` and those of the nearest Delaunay
/// triangulation, over all pairs of linked vertices.
pub(super) fn validity(mesh: &Mesh) -> f64 {
    let wrong = wrong_edges(mesh) as f64;
    if wrong == 0.0 {
        return 1.0;
    }
    let linked = (0..mesh.points.len() as u32).filter(|&v| mesh.topology.is_linked(v)).count();
    let edges = (3 * linked - 3 - mesh.hull().count()) as f64;
    let pairs = 0.5 * linked as f64 * (linked - 1) as f64;
    // All triangulations have the same number of edges, so each false one stands for a missing
    // one, and the correlation comes down to this.
    1.0 - wrong * pairs / (edges * (pairs - edges))
}

/// The edges that are in no Delaunay triangulation: those that Lawson's flips remove when they
/// leave ties alone.
fn wrong_edges(mesh: &Mesh) -> usize {
    let mut findings = Findings::default();
    Scanner::new().scan(mesh, Plan::EXACT, &mut Lengths::none(), &mut findings);
    if findings.illegal.is_empty() {
        return 0;
    }
    let (mut topology, mut pending) = (mesh.topology.clone(), findings.illegal);
    let (mut made, mut wrong) = (HashSet::new(), 0);
    while let Some(edge) = pending.pop() {
        let twin = topology.twin(edge);
        let quad @ [a, b, c, d] = [
            topology.origin(edge),
            topology.origin(twin),
            topology.apex(edge),
            topology.apex(twin),
        ];
        if !quad.contains(&GHOST) && strictly_in_circle(quad.map(|corner| mesh.point(corner))) {
            wrong += usize::from(!made.contains(&(a.min(b), a.max(b))));
            made.insert((c.min(d), c.max(d)));
            topology.flip(edge);
            pending.extend([edge, next(edge), twin, next(twin)]);
        }
    }
    wrong
}
