//! Bulk construction: incremental insertion in a biased randomised order.

use super::mesh::Mesh;
use crate::geometry::predicates::{lexicographic, orient};
use crate::geometry::{hilbert, mix_bits};
use glam::DVec2;

/// Up to this many points are inserted as they come: sorting would save little, and allocate.
const UNSORTED_LIMIT: usize = 128;
/// Each round of insertion has about 2³ times the points of the one before.
const ROUND_BITS: u32 = 3;

impl Mesh {
    /// The Delaunay triangulation of all of `points`, which must be in the predicates' range.
    pub fn of(points: Vec<DVec2>) -> Self {
        let mut mesh = Self { points, ..Self::default() };
        mesh.build_all();
        mesh
    }

    /// Triangulates `vertices` afresh, reordering the slice. Every other vertex becomes absent.
    pub fn build(&mut self, vertices: &mut [u32]) {
        // Work on a copy of the points in insertion order, so that memory is read in sequence.
        if vertices.len() > UNSORTED_LIMIT {
            self.order_for_insertion(vertices);
        }
        let ordered = vertices.iter().map(|&vertex| self.point(vertex)).collect();
        let points = std::mem::replace(&mut self.points, ordered);
        self.build_in_order();
        self.points = points;
        self.rename_vertices(vertices);
    }

    /// Triangulates all of `points`.
    pub fn build_all(&mut self) {
        if self.points.len() > UNSORTED_LIMIT {
            self.build(&mut (0..self.points.len() as u32).collect::<Vec<_>>());
        } else {
            self.build_in_order();
        }
    }

    /// Sparse random rounds first keep the flips per point constant on any input; the Hilbert
    /// order within a round keeps the walks short.
    fn order_for_insertion(&self, vertices: &mut [u32]) {
        hilbert::sort(vertices, |vertex| self.point(vertex));
        let last_round = (vertices.len() / 8).ilog2() / ROUND_BITS;
        let mut rounds = vec![Vec::new(); last_round as usize + 1];
        for (rank, &vertex) in (1u64..).zip(vertices.iter()) {
            let rarity = (mix_bits(rank).leading_zeros() / ROUND_BITS).min(last_round);
            rounds[(last_round - rarity) as usize].push(vertex);
        }
        // Every other round runs backwards, to start where the one before ended.
        rounds.iter_mut().skip(1).step_by(2).for_each(|round| round.reverse());
        for (slot, vertex) in vertices.iter_mut().zip(rounds.into_iter().flatten()) {
            *slot = vertex;
        }
    }

    fn build_in_order(&mut self) {
        self.topology.reset(self.points.len());
        self.chain.clear();
        self.duplicates = Default::default();
        let Some(seed) = self.first_triangle() else {
            return self.build_chain();
        };
        self.topology.seed(seed);
        let mut recent = 0;
        for vertex in (0..self.points.len() as u32).filter(|vertex| !seed.contains(vertex)) {
            recent = self.link(vertex, recent);
        }
    }

    fn first_triangle(&self) -> Option<[u32; 3]> {
        let &a = self.points.first()?;
        let (second, &b) = (0..).zip(&self.points).find(|&(_, &b)| b != a)?;
        let (third, &c) = (0..).zip(&self.points).find(|&(_, &c)| orient(a, b, c) != 0.0)?;
        Some(if orient(a, b, c) > 0.0 { [0, second, third] } else { [0, third, second] })
    }

    fn build_chain(&mut self) {
        let Self { points, chain, duplicates, .. } = self;
        chain.extend(0..points.len() as u32);
        chain.sort_by(|&a, &b| lexicographic(points[a as usize], points[b as usize]));
        chain.dedup_by(|&mut vertex, &mut host| {
            let same = points[vertex as usize] == points[host as usize];
            if same {
                duplicates.hide(vertex, host);
            }
            same
        });
    }
}
