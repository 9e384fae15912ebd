//! Adding, removing and steering one point.

use super::{Change, MovingMesh, between_points};
use crate::delaunay::topology::{NONE, edges_of, next, prev};
use crate::geometry::hilbert;
use crate::kinetic::certificate::Certificate;
use crate::kinetic::trajectories::FIRST_POINT;
use glam::DVec2;

/// Each round of a bulk insertion has 2³ times the points of the one before.
const ROUND_BITS: u32 = 3;

enum Place {
    Vertex(u32),
    Edge(u32),
    /// Strictly inside this half-edge's triangle.
    Triangle(u32),
}

impl MovingMesh {
    /// Gives the absent `vertex`, which may be one past the last, a path but no edges yet.
    pub fn start_path(&mut self, vertex: u32, position: DVec2, velocity: DVec2, time: f64) {
        if vertex == self.paths.vertex_count() {
            self.topology.push_vertex();
        }
        self.paths.start_path(vertex, position, velocity, time);
    }

    pub fn steer(&mut self, vertex: u32, velocity: DVec2, time: f64) {
        self.paths.steer(vertex, velocity, time);
        self.touched.extend(self.topology.star(vertex).map(|edge| edge / 3));
        let hidden: Vec<u32> =
            self.duplicates(vertex).chain(self.host(vertex).map(|_| vertex)).collect();
        self.touched_duplicates.extend(hidden);
    }

    /// Links many absent vertices: sparse rounds first keep the flips few, and the Hilbert order
    /// within a round keeps the walks short.
    pub fn link_all(&mut self, mut vertices: Vec<u32>, time: f64) {
        if vertices.len() > 1 {
            hilbert::sort(&mut vertices, |vertex| self.paths.position(vertex, time));
        }
        let mut ranked: Vec<(u32, u32)> = (1..).zip(vertices).collect();
        ranked.sort_by_key(|(rank, _)| std::cmp::Reverse(rank.trailing_zeros() / ROUND_BITS));
        let mut recent = None;
        for (_, vertex) in ranked {
            recent = Some(self.link(vertex, recent, time));
        }
    }

    /// Adds the absent `vertex`, walking from `near` if that is linked. Returns the vertex now
    /// linked at its position: itself, or its host.
    pub fn link(&mut self, vertex: u32, near: Option<u32>, time: f64) -> u32 {
        let near = near.filter(|&near| self.is_linked(near));
        let start = near.unwrap_or_else(|| self.walk_start(vertex, time));
        match self.walk(start, vertex, time) {
            Place::Vertex(host) => {
                self.hosts.insert(vertex, host);
                self.duplicates_by_host.insert([host, vertex]);
                self.touched_duplicates.push(vertex);
                return host;
            }
            Place::Triangle(edge) => self.split(edge, vertex),
            Place::Edge(edge) => {
                // The split leaves a flat triangle on `edge`, which the flip removes.
                self.split(edge, vertex);
                self.flip(edge);
            }
        }
        self.legalize(time);
        vertex
    }

    /// Makes the present `vertex` absent. One of its duplicates, if it has any, takes its place.
    pub fn remove(&mut self, vertex: u32, time: f64) {
        if self.release(vertex).is_some() {
            return;
        }
        let (near, duplicates) = self.unlink(vertex, time);
        self.legalize(time);
        for duplicate in duplicates {
            self.link(duplicate, near, time);
        }
    }

    /// Makes `vertex` absent if it is a duplicate, and returns its host.
    pub(super) fn release(&mut self, vertex: u32) -> Option<u32> {
        let host = self.hosts.remove(&vertex)?;
        self.duplicates_by_host.remove(&[host, vertex]);
        Some(host)
    }

    /// Makes the linked `vertex` and its duplicates absent, and returns a former neighbour and the
    /// duplicates. The triangles that fill the hole are counter-clockwise at `time`, and their
    /// edges pending.
    pub(super) fn unlink(&mut self, vertex: u32, time: f64) -> (Option<u32>, Vec<u32>) {
        self.flip_down_to_three_edges(vertex, time);
        let near = self.neighbours(vertex).next();
        let topology = &mut self.topology;
        let first = topology.spoke(vertex);
        let spokes = [first, topology.twin(prev(first)), next(topology.twin(first))];
        let corners = spokes.map(|spoke| topology.target(spoke));
        let outside = spokes.map(|spoke| topology.twin(next(spoke)));
        for (spoke, corner) in spokes.into_iter().zip(corners) {
            topology.free_triangle(spoke / 3);
            self.touched.push(spoke / 3);
            self.changes.push(Change { removed: between_points(vertex, corner), added: None });
        }
        topology.set_spoke(vertex, NONE);
        let filling = topology.add_triangle(corners) / 3;
        for (edge, twin) in edges_of(filling).into_iter().zip(outside) {
            topology.join(edge, twin);
            self.pending.push(edge);
        }
        self.touched.push(filling);

        let duplicates: Vec<u32> = self.duplicates(vertex).collect();
        for &duplicate in &duplicates {
            self.release(duplicate);
        }
        (near, duplicates)
    }

    /// Flips edges away from `vertex` until three are left. Each flip cuts an ear off its ring. The
    /// ring has at least three convex corners, and those whose ear would cover `vertex` are all
    /// adjacent to each other, so a ring of four or more always has an ear to cut.
    fn flip_down_to_three_edges(&mut self, vertex: u32, time: f64) {
        let mut edge = self.topology.spoke(vertex);
        for _ in 3..self.topology.star(vertex).count() {
            loop {
                let [_, b, c, d] = self.quad(edge);
                // A triangle left flat at `vertex` is about to go, and does no harm.
                if Certificate::not_clockwise([vertex, d, c]).holds(&self.paths, time)
                    && Certificate::counter_clockwise([d, b, c]).holds(&self.paths, time)
                {
                    break;
                }
                edge = self.topology.twin(prev(edge));
            }
            self.flip(edge);
            // `flip` queues only the four outer edges, but here the new diagonal may be illegal
            // too.
            self.pending.push(prev(edge));
            edge = self.topology.spoke(vertex);
        }
    }

    fn split(&mut self, edge: u32, vertex: u32) {
        for facing in self.topology.split_triangle(edge, vertex) {
            let added = between_points(vertex, self.topology.origin(facing));
            self.changes.push(Change { removed: None, added });
            self.touched.push(facing / 3);
            self.pending.extend([facing, next(facing)]);
        }
    }

    /// The nearest to `vertex` of about ∛n linked points, or else a corner of the super-triangle.
    fn walk_start(&self, vertex: u32, time: f64) -> u32 {
        let count = self.paths.vertex_count();
        let stride = libm::pow(f64::from(count), 2.0 / 3.0) as usize;
        let distance =
            |other: u32| self.paths.displacement([vertex, other], time).offset.length_squared();
        let sample = (FIRST_POINT..count).step_by(stride).filter(|&other| self.is_linked(other));
        sample.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// Walks from the linked `start` to where `vertex` is. Edges are tried in a pseudo-random
    /// order, so that the walk ends on meshes that are not Delaunay too.
    fn walk(&self, start: u32, vertex: u32, time: f64) -> Place {
        let topology = &self.topology;
        let mut inside = topology.star(start).filter(|edge| self.is_inside(edge / 3));
        let mut edge = inside.next().expect("every linked vertex has a triangle inside the frame");
        let mut coin = vertex;
        'walk: loop {
            coin = coin.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
            let mut sides = [next(edge), prev(edge), edge];
            sides.swap(0, (coin >> 31) as usize);
            let mut place = Place::Triangle(edge);
            for side in sides {
                let corners = [topology.origin(side), topology.target(side), vertex];
                let sign = Certificate::counter_clockwise(corners).sign(&self.paths, time);
                if sign.is_lt() {
                    edge = topology.twin(side);
                    continue 'walk;
                } else if sign.is_eq() {
                    place = match place {
                        Place::Edge(other) if other == next(side) => Place::Vertex(corners[1]),
                        Place::Edge(_) => Place::Vertex(corners[0]),
                        _ => Place::Edge(side),
                    };
                }
            }
            return place;
        }
    }
}
