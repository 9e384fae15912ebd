//! Which vertices each segment stops at.
//!
//! A segment's *stops* are the input points exactly on it and its rounded crossings with other
//! segments. Both are decided from the original ends alone, never from the mesh, so errors do not
//! add up and the stops do not depend on the order of edits.

use super::crossing::crossing;
use super::links::{Link, Network};
use super::slots::Pool;
use super::survey::Survey;
use super::tagged::TaggedMesh;
use crate::delaunay::topology::NONE;
use crate::geometry::predicates::{lexicographic, orient};
use glam::DVec2;
use std::cmp::Ordering;

/// Far more than a chain strays from its segment, as a share of the largest coordinate.
const MARGIN: f64 = 4096.0 * f64::EPSILON;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stop {
    pub vertex: u32,
    /// The link to the next stop; `NONE` at the last.
    pub link: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Segment {
    /// In lexicographic order.
    pub ends: [DVec2; 2],
    pub stops: Vec<Stop>,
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
    pub network: Network,
    pub segments: Pool<Segment>,
    /// How many inputs name each vertex. One that none names is only a crossing.
    pins: Vec<u32>,
    margin: f64,
    survey: Survey,
}

impl Arrangement {
    /// An unsettled arrangement of permanent `points`, and each one's vertex.
    pub fn new(points: &[DVec2]) -> (Self, Vec<u32>) {
        let (mesh, vertices) = TaggedMesh::new(points);
        let mut arrangement = Self {
            network: Network::new(mesh),
            segments: Pool::default(),
            pins: Vec::new(),
            margin: 0.0,
            survey: Survey::default(),
        };
        vertices.iter().for_each(|&vertex| arrangement.pin(vertex));
        (arrangement, vertices)
    }

    fn pin(&mut self, vertex: u32) {
        if self.pins.len() <= vertex as usize {
            self.pins.resize(vertex as usize + 1, 0);
        }
        self.pins[vertex as usize] += 1;
        self.network.disturb(vertex);
        self.margin = self.margin.max(MARGIN * self.network.mesh.point(vertex).abs().max_element());
    }

    pub fn is_pinned(&self, vertex: u32) -> bool {
        self.pins.get(vertex as usize).is_some_and(|&count| count > 0)
    }

    /// Adds a segment of `constraint`. Its ends may be equal.
    pub fn add(&mut self, mut ends: [DVec2; 2], constraint: u32) -> u32 {
        if lexicographic(ends[0], ends[1]).is_gt() {
            ends.reverse();
        }
        let tips = ends.map(|end| self.network.mesh.vertex_at(end));
        tips.into_iter().for_each(|tip| self.pin(tip));
        self.survey.run(&self.network, tips, self.margin);

        let stop = |vertex: u32| Stop { vertex, link: NONE };
        let mut stops = Vec::with_capacity(2 + self.survey.segments.len());
        stops.extend(tips.map(stop));
        for &vertex in self.survey.vertices.members() {
            if self.is_pinned(vertex) && is_within(ends, self.network.mesh.point(vertex)) {
                stops.push(stop(vertex));
            }
        }
        for rank in 0..self.survey.segments.len() {
            let other = self.survey.segments.members()[rank];
            let other_ends = self.segments[other].ends;
            if let Some(point) = crossing(ends, other_ends) {
                stops.push(stop(self.add_stop(other, point)));
                continue;
            }
            for end in ends.into_iter().filter(|&end| is_within(other_ends, end)) {
                self.add_stop(other, end);
            }
        }
        let mesh = &self.network.mesh;
        stops.sort_unstable_by(|a, b| along(ends, mesh.point(a.vertex), mesh.point(b.vertex)));
        stops.dedup_by_key(|stop| stop.vertex);

        let segment = self.segments.add(Segment { ends, stops });
        let stops = &mut self.segments[segment].stops;
        for at in 1..stops.len() {
            let (from, to) = (stops[at - 1].vertex, stops[at].vertex);
            stops[at - 1].link = self.network.links.add(Link { from, to, segment, constraint });
            self.network.lay(stops[at - 1].link);
        }
        segment
    }

    fn find_stop(&self, segment: u32, point: DVec2) -> Result<usize, usize> {
        let Segment { ends, stops } = &self.segments[segment];
        stops.binary_search_by(|stop| along(*ends, self.network.mesh.point(stop.vertex), point))
    }

    fn add_stop(&mut self, segment: u32, point: DVec2) -> u32 {
        let found = self.find_stop(segment, point);
        let stops = &mut self.segments[segment].stops;
        match found {
            Ok(at) => stops[at].vertex,
            Err(at) => {
                let (vertex, link) = self.network.split(stops[at - 1].link, point);
                stops.insert(at, Stop { vertex, link });
                vertex
            }
        }
    }

    /// Removes `segments`, and every stop and vertex that only they called for.
    pub fn remove(&mut self, segments: &[u32]) {
        let mut vertices = Vec::new();
        for &segment in segments {
            let stops = std::mem::take(&mut self.segments[segment].stops);
            self.segments.release(segment);
            for tip in [stops[0], stops[stops.len() - 1]] {
                self.pins[tip.vertex as usize] -= 1;
            }
            for stop in &stops[..stops.len() - 1] {
                self.network.lift(stop.link);
                self.network.links.release(stop.link);
            }
            vertices.extend(stops.iter().map(|stop| stop.vertex));
        }
        vertices.sort_unstable();
        vertices.dedup();
        vertices.into_iter().for_each(|vertex| self.review(vertex));
    }

    /// Drops the stops at `vertex` that have lost their reason, and the vertex if it has too.
    fn review(&mut self, vertex: u32) {
        self.network.disturb(vertex);
        let (mesh, links) = (&self.network.mesh, &self.network.links);
        let point = mesh.point(vertex);
        let star = mesh.topology().star(vertex);
        let mut touching: Vec<u32> = star.flat_map(|edge| mesh.links_on(edge)).collect();
        touching.sort_unstable();
        touching.dedup();
        let stops_here = |link: &u32| links[*link].from == vertex || links[*link].to == vertex;
        let (stopping, passing): (Vec<u32>, Vec<u32>) = touching.into_iter().partition(stops_here);
        let mut segments: Vec<u32> = stopping.iter().map(|&link| links[link].segment).collect();
        segments.sort_unstable();
        segments.dedup();

        let is_pinned = self.is_pinned(vertex);
        let has_reason = |segment: &u32| {
            let ends = self.segments[*segment].ends;
            let crosses_here = |other: &u32| {
                other != segment && crossing(ends, self.segments[*other].ends) == Some(point)
            };
            (is_pinned && orient(ends[0], ends[1], point) == 0.0)
                || segments.iter().any(crosses_here)
        };
        let idle: Vec<u32> = segments.iter().copied().filter(|s| !has_reason(s)).collect();
        let is_needed = is_pinned || idle.len() < segments.len();

        let mut lifted: Vec<u32> = idle.into_iter().map(|s| self.drop_stop(s, point)).collect();
        if !is_needed {
            passing.iter().for_each(|&link| self.network.lift(link));
            lifted.extend(passing);
            self.network.mesh.remove_vertex(vertex);
        }
        lifted.into_iter().for_each(|link| self.network.lay(link));
    }

    /// Merges the two links at a stop into one, which it returns lifted.
    fn drop_stop(&mut self, segment: u32, point: DVec2) -> u32 {
        let at = self.find_stop(segment, point).expect("a link ends at a stop of its segment");
        let stops = &mut self.segments[segment].stops;
        let (before, after) = (stops[at - 1].link, stops.remove(at).link);
        self.network.lift(before);
        self.network.lift(after);
        self.network.links[before].to = self.network.links[after].to;
        self.network.links.release(after);
        before
    }

    /// Ends an edit, leaving the one mesh that these segments have.
    pub fn settle(&mut self) {
        self.network.settle(self.margin);
    }
}
