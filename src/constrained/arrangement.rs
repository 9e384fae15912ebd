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
use crate::delaunay::topology::{NONE, edges_of};
use crate::geometry::predicates::{admit, lexicographic, orient};
use glam::DVec2;
use std::cmp::Ordering;

/// More than a chain strays from its segment, as a share of the largest coordinate.
const STRAY: f64 = 16.0 * f64::EPSILON;
/// Far more than that, for searches that must miss no chain.
const MARGIN: f64 = 256.0 * STRAY;

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    /// In lexicographic order.
    pub ends: [DVec2; 2],
    /// The vertices at its ends.
    pub tips: [u32; 2],
    /// `NONE` if it has no length.
    pub first_link: u32,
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
    /// Scratch: a new segment's stops.
    stops: Vec<u32>,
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
            stops: Vec::new(),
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

        let mut stops = std::mem::take(&mut self.stops);
        stops.extend(tips);
        stops.extend(self.survey.vertices.members().iter().filter(|&&vertex| {
            self.is_pinned(vertex) && is_within(ends, self.network.mesh.point(vertex))
        }));
        for rank in 0..self.survey.links.len() {
            let near = self.survey.links[rank];
            let other = self.segments[self.network.links[near].segment].ends;
            if let Some(point) = crossing(ends, other) {
                stops.push(self.add_stop(other, near, point));
                continue;
            }
            for end in ends.into_iter().filter(|&end| is_within(other, end)) {
                self.add_stop(other, near, end);
            }
        }
        let mesh = &self.network.mesh;
        // The survey finds them almost in order, which this sort is quick at.
        stops[1..].rotate_left(1);
        stops.sort_by(|&a, &b| along(ends, mesh.point(a), mesh.point(b)));
        stops.dedup();

        let segment = self.segments.add(Segment { ends, tips, first_link: NONE });
        let mut next = NONE;
        for &[from, to] in stops.array_windows().rev() {
            next = self.network.links.add(Link { from, to, next, segment, constraint });
            self.network.lay(next);
        }
        self.segments[segment].first_link = next;
        stops.clear();
        self.stops = stops;
        segment
    }

    /// Makes the segment between `ends` stop at `point`, searching its chain from `link`.
    fn add_stop(&mut self, ends: [DVec2; 2], mut link: u32, point: DVec2) -> u32 {
        loop {
            let Link { from, to, next, .. } = self.network.links[link];
            link = match [from, to].map(|stop| along(ends, point, self.network.mesh.point(stop))) {
                [Ordering::Equal, _] => return from,
                [_, Ordering::Equal] => return to,
                [Ordering::Less, _] => self.network.link_before(link),
                [_, Ordering::Greater] => next,
                _ => return self.network.split(link, point),
            };
        }
    }

    /// Removes `segments`, and every stop and vertex that only they called for.
    pub fn remove(&mut self, segments: &[u32]) {
        let mut vertices = Vec::new();
        for &segment in segments {
            let Segment { tips, first_link: mut link, .. } = self.segments[segment];
            self.segments.release(segment);
            tips.into_iter().for_each(|tip| self.pins[tip as usize] -= 1);
            vertices.push(tips[0]);
            while link != NONE {
                self.network.lift(link);
                let Link { to, next, .. } = self.network.links[link];
                self.network.links.release(link);
                vertices.push(to);
                link = next;
            }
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
        let (mut stopping, passing): (Vec<_>, Vec<_>) = touching.into_iter().partition(stops_here);
        // One link for each segment: the one that arrives, unless the segment starts here.
        stopping.sort_unstable_by_key(|&link| (links[link].segment, links[link].to != vertex));
        stopping.dedup_by_key(|link| links[*link].segment);

        let is_pinned = self.is_pinned(vertex);
        let ends_of = |link: u32| self.segments[links[link].segment].ends;
        let has_reason = |link: u32| {
            let ends = ends_of(link);
            let crosses_here =
                |&other: &u32| other != link && crossing(ends, ends_of(other)) == Some(point);
            (is_pinned && orient(ends[0], ends[1], point) == 0.0)
                || stopping.iter().any(crosses_here)
        };
        let mut lifted: Vec<u32> = stopping.iter().copied().filter(|&l| !has_reason(l)).collect();
        let is_needed = is_pinned || lifted.len() < stopping.len();

        lifted.iter().for_each(|&link| self.network.merge_with_next(link));
        if !is_needed {
            passing.iter().for_each(|&link| self.network.lift(link));
            lifted.extend(passing);
            self.network.mesh.remove_vertex(vertex);
        }
        lifted.into_iter().for_each(|link| self.network.lay(link));
    }

    /// Rounded crossings can bend a chain off a point that is exactly on its segment. Gives a point
    /// just beyond each such edge of `triangle`, which holds `point`.
    pub fn beyond_strays(&self, triangle: u32, point: DVec2) -> impl Iterator<Item = DVec2> {
        let Network { mesh, links, .. } = &self.network;
        edges_of(triangle).into_iter().filter_map(move |edge| {
            let mut segments = mesh.links_on(edge).map(|link| self.segments[links[link].segment]);
            let [start, end] = segments.find(|segment| is_within(segment.ends, point))?.ends;
            let [a, b] = mesh.ends(edge);
            let step = STRAY * start.abs().max(end.abs()).max_element();
            let beyond = admit(point - (b - a).perp().normalize() * step)?;
            let is_astride = orient(a, b, point) > 0.0 && orient(a, b, beyond) < 0.0;
            (is_astride && (a - point).dot(b - point) < 0.0).then_some(beyond)
        })
    }

    /// Ends an edit, leaving the one mesh that these segments have.
    pub fn settle(&mut self) {
        self.network.settle(self.margin);
    }
}
