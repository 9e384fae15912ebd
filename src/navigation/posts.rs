//! The places where a disc's path can turn, and which of them see each other.
//!
//! A *post* is a corner, which the disc rolls around, or a *gate*, which its centre passes
//! through. When the disc can move straight from one post to another, the line between them lies
//! in the band it sweeps. So only posts in sight of each other need be tried.

use super::sight::{Cone, Fan, Passage};
use crate::constrained::tagged::TaggedMesh;
use crate::delaunay::topology::{edges_of, prev};
use glam::DVec2;
use std::collections::HashMap;

/// A point with the triangles it is in or on.
#[derive(Clone, Debug)]
pub(super) struct Spot {
    pub point: DVec2,
    pub triangles: Vec<u32>,
}

impl Spot {
    pub fn at(mesh: &TaggedMesh, point: DVec2) -> Self {
        Self { point, triangles: mesh.triangles_at(point) }
    }
}

pub(super) struct Post {
    pub spot: Spot,
    /// The directions of a corner's two walls; zero where there are none.
    pub walls: [DVec2; 2],
}

/// The gates in the order given, then the corners in the order they come into sight.
pub(super) struct Posts<'a> {
    mesh: &'a TaggedMesh,
    pub list: Vec<Post>,
    gate_count: usize,
    gates_in: HashMap<u32, Vec<usize>>,
    corner_at: HashMap<u32, Option<usize>>,
    is_wanted: &'a dyn Fn(DVec2) -> bool,
}

impl<'a> Posts<'a> {
    /// Corners for which `is_wanted` fails are still in the way, but are not turned around.
    pub fn new(
        mesh: &'a TaggedMesh,
        gates: Vec<Spot>,
        is_wanted: &'a dyn Fn(DVec2) -> bool,
    ) -> Self {
        let mut gates_in: HashMap<u32, Vec<usize>> = HashMap::new();
        for (gate, spot) in gates.iter().enumerate() {
            spot.triangles.iter().for_each(|&t| gates_in.entry(t).or_default().push(gate));
        }
        let gate_count = gates.len();
        let list = gates.into_iter().map(|spot| Post { spot, walls: [DVec2::ZERO; 2] }).collect();
        Self { mesh, list, gate_count, gates_in, corner_at: HashMap::new(), is_wanted }
    }

    pub fn is_gate(&self, post: usize) -> bool {
        post < self.gate_count
    }

    /// The other posts in sight of `post`.
    pub fn seen_from(&mut self, post: usize) -> Vec<usize> {
        let mesh = self.mesh;
        let Spot { point: eye, triangles } = self.list[post].spot.clone();
        let (mut seen, mut cones) = (Vec::new(), Vec::new());
        for triangle in triangles {
            seen.extend(self.gates_in.get(&triangle).into_iter().flatten());
            seen.extend(edges_of(triangle).into_iter().filter_map(|spoke| self.corner(spoke)));
            cones.extend(Cone::out_of(mesh, triangle, eye));
        }
        while let Some(mut cone) = cones.pop() {
            if mesh.is_constrained(cone.exit) {
                continue;
            }
            let entry = mesh.topology().twin(cone.exit);
            let gates = self.gates_in.get(&(entry / 3)).into_iter().flatten();
            seen.extend(gates.filter(|&&gate| cone.contains(eye, self.list[gate].spot.point)));
            match cone.pass(mesh, eye, entry) {
                Passage::Whole => cones.push(cone),
                Passage::Split { spoke, parts } => {
                    seen.extend(self.corner(spoke));
                    cones.extend(parts.into_iter().flatten());
                }
            }
        }
        seen.sort_unstable();
        seen.dedup();
        seen.retain(|&other| other != post);
        seen
    }

    /// The post at the vertex that `spoke` leaves, if that is a corner on this side.
    fn corner(&mut self, spoke: u32) -> Option<usize> {
        let (mesh, topology) = (self.mesh, self.mesh.topology());
        let fan = Fan::around(mesh, spoke);
        if fan.is_some_and(|fan| !fan.is_corner(mesh)) {
            return None;
        }
        let point = mesh.point(topology.origin(spoke));
        *self.corner_at.entry(topology.origin(spoke)).or_insert_with(|| {
            (self.is_wanted)(point).then(|| {
                let (triangles, wall_ends) = match fan {
                    Some(fan) => {
                        let turn = |&at: &u32| (at != fan.last).then(|| topology.twin(prev(at)));
                        let spokes = std::iter::successors(Some(fan.first), turn);
                        (spokes.map(|spoke| spoke / 3).collect(), fan.wall_ends(mesh))
                    }
                    None => (mesh.triangles_at(point), [point; 2]),
                };
                let walls = wall_ends.map(|end| (end - point).normalize_or_zero());
                self.list.push(Post { spot: Spot { point, triangles }, walls });
                self.list.len() - 1
            })
        })
    }
}
