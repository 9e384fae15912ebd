//! Carrying the mesh across the instant in which some certificates fail.
//!
//! Nothing here depends on the order of the failures within that instant, which is what cannot be
//! known of simultaneous events. The mesh is simply made right for the time just after them.

use super::{Change, MovingMesh};
use crate::delaunay::topology::{GHOST, edges_of, prev};
use crate::kinetic::certificate::Certificate;
use std::collections::BTreeMap;

impl MovingMesh {
    /// Turns a mesh that is right at `before` into one that is right at `after`. Only the given
    /// edges and triangles may have failed, and only the given duplicates may have left their
    /// hosts. Returns whether it took more than flips.
    pub fn step(
        &mut self,
        [before, after]: [f64; 2],
        edges: &[u32],
        triangles: &[u32],
        duplicates: &[u32],
    ) -> bool {
        self.pending.extend(edges);
        let mut absent = Vec::new();
        for &duplicate in duplicates {
            absent.extend(self.release(duplicate).map(|host| (duplicate, Some(host))));
        }
        let inverted: Vec<u32> =
            triangles.iter().copied().filter(|&t| self.is_inverted(t, after)).collect();
        if !matches!(inverted[..], [triangle] if self.flip_collapsed(triangle, after)) {
            self.remove_inverted(inverted, [before, after], &mut absent);
        }
        self.legalize(after);
        if absent.is_empty() {
            return false;
        }
        // Last out, first in: each vertex then finds the neighbour it left.
        for (vertex, near) in absent.into_iter().rev() {
            self.link(vertex, near.map(|near| self.host(near).unwrap_or(near)), after);
        }
        self.keep_net_changes();
        true
    }

    /// Mends a triangle whose corner has crossed the opposite edge, by flipping that edge. A mesh
    /// whose triangles are all counter-clockwise covers the super-triangle exactly once, however it
    /// came about.
    fn flip_collapsed(&mut self, triangle: u32, time: f64) -> bool {
        let is_counter_clockwise =
            |corners| Certificate::counter_clockwise(corners).holds(&self.paths, time);
        let crossed = edges_of(triangle).into_iter().find(|&edge| {
            let [a, b, c, d] = self.quad(edge);
            d != GHOST && is_counter_clockwise([d, b, c]) && is_counter_clockwise([c, a, d])
        });
        if let Some(edge) = crossed {
            self.flip(edge);
            self.pending.push(prev(edge));
        }
        crossed.is_some()
    }

    /// Where points have passed through each other, flips cannot mend the mesh. This takes corners
    /// of inverted triangles out of the mesh as it was at time `before`, until no triangle is
    /// inverted at time `after`. They are listed in `absent`, each with a former neighbour.
    fn remove_inverted(
        &mut self,
        mut suspects: Vec<u32>,
        [before, after]: [f64; 2],
        absent: &mut Vec<(u32, Option<u32>)>,
    ) {
        while let Some(triangle) = suspects.pop() {
            if self.is_inverted(triangle, after) {
                let (vertex, known) =
                    (self.vertex_to_relocate(triangle, after), self.touched.len());
                let (near, duplicates) = self.unlink(vertex, before);
                absent.extend(duplicates.into_iter().chain([vertex]).map(|vertex| (vertex, near)));
                suspects.extend(&self.touched[known..]);
            }
        }
    }

    /// An end of the triangle's shortest edge, which is where two points meet.
    fn vertex_to_relocate(&self, triangle: u32, time: f64) -> u32 {
        let length = |ends: [u32; 2]| self.paths.displacement(ends, time).offset.length_squared();
        let edges = edges_of(triangle).into_iter().filter_map(|edge| self.ends(edge));
        let shortest = edges.min_by(|&a, &b| length(a).total_cmp(&length(b)));
        shortest.expect("a triangle with two corners on the frame cannot invert")[1]
    }

    /// Drops the edges that came and went during a repair.
    fn keep_net_changes(&mut self) {
        let mut balances = BTreeMap::new();
        for Change { removed, added } in self.changes.drain(..) {
            for (edge, step) in [(removed, -1), (added, 1)] {
                *balances.entry(edge).or_insert(0) += step;
            }
        }
        self.changes.extend(balances.into_iter().map(|(edge, balance)| Change {
            removed: edge.filter(|_| balance < 0),
            added: edge.filter(|_| balance > 0),
        }));
    }
}
