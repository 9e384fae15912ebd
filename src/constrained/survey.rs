//! Finding what a new segment may touch.
//!
//! Chains stray from their segments by rounding, so a walk along the line could miss a segment
//! that it truly meets. The survey floods a thin band instead, and exact tests sift what it finds.

use super::links::Network;
use crate::delaunay::marks::Marks;
use crate::delaunay::topology::{GHOST, edges_of};
use glam::DVec2;

#[derive(Clone, Debug, Default)]
pub(super) struct Survey {
    triangles: Marks,
    segments: Marks,
    /// One link in the band for each segment whose chain enters it.
    pub links: Vec<u32>,
    /// The vertices within the band's width of the line, apart from the segment's own ends.
    pub vertices: Marks,
}

impl Survey {
    /// Surveys the band within `margin` of the segment between two vertices, which may be equal.
    pub fn run(&mut self, network: &Network, [from, to]: [u32; 2], margin: f64) {
        self.triangles.clear();
        self.segments.clear();
        self.links.clear();
        self.vertices.clear();
        let (mesh, topology) = (&network.mesh, network.mesh.topology());
        let (start, end) = (mesh.point(from), mesh.point(to));
        let length = start.distance(end);
        let along = if from == to { DVec2::X } else { (end - start) / length };
        let in_frame = |p: DVec2| DVec2::new(along.dot(p - start), along.perp_dot(p - start));
        let (low, high) = (DVec2::splat(-margin), DVec2::new(length + margin, margin));
        let enters_band = |[p, q]: [DVec2; 2]| {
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
                if !ends.contains(&from) && !ends.contains(&to) && !enters_band(mesh.ends(edge)) {
                    continue;
                }
                let is_first = |&link: &u32| self.segments.insert(network.links[link].segment);
                self.links.extend(mesh.links_on(edge).filter(is_first));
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
