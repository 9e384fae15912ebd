//! Laying links in the mesh. A *link* is the stretch of a segment between two of its stops.
//!
//! A link is nearly always one edge. But stops are rounded, so links can cross where their
//! segments do not: a *knot*. No vertex is made there. Instead one link is bent through an end of
//! the other, which is within rounding of it.

use super::crossing::is_wide_angle;
use super::slots::Pool;
use super::tagged::TaggedMesh;
use crate::geometry::predicates::{lexicographic, orient};
use glam::DVec2;
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub from: u32,
    pub to: u32,
    /// The segment's link that goes on from `to`, or `NONE`.
    pub next: u32,
    pub segment: u32,
    pub constraint: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Network {
    pub mesh: TaggedMesh,
    pub links: Pool<Link>,
    bent: BTreeSet<u32>,
    /// The lowest and highest corner of what the current edit has touched.
    disturbed: [DVec2; 2],
    /// Scratch: stretches still to lay, as link, from and to.
    stretches: Vec<[u32; 3]>,
}

const NOWHERE: [DVec2; 2] = [DVec2::INFINITY, DVec2::NEG_INFINITY];

impl Network {
    pub fn new(mesh: TaggedMesh) -> Self {
        let (links, bent, stretches) = Default::default();
        Self { mesh, links, bent, disturbed: NOWHERE, stretches }
    }

    #[inline]
    pub fn disturb(&mut self, vertex: u32) {
        let ([low, high], point) = (self.disturbed, self.mesh.point(vertex));
        self.disturbed = [low.min(point), high.max(point)];
    }

    /// Tags a chain of edges from one end of `link` to the other.
    pub fn lay(&mut self, link: u32) {
        let Link { from, to, .. } = self.links[link];
        self.disturb(from);
        self.disturb(to);
        self.stretches.push([link, from, to]);
        while let Some([link, from, to]) = self.stretches.pop() {
            if let Some(edge) = self.mesh.edge_between(from, to) {
                self.mesh.tag(edge, link);
                continue;
            }
            let reached = self.mesh.trace(from, to);
            let mesh = &mut self.mesh;
            if let Some(&blocker) = mesh.corridor.iter().find(|&&edge| mesh.is_constrained(edge)) {
                self.bend([link, from, to], blocker);
                continue;
            }
            if reached != to {
                self.stretches.push([link, reached, to]);
            }
            if mesh.corridor.is_empty() {
                self.stretches.push([link, from, reached]);
            } else {
                let edge = mesh.open_corridor();
                mesh.tag(edge, link);
            }
        }
        self.mesh.legalize();
    }

    /// Resolves a stretch that crosses the constrained edge `blocker`.
    ///
    /// The two are the diagonals of a convex quad, which has a corner of 90° or more. Bending a
    /// diagonal through such a corner swaps it for two strictly shorter stretches between existing
    /// vertices. There are finitely many of those, so bending always ends.
    #[cold]
    fn bend(&mut self, [link, from, to]: [u32; 3], blocker: u32) {
        let topology = self.mesh.topology();
        let (right, left) = (topology.origin(blocker), topology.target(blocker));
        let detours = [[from, right, to], [from, left, to], [right, from, left], [right, to, left]];
        let (_, [start, corner, end]) = detours
            .into_iter()
            .filter_map(|detour| {
                let [a, corner, b] = detour.map(|vertex| self.mesh.point(vertex));
                let offset = orient(a, b, corner).abs() / a.distance(b);
                is_wide_angle(a, corner, b).then_some((offset, detour))
            })
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .expect("a quad's angles add up to 360°");
        let mut bending = vec![link];
        if start != from {
            self.stretches.push([link, from, to]);
            bending = self.mesh.links_on(blocker).collect();
            bending.iter().for_each(|&link| self.mesh.untag(blocker, link));
            bending.sort_by(|&a, &b| self.by_position(a, b));
        }
        for link in bending {
            self.bent.insert(link);
            self.stretches.extend([[link, corner, end], [link, start, corner]]);
        }
    }

    /// Takes `link` off every edge. The edges are left pending.
    pub fn lift(&mut self, link: u32) {
        let Link { from, to, .. } = self.links[link];
        self.disturb(from);
        self.disturb(to);
        let is_bent = self.bent.remove(&link);
        // A bent chain can touch itself, so every vertex on it is searched again on the way back.
        let (mut at, mut trail) = (from, Vec::new());
        while is_bent || at != to {
            let mesh = &self.mesh;
            let onward = mesh.topology().star(at).find(|&e| mesh.links_on(e).any(|l| l == link));
            if let Some(edge) = onward {
                trail.extend(is_bent.then_some(at));
                at = mesh.topology().target(edge);
                self.mesh.untag(edge, link);
            } else if let Some(before) = trail.pop() {
                at = before;
            } else {
                break;
            }
        }
    }

    /// Puts a stop at `point` in a laid link. Returns its vertex, where the link now ends.
    pub fn split(&mut self, link: u32, point: DVec2) -> u32 {
        let whole = self.links[link];
        let rest = self.links.add(whole);
        let in_place = (self.mesh.edge_between(whole.from, whole.to))
            .filter(|&edge| self.mesh.links_on(edge).eq([link]) && !self.bent.contains(&link))
            .and_then(|edge| self.mesh.try_split(edge, point, rest));
        let vertex = in_place.unwrap_or_else(|| {
            self.lift(link);
            self.mesh.vertex_at(point)
        });
        self.links[link] = Link { to: vertex, next: rest, ..whole };
        self.links[rest].from = vertex;
        if in_place.is_some() {
            [whole.from, vertex, whole.to].into_iter().for_each(|vertex| self.disturb(vertex));
        } else {
            self.lay(link);
            self.lay(rest);
        }
        vertex
    }

    /// Takes out the stop at the end of a laid link, and leaves the longer link lifted.
    pub fn merge_with_next(&mut self, link: u32) {
        let Link { from, next, .. } = self.links[link];
        self.lift(link);
        self.lift(next);
        self.links[link] = Link { from, ..self.links[next] };
        self.links.release(next);
    }

    /// The link that leads to `link`. It is seldom wanted, so it is searched for and not stored.
    pub fn link_before(&self, link: u32) -> u32 {
        let star = self.mesh.topology().star(self.links[link].from);
        star.flat_map(|edge| self.mesh.links_on(edge))
            .find(|&other| self.links[other].next == link)
            .expect("no stop lies before a segment's start")
    }

    /// Ends an edit. How a knot is bent depends on the order its links were laid in, so if the
    /// edit came within `margin` of one, the knots are laid again in order of position.
    pub fn settle(&mut self, margin: f64) {
        let [low, high] = self.disturbed;
        let is_disturbed = |&link: &u32| {
            let [a, b] = self.ends(link);
            a.min(b).cmple(high + margin).all() && a.max(b).cmpge(low - margin).all()
        };
        if self.bent.iter().any(is_disturbed) {
            self.retie_knots();
        }
        self.disturbed = NOWHERE;
        self.mesh.settle();
    }

    #[cold]
    fn retie_knots(&mut self) {
        let mut knotted: Vec<u32> = self.bent.iter().copied().collect();
        knotted.iter().for_each(|&link| self.lift(link));
        knotted.retain(|&link| {
            let is_blocked = !self.links_across(link).is_empty();
            if !is_blocked {
                self.lay(link);
            }
            is_blocked
        });
        for at in 0..knotted.len() {
            for blocker in self.links_across(knotted[at]) {
                self.lift(blocker);
                knotted.push(blocker);
            }
        }
        // These are now exactly the links that cross another when straight, whatever the history.
        knotted.sort_by(|&a, &b| self.by_position(a, b));
        knotted.into_iter().for_each(|link| self.lay(link));
    }

    /// The laid links that the straight line of `link` crosses.
    fn links_across(&mut self, link: u32) -> Vec<u32> {
        let Link { mut from, to, .. } = self.links[link];
        let mut across = Vec::new();
        while from != to {
            from = self.mesh.trace(from, to);
            across.extend(self.mesh.corridor.iter().flat_map(|&edge| self.mesh.links_on(edge)));
        }
        across.sort_unstable();
        across.dedup();
        across
    }

    fn ends(&self, link: u32) -> [DVec2; 2] {
        [self.links[link].from, self.links[link].to].map(|vertex| self.mesh.point(vertex))
    }

    fn by_position(&self, first: u32, second: u32) -> Ordering {
        let ([a, b], [c, d]) = (self.ends(first), self.ends(second));
        let by_constraint = self.links[first].constraint.cmp(&self.links[second].constraint);
        lexicographic(a, c).then(lexicographic(b, d)).then(by_constraint)
    }
}
