//! Connectivity alone: a flat half-edge mesh that never sees a position.
//!
//! Triangle `t` owns half-edges `3t`, `3t + 1` and `3t + 2`, counter-clockwise. Every hull edge
//! also borders a *ghost* triangle whose third corner is the vertex at infinity, so the mesh is a
//! closed sphere: every half-edge has a twin and every star is a full turn.
//!
//! A vertex's *star* is the half-edges that leave it, each of which is a *spoke*. Its *ring* is the
//! neighbours that they lead to.
//!
//! Triangles keep their index while they live, so per-edge data (rest lengths, constraints, events)
//! can sit in parallel arrays.

mod renumber;
mod shared;

pub(crate) use shared::SharedTopology;

use crate::files::pod;
use crate::geometry::simd::prefetch;
use serde::{Deserialize, Serialize};

/// The vertex at infinity.
pub(crate) const GHOST: u32 = u32::MAX;
/// No half-edge.
pub(crate) const NONE: u32 = u32::MAX;

#[inline(always)]
pub(crate) fn next(edge: u32) -> u32 {
    if edge % 3 == 2 { edge - 2 } else { edge + 1 }
}

#[inline(always)]
pub(crate) fn prev(edge: u32) -> u32 {
    if edge.is_multiple_of(3) { edge + 2 } else { edge - 1 }
}

#[inline(always)]
pub(crate) fn edges_of(triangle: u32) -> [u32; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Topology {
    /// The vertex each half-edge leaves. A free triangle has `GHOST` at all three corners.
    #[serde(with = "pod")]
    origins: Vec<u32>,
    #[serde(with = "pod")]
    twins: Vec<u32>,
    /// A half-edge leaving each vertex, or `NONE`. The ghost's comes first.
    #[serde(with = "pod")]
    spokes: Vec<u32>,
    #[serde(with = "pod")]
    free_triangles: Vec<u32>,
}

impl Topology {
    /// Drops every triangle and makes room for `vertex_count` unlinked vertices.
    pub fn reset(&mut self, vertex_count: usize) {
        self.origins.clear();
        self.twins.clear();
        self.free_triangles.clear();
        self.spokes.clear();
        self.spokes.resize(vertex_count + 1, NONE);
        self.origins.reserve(6 * vertex_count);
        self.twins.reserve(6 * vertex_count);
    }

    /// Starts loading the twins of `count` triangles from `first`, and the corners of as many
    /// after.
    #[inline(always)]
    pub fn prefetch_from(&self, first: usize, count: usize) {
        let [start, middle, end] = [0, 1, 2].map(|runs| 3 * (first + runs * count));
        prefetch(self.twins.get(start..middle).unwrap_or_default());
        prefetch(self.origins.get(middle..end).unwrap_or_default());
    }

    pub fn push_vertex(&mut self) {
        self.spokes.push(NONE);
    }

    pub fn is_empty(&self) -> bool {
        self.origins.is_empty()
    }

    /// Whether every index is in range, so that the validator can be run on a mesh from a file.
    pub fn is_well_formed(&self, vertex_count: usize) -> bool {
        let edge_count = self.origins.len();
        let is_free = |triangle: u32| self.triangles().get(triangle as usize) == Some(&[GHOST; 3]);
        let mut free = self.free_triangles.clone();
        free.sort_unstable();
        edge_count.is_multiple_of(3)
            && self.twins.len() == edge_count
            && self.spokes.len() == vertex_count + 1
            && self
                .origins
                .iter()
                .all(|&vertex| vertex == GHOST || (vertex as usize) < vertex_count)
            && self.twins.iter().all(|&edge| (edge as usize) < edge_count)
            && self
                .spokes
                .iter()
                .all(|&edge| edge == NONE || ((edge as usize) < edge_count && !is_free(edge / 3)))
            && free.into_iter().eq((0..edge_count as u32 / 3).filter(|&triangle| is_free(triangle)))
    }

    /// The corners of every triangle slot, ghost and free ones included.
    #[inline(always)]
    pub fn triangles(&self) -> &[[u32; 3]] {
        self.origins.as_chunks().0
    }

    /// The triangles with three finite corners, and their indices.
    pub fn finite_triangles(&self) -> impl Iterator<Item = (u32, [u32; 3])> + '_ {
        (0..).zip(self.triangles().iter().copied()).filter(|(_, corners)| !corners.contains(&GHOST))
    }

    #[inline(always)]
    pub fn origin(&self, edge: u32) -> u32 {
        self.origins[edge as usize]
    }

    #[inline(always)]
    pub fn target(&self, edge: u32) -> u32 {
        self.origin(next(edge))
    }

    /// The corner facing `edge` in its own triangle.
    #[inline(always)]
    pub fn apex(&self, edge: u32) -> u32 {
        self.origin(prev(edge))
    }

    #[inline(always)]
    pub fn twin(&self, edge: u32) -> u32 {
        self.twins[edge as usize]
    }

    /// A half-edge leaving `vertex`, which may be the ghost, or `NONE` if it is unlinked.
    #[inline(always)]
    pub fn spoke(&self, vertex: u32) -> u32 {
        self.spokes[vertex.wrapping_add(1) as usize]
    }

    #[inline(always)]
    pub fn set_spoke(&mut self, vertex: u32, edge: u32) {
        self.spokes[vertex.wrapping_add(1) as usize] = edge;
    }

    /// The half-edges leaving `vertex`, counter-clockwise.
    #[inline(always)]
    pub fn star(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        let first = self.spoke(vertex);
        let mut upcoming = first;
        std::iter::from_fn(move || {
            let edge = upcoming;
            (edge != NONE).then(|| {
                let turned = self.twin(prev(edge));
                upcoming = if turned == first { NONE } else { turned };
                edge
            })
        })
    }

    /// The vertices joined to `vertex`, the ghost included, counter-clockwise.
    #[inline(always)]
    pub fn neighbours(&self, vertex: u32) -> impl Iterator<Item = u32> + '_ {
        self.star(vertex).map(|edge| self.target(edge))
    }

    #[inline(always)]
    pub fn is_linked(&self, vertex: u32) -> bool {
        self.spoke(vertex) != NONE
    }

    #[inline(always)]
    pub fn is_free(&self, triangle: u32) -> bool {
        self.triangles()[triangle as usize] == [GHOST; 3]
    }

    #[inline(always)]
    pub fn join(&mut self, edge: u32, twin: u32) {
        self.twins[edge as usize] = twin;
        self.twins[twin as usize] = edge;
    }

    /// Adds a triangle whose half-edges are still to be joined, and returns the first of them.
    #[inline]
    pub fn add_triangle(&mut self, corners: [u32; 3]) -> u32 {
        let first = if let Some(triangle) = self.free_triangles.pop() {
            self.origins[3 * triangle as usize..][..3].copy_from_slice(&corners);
            3 * triangle
        } else {
            self.origins.extend_from_slice(&corners);
            self.twins.extend_from_slice(&[NONE; 3]);
            self.origins.len() as u32 - 3
        };
        for (edge, corner) in (first..).zip(corners) {
            self.set_spoke(corner, edge);
        }
        first
    }

    pub fn free_triangle(&mut self, triangle: u32) {
        self.origins[3 * triangle as usize..][..3].fill(GHOST);
        self.free_triangles.push(triangle);
    }

    /// Makes the first triangle and the three ghost triangles around it.
    pub fn seed(&mut self, [a, b, c]: [u32; 3]) {
        let inside = self.add_triangle([a, b, c]);
        let outside = self.add_triangle([b, a, c]);
        for (edge, twin) in [(0, 0), (1, 2), (2, 1)] {
            self.join(inside + edge, outside + twin);
        }
        self.split_triangle(outside, GHOST);
    }

    /// Joins `vertex` to the corners of `edge`'s triangle, and returns the half-edges facing it.
    /// `edge` is the first of those and keeps its index.
    #[inline]
    pub fn split_triangle(&mut self, edge: u32, vertex: u32) -> [u32; 3] {
        let (bc, ca) = (next(edge), prev(edge));
        let (a, b, c) = (self.origin(edge), self.origin(bc), self.origin(ca));
        let (beyond_bc, beyond_ca) = (self.twin(bc), self.twin(ca));
        self.origins[ca as usize] = vertex;
        let second = self.add_triangle([b, c, vertex]);
        let third = self.add_triangle([c, a, vertex]);
        self.join(second, beyond_bc);
        self.join(third, beyond_ca);
        self.join(bc, second + 2);
        self.join(second + 1, third + 2);
        self.join(third + 1, ca);
        [edge, second, third]
    }

    /// Unlinks a vertex with three edges, leaving one triangle in the place of its three.
    pub fn unsplit_triangle(&mut self, vertex: u32) {
        let first = self.spoke(vertex);
        let second = self.twin(prev(first));
        let spokes = [first, second, self.twin(prev(second))];
        let corners = spokes.map(|spoke| self.target(spoke));
        let beyond = spokes.map(|spoke| self.twin(next(spoke)));
        spokes.into_iter().for_each(|spoke| self.free_triangle(spoke / 3));
        for (edge, twin) in (self.add_triangle(corners)..).zip(beyond) {
            self.join(edge, twin);
        }
        self.set_spoke(vertex, NONE);
    }

    /// Swaps the diagonal of the quad around `edge`.
    ///
    /// ```text
    ///       c                c
    ///     /   \            / | \      `edge` ends as d→b and its twin as c→a,
    ///    a --→ b    ⇒     a  |  b     each still in its own triangle;
    ///     \   /            \ | /      b→c and a→d keep their indices.
    ///       d                d
    /// ```
    #[inline]
    pub fn flip(&mut self, edge: u32) {
        let twin = self.twin(edge);
        let (ca, db) = (prev(edge), prev(twin));
        let (a, b) = (self.origin(edge), self.origin(twin));
        let (c, d) = (self.origin(ca), self.origin(db));
        let (beyond_ca, beyond_db) = (self.twin(ca), self.twin(db));
        self.origins[edge as usize] = d;
        self.origins[twin as usize] = c;
        self.join(edge, beyond_db);
        self.join(twin, beyond_ca);
        self.join(ca, db);
        self.set_spoke(a, next(twin));
        self.set_spoke(b, next(edge));
    }

    /// Gives the edges of `vertex` to the unlinked `successor`.
    pub fn replace_vertex(&mut self, vertex: u32, successor: u32) {
        let mut edge = self.spoke(vertex);
        self.set_spoke(successor, edge);
        self.set_spoke(vertex, NONE);
        while self.origin(edge) == vertex {
            self.origins[edge as usize] = successor;
            edge = self.twin(prev(edge));
        }
    }
}
