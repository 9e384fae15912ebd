//! Exact checks of everything the constrained mesh promises.

use super::arrangement::{Arrangement, Segment};
use super::tagged::FIRST_REAL;
use crate::delaunay::Defect;
use crate::delaunay::topology::{NONE, edges_of};
use std::collections::BTreeSet;

fn require(holds: bool, broken: &'static str) -> Result<(), Defect> {
    if holds { Ok(()) } else { Err(Defect::Connectivity(broken)) }
}

impl Arrangement {
    /// Checks that this is the constrained Delaunay triangulation of exactly `segments`.
    pub fn validate<'a>(&self, segments: impl Iterator<Item = &'a u32>) -> Result<(), Defect> {
        let (tagged, subsegments) = (&self.embedding.mesh, &self.embedding.subsegments);
        let topology = tagged.topology();
        // Each (subsegment, vertex) at which an odd number of the subsegment's edges and ends meet.
        // A complete chain leaves none.
        let mut loose_ends = BTreeSet::new();
        let mut toggle = |subsegment: u32, vertex: u32| {
            if !loose_ends.remove(&(subsegment, vertex)) {
                loose_ends.insert((subsegment, vertex));
            }
        };
        let (mut stop_counts, mut count) = (vec![0; tagged.vertex_limit()], 0);
        for &segment in segments {
            let Segment { ends, end_vertices, first_subsegment: mut subsegment } =
                self.segments[segment];
            let mut stop = end_vertices[0];
            stop_counts[stop as usize] += 1;
            while subsegment != NONE && count < subsegments.len() {
                toggle(subsegment, stop);
                stop = subsegments[subsegment].to;
                toggle(subsegment, stop);
                stop_counts[stop as usize] += 1;
                (subsegment, count) = (subsegments[subsegment].next, count + 1);
            }
            let reached = [end_vertices[0], stop].map(|vertex| tagged.point(vertex));
            require(reached == ends, "a chain misses its segment's end")?;
        }
        tagged.mesh.validate(|vertex| match vertex {
            ..FIRST_REAL => tagged.is_linked(0),
            _ => stop_counts[vertex as usize] > usize::from(!self.is_input_point(vertex)),
        })?;

        let mut tag_count = 0;
        for edge in tagged.constrained_edges() {
            for subsegment in tagged.subsegments_on(edge) {
                toggle(subsegment, topology.origin(edge));
                toggle(subsegment, topology.target(edge));
                tag_count += 1;
            }
        }
        require(loose_ends.is_empty(), "a constraint is not a chain of edges")?;
        require(
            count == subsegments.len() && tag_count == tagged.tags.len(),
            "a tag is left over",
        )?;

        for edge in topology.finite_triangles().flat_map(|(triangle, _)| edges_of(triangle)) {
            let first_tags =
                [edge, topology.twin(edge)].map(|side| tagged.first_tags[side as usize]);
            require(first_tags[0] == first_tags[1], "twins have different constraints")?;
            if !tagged.is_constrained(edge) && tagged.mesh.is_illegal(edge) {
                let ends = [topology.origin(edge), topology.target(edge)];
                return Err(Defect::NotDelaunay(ends.map(|end| end as usize)));
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use glam::dvec2;

    /// A thin rhombus with its long diagonal, which is not Delaunay, as the last segment.
    fn rhombus() -> (Arrangement, Vec<u32>) {
        let [a, b, c, d] = [dvec2(-4.0, 0.0), dvec2(0.0, -1.0), dvec2(4.0, 0.0), dvec2(0.0, 1.0)];
        let (mut arrangement, _) = Arrangement::new(&[]);
        let segments = [[b, b], [d, d], [a, c]].map(|ends| arrangement.add(ends, 0)).to_vec();
        arrangement.finish_edit();
        assert_eq!(arrangement.validate(segments.iter()), Ok(()));
        (arrangement, segments)
    }

    #[test]
    fn each_kind_of_damage_is_named() {
        let (mut arrangement, segments) = rhombus();
        arrangement.embedding.unembed(arrangement.segments[segments[2]].first_subsegment);
        let broken = Defect::Connectivity("a constraint is not a chain of edges");
        assert_eq!(arrangement.validate(segments.iter()), Err(broken));

        let (mut arrangement, segments) = rhombus();
        arrangement.embedding.mesh.vertex_at(dvec2(0.0, 0.5));
        assert!(matches!(arrangement.validate(segments.iter()), Err(Defect::Connectivity(_))));

        let (mut arrangement, mut segments) = rhombus();
        segments.extend([-4.0, 4.0].map(|x| arrangement.add([dvec2(x, 0.0); 2], 0)));
        arrangement.remove(&[segments.remove(2)]);
        assert!(matches!(arrangement.validate(segments.iter()), Err(Defect::NotDelaunay(_))));
    }
}
