//! Cuts the triangles that hold more than one material, along smooth curves.
//!
//! Each edge between two labels has a bead, and each such triangle joins two of those. Where three
//! labels meet, the curves end and are joined to the triangle's middle.

use super::cover::Cover;
use super::curve::{Bead, Smoother, trace};
use super::draft::{Draft, find_split, is_seen_from};
use crate::delaunay::topology::NONE;
use glam::Vec2;
use std::collections::HashMap;

/// A bead keeps this share of its edge from either end.
const MARGIN: f32 = 0.08;
/// More than the outline's, as these beads are half as far apart.
const PASSES: usize = 10;
/// The steps of the lattice that a solid was cut from never wear off, so it needs more.
const SOLID_PASSES: usize = 30;

/// An edge from a vertex with a lower label, on the curve's left, to one with a higher.
#[derive(Clone, Copy, Debug)]
struct Crossing {
    ends: [u32; 2],
    /// The bead's vertex on each side, or `NONE` until its curve is traced.
    vertices: [u32; 2],
    next: u32,
    has_previous: bool,
}

#[derive(Debug, Default)]
pub(super) struct Seams {
    crossings: Vec<Crossing>,
    by_ends: HashMap<[u32; 2], u32>,
    /// The triangles with three labels.
    junctions: Vec<[u32; 3]>,
    /// The crossings of one curve.
    curve: Vec<u32>,
    beads: Vec<Bead>,
    points: Vec<Vec2>,
    chains: [Vec<u32>; 2],
    smoother: Smoother,
}

impl Seams {
    pub fn cut(&mut self, cover: &Cover, tolerance: f32, draft: &mut Draft) {
        self.crossings.clear();
        self.by_ends.clear();
        self.junctions.clear();
        let Draft { vertices, triangles, .. } = draft;
        triangles.retain(|&corners| {
            let labels = corners.map(|at| cover.sites[vertices[at as usize].slot as usize].label);
            let is_plain = labels[0] == labels[1] && labels[1] == labels[2];
            if !is_plain {
                self.add_triangle(corners, labels);
            }
            is_plain
        });
        if self.crossings.is_empty() {
            return;
        }
        // Open curves go first, from their starts. What is left is loops.
        for is_loop in [false, true] {
            for first in 0..self.crossings.len() {
                let Crossing { vertices, has_previous, .. } = self.crossings[first];
                if vertices[0] == NONE && has_previous == is_loop {
                    self.add_curve(cover, first as u32, is_loop, tolerance, draft);
                }
            }
        }
        self.junctions.iter().for_each(|&corners| self.add_junction(corners, draft));
        for at in 0..draft.outline.len() {
            let [from, to] = draft.outline[at];
            let label = |at: u32| cover.sites[draft.vertices[at as usize].slot as usize].label;
            if label(from) != label(to)
                && let Some([near, far]) = self.vertices_on(from, to)
            {
                draft.outline[at] = [from, near];
                draft.outline.push([far, to]);
            }
        }
    }

    fn add_triangle(&mut self, corners: [u32; 3], labels: [u32; 3]) {
        // Going round a triangle, a curve comes in where the label rises and leaves where it falls.
        let (mut entry, mut exit, mut count) = (NONE, NONE, 0);
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            if labels[from] < labels[to] {
                (entry, count) = (self.crossing([corners[from], corners[to]]), count + 1);
            } else if labels[from] > labels[to] {
                (exit, count) = (self.crossing([corners[to], corners[from]]), count + 1);
            }
        }
        if count == 3 {
            self.junctions.push(corners);
        } else {
            self.crossings[entry as usize].next = exit;
            self.crossings[exit as usize].has_previous = true;
        }
    }

    fn crossing(&mut self, ends: [u32; 2]) -> u32 {
        *self.by_ends.entry(ends).or_insert_with(|| {
            let crossing = Crossing { ends, vertices: [NONE; 2], next: NONE, has_previous: false };
            self.crossings.push(crossing);
            self.crossings.len() as u32 - 1
        })
    }

    /// The vertices of the bead on an edge: that on the side of `from`, then the other.
    fn vertices_on(&self, from: u32, to: u32) -> Option<[u32; 2]> {
        let find = |ends| self.by_ends.get(&ends).map(|&at| self.crossings[at as usize].vertices);
        find([from, to]).or_else(|| find([to, from]).map(|[far, near]| [near, far]))
    }

    fn add_curve(
        &mut self,
        cover: &Cover,
        first: u32,
        is_loop: bool,
        tolerance: f32,
        draft: &mut Draft,
    ) {
        self.curve.clear();
        self.beads.clear();
        // Solids have the highest labels, so one on the left faces another.
        let is_solid =
            |vertex: u32| cover.sites[draft.vertices[vertex as usize].slot as usize].is_solid();
        let (sides, mut at) = (self.crossings[first as usize].ends.map(is_solid), first);
        while let Some(crossing) = self.crossings.get_mut(at as usize)
            && crossing.vertices[0] == NONE
        {
            let [origin, end] = crossing.ends.map(|end| draft.position(end));
            let (direction, length) = (end - origin).normalize_and_length();
            let [least, reach, most] = [MARGIN, 0.5, 1.0 - MARGIN].map(|share| share * length);
            // A crack stays jagged.
            let is_pinned = crossing.next == NONE || !crossing.has_previous || sides[0];
            self.beads.push(Bead {
                origin,
                direction,
                reach,
                least,
                most,
                is_pinned,
                is_held: false,
            });
            self.curve.push(at);
            crossing.vertices = crossing.ends.map(|end| draft.add(end, origin));
            at = crossing.next;
        }
        self.smoother.smooth(&mut self.beads, if sides[1] { SOLID_PASSES } else { PASSES });
        for (bead, &at) in self.beads.iter().zip(&self.curve) {
            for (vertex, is_solid) in self.crossings[at as usize].vertices.into_iter().zip(sides) {
                let vertex = &mut draft.vertices[vertex as usize];
                vertex.position = bead.position();
                vertex.depth = if is_solid { 0.0 } else { vertex.depth };
            }
        }
        for at in 0..self.curve.len() - usize::from(!is_loop) {
            trace(&self.beads, at, tolerance, &mut self.points);
            let sides = [at, (at + 1) % self.curve.len()];
            self.fill(sides.map(|side| self.crossings[self.curve[side] as usize]), draft);
        }
    }

    /// Fills the triangle between two crossings, on both sides of the points.
    fn fill(&mut self, [entry, exit]: [Crossing; 2], draft: &mut Draft) {
        // One side has a single corner. Each side's chain must run counter-clockwise round it.
        let tip = usize::from(entry.ends[1] == exit.ends[1]);
        let [first, last] = if tip == 0 { [exit, entry] } else { [entry, exit] };
        if tip == 1 {
            self.points.reverse();
        }
        let (apex, base) = (entry.ends[tip], [first, last].map(|side| side.ends[1 - tip]));
        let corners = base.map(|vertex| draft.position(vertex));
        let is_seen = is_seen_from(draft.position(apex), &self.points);
        self.points.reverse();
        let split = find_split(corners, &self.points).filter(|_| is_seen).unwrap_or_else(|| {
            self.points.drain(1..self.points.len() - 1);
            0
        });
        for (side, chain) in self.chains.iter_mut().enumerate() {
            let (like, inner) = (first.vertices[side], &self.points[1..self.points.len() - 1]);
            chain.clear();
            chain.push(like);
            chain.extend(inner.iter().map(|&point| draft.add(like, point)));
            chain.push(last.vertices[side]);
        }
        draft.stitch(base, &self.chains[1 - tip], split);
        let edge = |chain: &[u32], at: usize| [chain[at], chain[at + 1]];
        let sides = [1 - tip, tip].map(|side| &self.chains[side]);
        draft.seams.extend((0..sides[0].len() - 1).map(|at| sides.map(|chain| edge(chain, at))));
        self.chains[tip].reverse();
        draft.fan(apex, &self.chains[tip]);
    }

    fn add_junction(&self, corners: [u32; 3], draft: &mut Draft) {
        let middle = corners.iter().map(|&corner| draft.position(corner)).sum::<Vec2>() / 3.0;
        let middles = corners.map(|corner| draft.add(corner, middle));
        for (from, to) in [(0, 1), (1, 2), (2, 0)] {
            let Some([near, far]) = self.vertices_on(corners[from], corners[to]) else { continue };
            draft.triangles.push([corners[from], near, middles[from]]);
            draft.triangles.push([corners[to], middles[to], far]);
            draft.seams.push([[near, middles[from]], [far, middles[to]]]);
        }
    }
}
