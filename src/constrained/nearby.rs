//! Finding what a new segment may touch.
//!
//! Rounding moves chains off their segments, so a walk along the new segment could miss one that it
//! truly meets. The search floods a thin strip instead, and exact tests sift what it finds.

use super::subsegments::Embedding;
use crate::delaunay::marks::Marks;
use crate::delaunay::topology::{GHOST, edges_of};
use glam::DVec2;

#[derive(Clone, Debug, Default)]
pub(super) struct Nearby {
    triangles: Marks,
    segments: Marks,
    /// One subsegment in the strip for each segment whose chain enters it.
    pub subsegments: Vec<u32>,
    /// The vertices within the strip's width of the line, apart from the segment's own ends.
    pub vertices: Marks,
}

impl Nearby {
    /// Searches the strip within `margin` of the segment between two vertices, which may be equal.
    pub fn search(&mut self, embedding: &Embedding, [from, to]: [u32; 2], margin: f64) {
        self.triangles.clear();
        self.segments.clear();
        self.subsegments.clear();
        self.vertices.clear();
        let (mesh, topology) = (&embedding.mesh, embedding.mesh.topology());
        let (start, end) = (mesh.point(from), mesh.point(to));
        let length = start.distance(end);
        let along = if from == to { DVec2::X } else { (end - start) / length };
        let in_frame = |p: DVec2| DVec2::new(along.dot(p - start), along.perp_dot(p - start));
        let (low, high) = (DVec2::splat(-margin), DVec2::new(length + margin, margin));
        let enters_strip = |[p, q]: [DVec2; 2]| {
            let (u, v) = (in_frame(p), in_frame(q));
            u.min(v).cmple(high).all() && u.max(v).cmpge(low).all() && {
                let [first, second] = [start, end].map(|tip| (p - tip).perp_dot(q - tip));
                let reach = margin * (q - p).abs().element_sum();
                first.min(second) <= reach && first.max(second) >= -reach
            }
        };

        let is_finite = |edge: &u32| topology.target(*edge).max(topology.apex(*edge)) != GHOST;
        if let Some(edge) = topology.star(from).find(is_finite) {
            self.triangles.insert(edge / 3);
        }
        let mut done = 0;
        while let Some(&triangle) = self.triangles.members().get(done as usize) {
            for edge in edges_of(triangle) {
                let twin = topology.twin(edge);
                if self.triangles.rank(twin / 3).is_some_and(|rank| rank < done) {
                    continue;
                }
                let ends = [topology.origin(edge), topology.target(edge)];
                if !ends.contains(&from) && !ends.contains(&to) && !enters_strip(mesh.ends(edge)) {
                    continue;
                }
                let is_first = |&subsegment: &u32| {
                    self.segments.insert(embedding.subsegments[subsegment].segment)
                };
                self.subsegments.extend(mesh.subsegments_on(edge).filter(is_first));
                for end in ends {
                    if end != from && end != to && in_frame(mesh.point(end)).y.abs() <= margin {
                        self.vertices.insert(end);
                    }
                }
                if topology.apex(twin) != GHOST {
                    self.triangles.insert(twin / 3);
                }
            }
            done += 1;
        }
    }
}
