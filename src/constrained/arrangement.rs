//! Where each segment is cut into subsegments. The mesh edges along a segment are its *chain*.
//!
//! A segment's *stops* are the input points exactly on it and its rounded crossings with other
//! segments. Both are decided from the original ends alone, never from the mesh, so errors do not
//! add up and the stops do not depend on the order of edits.

use super::crossing::crossing;
use super::nearby::Nearby;
use super::slots::Pool;
use super::subsegments::{Embedding, Subsegment};
use super::tagged::TaggedMesh;
use crate::delaunay::topology::{NONE, edges_of};
use crate::geometry::predicates::{checked, lexicographic, orient};
use glam::DVec2;
use std::cmp::Ordering;

/// A bound on how far rounding moves a chain from its segment, as a fraction of the largest
/// coordinate.
const MAX_DEVIATION: f64 = 16.0 * f64::EPSILON;
/// How far around a segment to search so as to miss no chain, in the same unit.
const MARGIN: f64 = 256.0 * MAX_DEVIATION;

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    /// In lexicographic order.
    pub ends: [DVec2; 2],
    /// The vertices at its ends.
    pub end_vertices: [u32; 2],
    /// `NONE` if it has no length.
    pub first_subsegment: u32,
}

/// The order of travel along a segment. Rounding is monotonic, so it holds for rounded points too.
#[inline]
fn along([start, end]: [DVec2; 2], a: DVec2, b: DVec2) -> Ordering {
    let by_y = if start.y <= end.y { a.y.total_cmp(&b.y) } else { b.y.total_cmp(&a.y) };
    a.x.total_cmp(&b.x).then(by_y)
}

/// Whether `point` is exactly on a segment, between its ends.
#[inline]
fn is_within([start, end]: [DVec2; 2], point: DVec2) -> bool {
    lexicographic(start, point).is_lt()
        && lexicographic(point, end).is_lt()
        && orient(start, end, point) == 0.0
}

#[derive(Clone, Debug)]
pub(super) struct Arrangement {
    pub embedding: Embedding,
    pub segments: Pool<Segment>,
    /// For each vertex, how many input points and segment ends are there. Zero for a mere crossing.
    input_counts: Vec<u32>,
    margin: f64,
    nearby: Nearby,
    /// Scratch: a new segment's stops.
    stops: Vec<u32>,
}

impl Arrangement {
    /// An arrangement of permanent `points`, and each one's vertex. Call
    /// [`finish_edit`](Self::finish_edit) before reading its mesh.
    pub fn new(points: &[DVec2]) -> (Self, Vec<u32>) {
        let (mesh, vertices) = TaggedMesh::new(points);
        let mut arrangement = Self {
            embedding: Embedding::new(mesh),
            segments: Pool::default(),
            input_counts: Vec::new(),
            margin: 0.0,
            nearby: Nearby::default(),
            stops: Vec::new(),
        };
        vertices.iter().for_each(|&vertex| arrangement.add_input_point(vertex));
        (arrangement, vertices)
    }

    fn add_input_point(&mut self, vertex: u32) {
        if self.input_counts.len() <= vertex as usize {
            self.input_counts.resize(vertex as usize + 1, 0);
        }
        self.input_counts[vertex as usize] += 1;
        self.embedding.mark_dirty(vertex);
        self.margin =
            self.margin.max(MARGIN * self.embedding.mesh.point(vertex).abs().max_element());
    }

    pub fn is_input_point(&self, vertex: u32) -> bool {
        self.input_counts.get(vertex as usize).is_some_and(|&count| count > 0)
    }

    /// Adds a segment of `constraint`. Its ends may be equal.
    pub fn add(&mut self, mut ends: [DVec2; 2], constraint: u32) -> u32 {
        if lexicographic(ends[0], ends[1]).is_gt() {
            ends.reverse();
        }
        let end_vertices = ends.map(|end| self.embedding.mesh.vertex_at(end));
        end_vertices.into_iter().for_each(|tip| self.add_input_point(tip));
        self.nearby.search(&self.embedding, end_vertices, self.margin);

        let mut stops = std::mem::take(&mut self.stops);
        stops.extend(end_vertices);
        stops.extend(self.nearby.vertices.members().iter().filter(|&&vertex| {
            self.is_input_point(vertex) && is_within(ends, self.embedding.mesh.point(vertex))
        }));
        for rank in 0..self.nearby.subsegments.len() {
            let near = self.nearby.subsegments[rank];
            let other = self.segments[self.embedding.subsegments[near].segment].ends;
            if let Some(point) = crossing(ends, other) {
                stops.push(self.add_stop(other, near, point));
                continue;
            }
            for end in ends.into_iter().filter(|&end| is_within(other, end)) {
                self.add_stop(other, near, end);
            }
        }
        let mesh = &self.embedding.mesh;
        // The search finds them almost in order, which this sort is quick at.
        stops[1..].rotate_left(1);
        stops.sort_by(|&a, &b| along(ends, mesh.point(a), mesh.point(b)));
        stops.dedup();

        let segment = self.segments.add(Segment { ends, end_vertices, first_subsegment: NONE });
        let mut next = NONE;
        for &[from, to] in stops.array_windows().rev() {
            next =
                self.embedding.subsegments.add(Subsegment { from, to, next, segment, constraint });
            self.embedding.embed(next);
        }
        self.segments[segment].first_subsegment = next;
        stops.clear();
        self.stops = stops;
        segment
    }

    /// Makes the segment between `ends` stop at `point`, searching its chain from `subsegment`.
    fn add_stop(&mut self, ends: [DVec2; 2], mut subsegment: u32, point: DVec2) -> u32 {
        loop {
            let Subsegment { from, to, next, .. } = self.embedding.subsegments[subsegment];
            subsegment =
                match [from, to].map(|stop| along(ends, point, self.embedding.mesh.point(stop))) {
                    [Ordering::Equal, _] => return from,
                    [_, Ordering::Equal] => return to,
                    [Ordering::Less, _] => self.embedding.subsegment_before(subsegment),
                    [_, Ordering::Greater] => next,
                    _ => return self.embedding.split(subsegment, point),
                };
        }
    }

    /// Removes `segments`, and every stop and vertex that only they called for.
    pub fn remove(&mut self, segments: &[u32]) {
        let mut vertices = Vec::new();
        for &segment in segments {
            let Segment { end_vertices, first_subsegment: mut subsegment, .. } =
                self.segments[segment];
            self.segments.release(segment);
            end_vertices.into_iter().for_each(|tip| self.input_counts[tip as usize] -= 1);
            vertices.push(end_vertices[0]);
            while subsegment != NONE {
                self.embedding.unembed(subsegment);
                let Subsegment { to, next, .. } = self.embedding.subsegments[subsegment];
                self.embedding.subsegments.release(subsegment);
                vertices.push(to);
                subsegment = next;
            }
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices.into_iter().for_each(|vertex| self.drop_unneeded_stops(vertex));
    }

    /// After a removal, drops each stop at `vertex` that is no longer an input point on its segment
    /// or a crossing. Removes the vertex if nothing needs it.
    fn drop_unneeded_stops(&mut self, vertex: u32) {
        self.embedding.mark_dirty(vertex);
        let (mesh, subsegments) = (&self.embedding.mesh, &self.embedding.subsegments);
        let point = mesh.point(vertex);
        let star = mesh.topology().star(vertex);
        let mut touching: Vec<u32> = star.flat_map(|edge| mesh.subsegments_on(edge)).collect();
        touching.sort_unstable();
        touching.dedup();
        let stops_here = |subsegment: &u32| {
            subsegments[*subsegment].from == vertex || subsegments[*subsegment].to == vertex
        };
        let (mut stopping, passing): (Vec<_>, Vec<_>) = touching.into_iter().partition(stops_here);
        // One subsegment for each segment: the one that arrives, unless the segment starts here.
        stopping.sort_unstable_by_key(|&subsegment| {
            (subsegments[subsegment].segment, subsegments[subsegment].to != vertex)
        });
        stopping.dedup_by_key(|subsegment| subsegments[*subsegment].segment);

        let is_input_point = self.is_input_point(vertex);
        let ends_of = |subsegment: u32| self.segments[subsegments[subsegment].segment].ends;
        let is_still_needed = |subsegment: u32| {
            let ends = ends_of(subsegment);
            let crosses_here =
                |&other: &u32| other != subsegment && crossing(ends, ends_of(other)) == Some(point);
            (is_input_point && orient(ends[0], ends[1], point) == 0.0)
                || stopping.iter().any(crosses_here)
        };
        let mut unembedded: Vec<u32> =
            stopping.iter().copied().filter(|&l| !is_still_needed(l)).collect();
        let is_needed = is_input_point || unembedded.len() < stopping.len();

        unembedded.iter().for_each(|&subsegment| self.embedding.merge_with_next(subsegment));
        if !is_needed {
            passing.iter().for_each(|&subsegment| self.embedding.unembed(subsegment));
            unembedded.extend(passing);
            self.embedding.mesh.remove_vertex(vertex);
        }
        unembedded.into_iter().for_each(|subsegment| self.embedding.embed(subsegment));
    }

    /// A point that is exactly on a segment can be off its chain, because crossings are rounded.
    /// For each edge of `triangle` that misses `point` in this way, gives a point just across the
    /// edge. `triangle` must hold `point`.
    pub fn points_across_rounded_edges(
        &self,
        triangle: u32,
        point: DVec2,
    ) -> impl Iterator<Item = DVec2> {
        let Embedding { mesh, subsegments, .. } = &self.embedding;
        edges_of(triangle).into_iter().filter_map(move |edge| {
            let mut segments = mesh
                .subsegments_on(edge)
                .map(|subsegment| self.segments[subsegments[subsegment].segment]);
            let [start, end] = segments.find(|segment| is_within(segment.ends, point))?.ends;
            let [a, b] = mesh.ends(edge);
            let step = MAX_DEVIATION * start.abs().max(end.abs()).max_element();
            let beyond = checked(point - (b - a).perp().normalize() * step)?;
            let is_astride = orient(a, b, point) > 0.0 && orient(a, b, beyond) < 0.0;
            (is_astride && (a - point).dot(b - point) < 0.0).then_some(beyond)
        })
    }

    /// Ends an edit. The mesh then depends only on the segments, and not on the order of edits.
    pub fn finish_edit(&mut self) {
        self.embedding.finish_edit(self.margin);
    }
}
