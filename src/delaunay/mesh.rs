//! Positions on a topology: the state that every algorithm in the crate shares.

use super::duplicates::Duplicates;
use super::positions::Positions;
use super::topology::{GHOST, NONE, Topology};
use crate::files::pod;
use crate::geometry::predicates::{in_circle, lexicographic, orient};
use glam::DVec2;
use serde::{Deserialize, Deserializer, Serialize};
use std::ops::Deref;

/// A triangulation with bare `u32` vertices. A vertex is in one of four states: *linked* into
/// `topology`, on the collinear `chain`, *hidden* in `duplicates`, or *absent*. In the first three
/// it is *present*.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(bound(serialize = "P: Deref<Target = [DVec2]>", deserialize = "P: From<Vec<DVec2>>"))]
pub(crate) struct Mesh<P = Vec<DVec2>> {
    #[serde(serialize_with = "pod::serialize", deserialize_with = "read_points")]
    pub points: P,
    pub topology: Topology,
    /// While all points are collinear there are no triangles, only this lexicographic list.
    pub chain: Vec<u32>,
    pub duplicates: Duplicates,
    /// Scratch: half-edges whose certificates are still to be tested.
    #[serde(skip)]
    pub(super) pending: Vec<u32>,
}

fn read_points<'de, P: From<Vec<DVec2>>, D: Deserializer<'de>>(from: D) -> Result<P, D::Error> {
    pod::deserialize::<DVec2, D>(from).map(P::from)
}

impl Default for Mesh {
    fn default() -> Self {
        let (points, topology, chain, duplicates, pending) = Default::default();
        Self { points, topology, chain, duplicates, pending }
    }
}

impl<P: Positions> Mesh<P> {
    #[inline(always)]
    pub fn point(&self, vertex: u32) -> DVec2 {
        self.points.at(vertex)
    }

    /// Whether a finite triangle is clockwise or flat.
    #[inline]
    pub fn is_inverted(&self, [a, b, c]: [u32; 3]) -> bool {
        orient(self.point(a), self.point(b), self.point(c)) <= 0.0
    }

    /// Whether `edge` fails its certificate: the empty circle for a finite edge, and a convex
    /// hull corner for an edge to the ghost.
    #[inline(always)]
    pub fn is_illegal(&self, edge: u32) -> bool {
        let topology = &self.topology;
        let (a, b, c) = (topology.origin(edge), topology.target(edge), topology.apex(edge));
        let d = topology.apex(topology.twin(edge));
        if a.max(b).max(c).max(d) != GHOST {
            in_circle(self.point(a), self.point(b), self.point(c), self.point(d))
        } else if a == GHOST {
            !self.is_inverted([d, b, c])
        } else {
            b == GHOST && !self.is_inverted([c, a, d])
        }
    }

    /// Whether the hull turns one way only, and once around.
    ///
    /// With no triangle inverted, this proves that the triangles cover the hull exactly once.
    pub fn hull_is_convex(&self) -> bool {
        self.check_hull(|_| {})
    }

    /// Like [`hull_is_convex`](Self::hull_is_convex). For each corner that turns the wrong way, it
    /// also calls `on_dent` with the half-edge from the ghost to that corner.
    #[inline]
    pub fn check_hull(&self, mut on_dent: impl FnMut(u32)) -> bool {
        let (topology, first) = (&self.topology, self.topology.spoke(GHOST));
        if first == NONE {
            return false;
        }
        let ascends = |a: DVec2, b: DVec2| (a.x < b.x) | ((a.x == b.x) & (a.y < b.y));
        let mut before = self.point(topology.apex(topology.twin(first)));
        let mut corner = self.point(topology.target(first));
        let (mut reversals, mut is_convex) = (0, true);
        for edge in topology.star(GHOST) {
            let after = self.point(topology.apex(edge));
            let reverses = ascends(before, corner) != ascends(corner, after);
            let turn = orient(before, corner, after);
            if turn > 0.0 {
                on_dent(edge);
            }
            is_convex &= (turn < 0.0) | ((turn == 0.0) & !reverses);
            reversals += u32::from(reverses);
            (before, corner) = (corner, after);
        }
        is_convex && reversals == 2
    }
}

impl Mesh {
    /// The neighbours of `vertex`, counter-clockwise, with `GHOST` wherever the outside comes
    /// between two of them. A hidden or absent vertex has none.
    #[inline]
    pub fn ring(&self, vertex: u32, ring: &mut Vec<u32>) {
        ring.clear();
        if !self.topology.is_empty() {
            ring.extend(self.topology.star(vertex).map(|edge| self.topology.target(edge)));
        } else if let Ok(at) = self.search_chain(self.point(vertex))
            && self.chain[at] == vertex
        {
            let sides = [at.wrapping_sub(1), at + 1].map(|side| self.chain.get(side));
            ring.extend(sides.into_iter().flatten().flat_map(|&side| [side, GHOST]));
        }
    }

    /// The index of `point` in the chain, or else where it would be inserted.
    pub(super) fn search_chain(&self, point: DVec2) -> Result<usize, usize> {
        self.chain.binary_search_by(|&vertex| lexicographic(self.point(vertex), point))
    }

    /// Every finite edge once, the lower vertex first.
    pub fn edges(&self) -> impl Iterator<Item = [u32; 2]> + '_ {
        let sides =
            self.topology.triangles().iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        let chained =
            self.chain.windows(2).map(|pair| [pair[0].min(pair[1]), pair[0].max(pair[1])]);
        sides.filter(|&[from, to]| from < to && to != GHOST).chain(chained)
    }

    /// The vertices on the hull, clockwise.
    pub fn hull(&self) -> impl Iterator<Item = u32> + '_ {
        self.topology.star(GHOST).map(|edge| self.topology.target(edge))
    }

    /// Every vertex that is linked, on the chain or hidden.
    pub fn present_vertices(&self) -> Vec<u32> {
        let linked = (0..self.points.len() as u32).filter(|&v| self.topology.spoke(v) != NONE);
        let hidden = self.duplicates.iter().map(|(duplicate, _)| duplicate);
        linked.chain(self.chain.iter().copied()).chain(hidden).collect()
    }

    /// Keeps only the vertices in `order`, so that `order[i]` becomes vertex `i`. It must list
    /// every present vertex, and `GHOST` makes an absent one. `new_name` maps each old index to its
    /// new one.
    pub fn reorder(&mut self, order: &[u32], new_name: &[u32]) {
        let point = |&old: &u32| self.points.get(old as usize).copied().unwrap_or_default();
        self.points = order.iter().map(point).collect();
        self.rename_vertices(new_name);
    }

    /// Makes room for one more vertex, absent for now.
    pub fn push_point(&mut self, point: DVec2) -> u32 {
        self.points.push(point);
        self.topology.push_vertex();
        self.points.len() as u32 - 1
    }

    /// Renames the vertices everywhere but in `points`, which already has the new order.
    pub(super) fn rename_vertices(&mut self, new_name: &[u32]) {
        self.topology.rename_vertices(new_name, self.points.len());
        for vertex in &mut self.chain {
            *vertex = new_name[*vertex as usize];
        }
        for (duplicate, host) in std::mem::take(&mut self.duplicates).iter() {
            self.duplicates.hide(new_name[duplicate as usize], new_name[host as usize]);
        }
    }
}
