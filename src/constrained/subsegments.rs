//! Embedding subsegments in the mesh as constrained edges. A *subsegment* is the part of a segment
//! between two consecutive stops.
//!
//! A subsegment is nearly always one edge. But stops are rounded, so subsegments can cross where
//! their segments do not. No vertex is made at such a *false crossing*. Instead one subsegment is
//! bent through an end of the other, which is within rounding of it.

use super::crossing::is_wide_angle;
use super::slots::Pool;
use super::tagged::TaggedMesh;
use crate::geometry::predicates::{lexicographic, orient};
use glam::DVec2;
use std::cmp::Ordering;
use std::collections::BTreeSet;

#[derive(Clone, Copy, Debug)]
pub(super) struct Subsegment {
    pub from: u32,
    pub to: u32,
    /// The segment's subsegment that goes on from `to`, or `NONE`.
    pub next: u32,
    pub segment: u32,
    pub constraint: u32,
}

/// The mesh, and the subsegments that are embedded in it.
#[derive(Clone, Debug)]
pub(super) struct Embedding {
    pub mesh: TaggedMesh,
    pub subsegments: Pool<Subsegment>,
    /// The subsegments that were bent round a false crossing.
    bent: BTreeSet<u32>,
    /// The lowest and highest corner of what the current edit has touched.
    dirty_box: [DVec2; 2],
    /// Scratch: straight stretches still to embed, each as its subsegment and two end vertices.
    stretches: Vec<[u32; 3]>,
}

const EMPTY_BOX: [DVec2; 2] = [DVec2::INFINITY, DVec2::NEG_INFINITY];

impl Embedding {
    pub fn new(mesh: TaggedMesh) -> Self {
        let (subsegments, bent, stretches) = Default::default();
        Self { mesh, subsegments, bent, dirty_box: EMPTY_BOX, stretches }
    }

    #[inline]
    pub fn mark_dirty(&mut self, vertex: u32) {
        let ([low, high], point) = (self.dirty_box, self.mesh.point(vertex));
        self.dirty_box = [low.min(point), high.max(point)];
    }

    /// Tags a chain of edges from one end of `subsegment` to the other.
    pub fn embed(&mut self, subsegment: u32) {
        let Subsegment { from, to, .. } = self.subsegments[subsegment];
        self.mark_dirty(from);
        self.mark_dirty(to);
        self.stretches.push([subsegment, from, to]);
        while let Some([subsegment, from, to]) = self.stretches.pop() {
            if let Some(edge) = self.mesh.edge_between(from, to) {
                self.mesh.tag(edge, subsegment);
                continue;
            }
            let reached = self.mesh.trace(from, to);
            let mesh = &mut self.mesh;
            if let Some(&blocker) = mesh.corridor.iter().find(|&&edge| mesh.is_constrained(edge)) {
                self.bend([subsegment, from, to], blocker);
                continue;
            }
            if reached != to {
                self.stretches.push([subsegment, reached, to]);
            }
            if mesh.corridor.is_empty() {
                self.stretches.push([subsegment, from, reached]);
            } else {
                let edge = mesh.open_corridor();
                mesh.tag(edge, subsegment);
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
    fn bend(&mut self, [subsegment, from, to]: [u32; 3], blocker: u32) {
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
        let mut bending = vec![subsegment];
        if start != from {
            self.stretches.push([subsegment, from, to]);
            bending = self.mesh.subsegments_on(blocker).collect();
            bending.iter().for_each(|&subsegment| self.mesh.untag(blocker, subsegment));
            bending.sort_by(|&a, &b| self.by_position(a, b));
        }
        for subsegment in bending {
            self.bent.insert(subsegment);
            self.stretches.extend([[subsegment, corner, end], [subsegment, start, corner]]);
        }
    }

    /// Takes `subsegment` off every edge. The edges are left pending.
    pub fn unembed(&mut self, subsegment: u32) {
        let Subsegment { from, to, .. } = self.subsegments[subsegment];
        self.mark_dirty(from);
        self.mark_dirty(to);
        let is_bent = self.bent.remove(&subsegment);
        // A bent chain can touch itself, so every vertex on it is searched again on the way back.
        let (mut at, mut trail) = (from, Vec::new());
        while is_bent || at != to {
            let mesh = &self.mesh;
            let onward =
                mesh.topology().star(at).find(|&e| mesh.subsegments_on(e).any(|l| l == subsegment));
            if let Some(edge) = onward {
                trail.extend(is_bent.then_some(at));
                at = mesh.topology().target(edge);
                self.mesh.untag(edge, subsegment);
            } else if let Some(before) = trail.pop() {
                at = before;
            } else {
                break;
            }
        }
    }

    /// Puts a stop at `point` in an embedded subsegment. Returns its vertex, where the subsegment
    /// now ends.
    pub fn split(&mut self, subsegment: u32, point: DVec2) -> u32 {
        let whole = self.subsegments[subsegment];
        let rest = self.subsegments.add(whole);
        let in_place = (self.mesh.edge_between(whole.from, whole.to))
            .filter(|&edge| {
                self.mesh.subsegments_on(edge).eq([subsegment]) && !self.bent.contains(&subsegment)
            })
            .and_then(|edge| self.mesh.try_split(edge, point, rest));
        let vertex = in_place.unwrap_or_else(|| {
            self.unembed(subsegment);
            self.mesh.vertex_at(point)
        });
        self.subsegments[subsegment] = Subsegment { to: vertex, next: rest, ..whole };
        self.subsegments[rest].from = vertex;
        if in_place.is_some() {
            [whole.from, vertex, whole.to].into_iter().for_each(|vertex| self.mark_dirty(vertex));
        } else {
            self.embed(subsegment);
            self.embed(rest);
        }
        vertex
    }

    /// Joins an embedded subsegment to the next, dropping the stop between them. The caller must
    /// embed the result.
    pub fn merge_with_next(&mut self, subsegment: u32) {
        let Subsegment { from, next, .. } = self.subsegments[subsegment];
        self.unembed(subsegment);
        self.unembed(next);
        self.subsegments[subsegment] = Subsegment { from, ..self.subsegments[next] };
        self.subsegments.release(next);
    }

    /// The subsegment that leads to `subsegment`. It is seldom wanted, so it is searched for and
    /// not stored.
    pub fn subsegment_before(&self, subsegment: u32) -> u32 {
        let star = self.mesh.topology().star(self.subsegments[subsegment].from);
        star.flat_map(|edge| self.mesh.subsegments_on(edge))
            .find(|&other| self.subsegments[other].next == subsegment)
            .expect("no stop lies before a segment's start")
    }

    /// Ends an edit. How a false crossing is bent depends on the order in which its subsegments
    /// were embedded. So if the edit came within `margin` of one, they are all embedded again in
    /// order of position.
    pub fn finish_edit(&mut self, margin: f64) {
        let [low, high] = self.dirty_box;
        let is_dirty = |&subsegment: &u32| {
            let [a, b] = self.ends(subsegment);
            a.min(b).cmple(high + margin).all() && a.max(b).cmpge(low - margin).all()
        };
        if self.bent.iter().any(is_dirty) {
            self.bend_again_in_order();
        }
        self.dirty_box = EMPTY_BOX;
        self.mesh.finish_edit();
    }

    #[cold]
    fn bend_again_in_order(&mut self) {
        let mut crossed: Vec<u32> = self.bent.iter().copied().collect();
        crossed.iter().for_each(|&subsegment| self.unembed(subsegment));
        crossed.retain(|&subsegment| {
            let is_blocked = !self.subsegments_across(subsegment).is_empty();
            if !is_blocked {
                self.embed(subsegment);
            }
            is_blocked
        });
        for at in 0..crossed.len() {
            for blocker in self.subsegments_across(crossed[at]) {
                self.unembed(blocker);
                crossed.push(blocker);
            }
        }
        // These are now exactly the subsegments that cross another when straight, whatever the
        // history.
        crossed.sort_by(|&a, &b| self.by_position(a, b));
        crossed.into_iter().for_each(|subsegment| self.embed(subsegment));
    }

    /// The embedded subsegments that the straight line of `subsegment` crosses.
    fn subsegments_across(&mut self, subsegment: u32) -> Vec<u32> {
        let Subsegment { mut from, to, .. } = self.subsegments[subsegment];
        let mut across = Vec::new();
        while from != to {
            from = self.mesh.trace(from, to);
            across
                .extend(self.mesh.corridor.iter().flat_map(|&edge| self.mesh.subsegments_on(edge)));
        }
        across.sort_unstable();
        across.dedup();
        across
    }

    fn ends(&self, subsegment: u32) -> [DVec2; 2] {
        [self.subsegments[subsegment].from, self.subsegments[subsegment].to]
            .map(|vertex| self.mesh.point(vertex))
    }

    fn by_position(&self, first: u32, second: u32) -> Ordering {
        let ([a, b], [c, d]) = (self.ends(first), self.ends(second));
        let by_constraint =
            self.subsegments[first].constraint.cmp(&self.subsegments[second].constraint);
        lexicographic(a, c).then(lexicographic(b, d)).then(by_constraint)
    }
}
