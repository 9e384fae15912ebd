//! Emptying a region and filling it again, to take a vertex out or to force an edge in.
//!
//! Both clip ears, which needs only orientation tests, and leave the new diagonals pending for
//! Lawson's flips.

use super::side::Side;
use super::tagged::{FIRST_REAL, TaggedMesh};
use crate::delaunay::topology::{GHOST, NONE, next, prev};
use crate::geometry::predicates::{lexicographic, orient};

impl TaggedMesh {
    /// Follows the line between two vertices as far as the first vertex exactly on it, which it
    /// returns, and lists the edges crossed in `corridor`.
    pub(super) fn trace(&mut self, from: u32, to: u32) -> u32 {
        self.corridor.clear();
        let (mesh, topology) = (&self.mesh, &self.mesh.topology);
        let (start, end) = (mesh.point(from), mesh.point(to));
        let side = |vertex: u32| orient(start, end, mesh.point(vertex));
        let mut edge = NONE;
        for spoke in topology.star(from).filter(|&spoke| topology.target(spoke) != GHOST) {
            let (right, left) = (topology.target(spoke), topology.apex(spoke));
            let turn = side(right);
            if turn == 0.0 && lexicographic(start, mesh.point(right)) == lexicographic(start, end) {
                return right;
            } else if turn < 0.0 && left != GHOST && side(left) > 0.0 {
                edge = next(spoke);
                break;
            }
        }
        loop {
            self.corridor.push(edge);
            let entry = topology.twin(edge);
            let apex = topology.apex(entry);
            let turn = if apex == to { 0.0 } else { side(apex) };
            if turn == 0.0 {
                return apex;
            }
            edge = if turn > 0.0 { next(entry) } else { prev(entry) };
        }
    }

    /// Replaces the unconstrained edges of `corridor` with one along it, and returns that.
    pub(super) fn open_corridor(&mut self) -> u32 {
        let was_legal = self.pending.is_empty();
        let corridor = std::mem::take(&mut self.corridor);
        let mut sides = std::mem::take(&mut self.sides);
        let (first, last) = (corridor[0], self.topology().twin(corridor[corridor.len() - 1]));
        let steps = || corridor.windows(2).map(|pair| (pair[0], pair[1]));

        sides.push(self.side(prev(first)));
        for (before, exit) in steps() {
            if self.topology().origin(exit) != self.topology().origin(before) {
                self.push_clipping(&mut sides, self.side(prev(exit)), was_legal);
            }
        }
        self.push_clipping(&mut sides, self.side(next(last)), was_legal);
        let right = sides[0].edge;

        sides.clear();
        sides.push(self.side(prev(last)));
        for (before, exit) in steps().rev() {
            if self.topology().target(exit) != self.topology().target(before) {
                self.push_clipping(&mut sides, self.side(next(exit)), was_legal);
            }
        }
        self.push_clipping(&mut sides, self.side(next(first)), was_legal);
        let left = sides[0].edge;

        self.mesh.topology.join(left, right);
        for edge in corridor.iter().chain([&last]) {
            self.mesh.topology.free_triangle(edge / 3);
        }
        sides.clear();
        (self.corridor, self.sides) = (corridor, sides);
        left
    }

    /// Removes a vertex that has no constrained edge.
    pub(super) fn remove_vertex(&mut self, vertex: u32) {
        if self.would_flatten(vertex) {
            self.add_super_triangle();
        }
        self.unlink(vertex);
        self.free_vertices.push(vertex);
        self.sectors.remember(self.point(vertex), self.recent);
    }

    /// Ends an edit: removes the super-triangle once the real vertices span an area, and flips the
    /// pending edges.
    pub(super) fn finish_edit(&mut self) {
        if self.is_linked(0) && self.spans_an_area() {
            (0..FIRST_REAL).for_each(|vertex| self.unlink(vertex));
        }
        self.legalize();
    }

    fn spans_an_area(&self) -> bool {
        let mut points = self.real_vertices().map(|vertex| self.point(vertex));
        let (Some(a), Some(b)) = (points.next(), points.next()) else { return false };
        points.any(|c| orient(a, b, c) != 0.0)
    }

    /// Whether all other vertices lie on one line.
    fn would_flatten(&self, vertex: u32) -> bool {
        let topology = self.topology();
        let rim = || {
            let facing = topology.star(vertex).map(next);
            facing.filter(|&edge| topology.origin(edge).max(topology.target(edge)) != GHOST)
        };
        rim().all(|edge| topology.apex(topology.twin(edge)) == GHOST)
            && rim().next().map(|edge| self.ends(edge)).is_some_and(|[a, b]| {
                rim().flat_map(|edge| self.ends(edge)).all(|c| orient(a, b, c) == 0.0)
            })
    }

    fn unlink(&mut self, vertex: u32) {
        let was_legal = self.pending.is_empty();
        let mut rim = std::mem::take(&mut self.rim);
        let mut sides = std::mem::take(&mut self.sides);
        rim.extend(self.topology().star(vertex).map(next));
        match rim.iter().position(|&edge| self.topology().origin(edge) == GHOST) {
            Some(from_ghost) => {
                rim.rotate_left(from_ghost);
                self.fill_at_hull(&rim, &mut sides, was_legal);
            }
            None => {
                sides.extend(rim.iter().map(|&edge| self.side(edge)));
                self.fill_around(vertex, &mut sides, was_legal);
            }
        }
        self.recent = self.topology().target(rim[0]);
        self.mesh.topology.set_spoke(vertex, NONE);
        rim.drain(..).for_each(|edge| self.mesh.topology.free_triangle(edge / 3));
        sides.clear();
        (self.rim, self.sides) = (rim, sides);
    }

    /// Fills the hole left by the inner vertex `hub`. It clips only ears that do not contain the
    /// hub, so the rest of the hole stays star-shaped about it, and no ear can contain another
    /// vertex.
    fn fill_around(&mut self, hub: u32, sides: &mut Vec<Side>, was_legal: bool) {
        let mut at = 0;
        while sides.len() > 3 {
            let after = (at + 1) % sides.len();
            let (first, second) = (sides[at], sides[after]);
            if self.is_convex(first, second)
                && orient(self.point(first.from), self.point(second.to), self.point(hub)) >= 0.0
            {
                sides[at] = self.clip(first, second, was_legal);
                sides.remove(after);
            }
            at = after % sides.len();
        }
        let last = self.clip(sides[0], sides[1], was_legal);
        self.attach(last.edge, sides[2], was_legal);
    }

    /// Fills the hole left by a hull vertex, whose `rim` runs from the ghost back to it. The
    /// concave parts get triangles, and the rest becomes hull.
    fn fill_at_hull(&mut self, rim: &[u32], sides: &mut Vec<Side>, was_legal: bool) {
        for &edge in &rim[1..rim.len() - 1] {
            self.push_clipping(sides, self.side(edge), was_legal);
        }
        let mut from_ghost = self.side(rim[0]);
        for &side in sides.iter() {
            from_ghost = self.clip(from_ghost, side, was_legal);
        }
        self.attach(from_ghost.edge, self.side(rim[rim.len() - 1]), was_legal);
    }

    fn side(&self, edge: u32) -> Side {
        let topology = self.topology();
        Side { from: topology.origin(edge), to: topology.target(edge), edge, is_diagonal: false }
    }

    fn is_convex(&self, first: Side, second: Side) -> bool {
        !self.mesh.is_inverted([first.from, first.to, second.to])
    }

    /// Extends a chain, clipping each convex corner. In a cavity whose vertices all see one
    /// segment or point outside the chain, every convex corner is an ear.
    fn push_clipping(&mut self, chain: &mut Vec<Side>, mut side: Side, was_legal: bool) {
        while let Some(before) = chain.pop_if(|before| self.is_convex(*before, side)) {
            side = self.clip(before, side, was_legal);
        }
        chain.push(side);
    }

    /// Cuts off the ear between two consecutive sides as a new triangle, and returns the diagonal
    /// that replaces them.
    fn clip(&mut self, first: Side, second: Side, was_legal: bool) -> Side {
        let edge = self.mesh.topology.add_triangle([first.from, first.to, second.to]);
        self.resize_first_tags();
        self.attach(edge, first, was_legal);
        self.attach(edge + 1, second, was_legal);
        self.first_tags[edge as usize + 2] = NONE;
        Side { from: first.from, to: second.to, edge: edge + 2, is_diagonal: true }
    }

    /// Joins the new half-edge `edge` to what is beyond `side`. An edge that juts into the cavity
    /// is two of its sides, so the twin is read only now: by then it may have been replaced.
    fn attach(&mut self, edge: u32, side: Side, was_legal: bool) {
        let outside = if side.is_diagonal { side.edge } else { self.topology().twin(side.edge) };
        self.mesh.topology.join(edge, outside);
        self.first_tags[edge as usize] = self.first_tags[side.edge as usize];
        if side.is_diagonal || !was_legal {
            self.pending.push(edge);
        }
    }
}
