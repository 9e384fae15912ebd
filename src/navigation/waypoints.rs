//! The places where a disc's path can turn, and which of them see each other.
//!
//! A *waypoint* is either a corner, which the disc rolls around, or a *via point*, which its centre
//! passes through: the start, the goal, or a sample on an area's border. When the disc can move
//! straight from one waypoint to another, the line between them lies in the strip it sweeps. So
//! only waypoints in sight of each other need be tried.

use super::sight::{Cone, Fan, Passage};
use crate::constrained::tagged::TaggedMesh;
use crate::delaunay::topology::{edges_of, prev};
use glam::DVec2;
use std::collections::HashMap;

/// A point with the triangles it is in or on.
#[derive(Clone, Debug)]
pub(super) struct LocatedPoint {
    pub point: DVec2,
    pub triangles: Vec<u32>,
}

impl LocatedPoint {
    pub fn at(mesh: &TaggedMesh, point: DVec2) -> Self {
        Self { point, triangles: mesh.triangles_at(point) }
    }
}

pub(super) struct Waypoint {
    pub location: LocatedPoint,
    /// The directions of a corner's two walls; zero where there are none.
    pub walls: [DVec2; 2],
}

/// The via points in the order given, then the corners in the order they come into sight.
pub(super) struct Waypoints<'a> {
    mesh: &'a TaggedMesh,
    pub list: Vec<Waypoint>,
    via_point_count: usize,
    via_points_in: HashMap<u32, Vec<usize>>,
    corner_at: HashMap<u32, Option<usize>>,
    is_wanted: &'a dyn Fn(DVec2) -> bool,
}

impl<'a> Waypoints<'a> {
    /// Corners for which `is_wanted` fails are still in the way, but are not turned around.
    pub fn new(
        mesh: &'a TaggedMesh,
        via_points: Vec<LocatedPoint>,
        is_wanted: &'a dyn Fn(DVec2) -> bool,
    ) -> Self {
        let mut via_points_in: HashMap<u32, Vec<usize>> = HashMap::new();
        for (via_point, location) in via_points.iter().enumerate() {
            location
                .triangles
                .iter()
                .for_each(|&t| via_points_in.entry(t).or_default().push(via_point));
        }
        let via_point_count = via_points.len();
        let list = via_points
            .into_iter()
            .map(|location| Waypoint { location, walls: [DVec2::ZERO; 2] })
            .collect();
        Self { mesh, list, via_point_count, via_points_in, corner_at: HashMap::new(), is_wanted }
    }

    pub fn is_via_point(&self, waypoint: usize) -> bool {
        waypoint < self.via_point_count
    }

    /// The other waypoints in sight of `waypoint`.
    pub fn seen_from(&mut self, waypoint: usize) -> Vec<usize> {
        let mesh = self.mesh;
        let LocatedPoint { point: eye, triangles } = self.list[waypoint].location.clone();
        let (mut seen, mut cones) = (Vec::new(), Vec::new());
        for triangle in triangles {
            seen.extend(self.via_points_in.get(&triangle).into_iter().flatten());
            seen.extend(edges_of(triangle).into_iter().filter_map(|spoke| self.corner(spoke)));
            cones.extend(Cone::out_of(mesh, triangle, eye));
        }
        while let Some(mut cone) = cones.pop() {
            if mesh.is_constrained(cone.exit) {
                continue;
            }
            let entry = mesh.topology().twin(cone.exit);
            let via_points = self.via_points_in.get(&(entry / 3)).into_iter().flatten();
            seen.extend(
                via_points
                    .filter(|&&via_point| cone.contains(eye, self.list[via_point].location.point)),
            );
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
        seen.retain(|&other| other != waypoint);
        seen
    }

    /// The waypoint at the vertex that `spoke` leaves, if that is a corner on this side.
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
                self.list.push(Waypoint { location: LocatedPoint { point, triangles }, walls });
                self.list.len() - 1
            })
        })
    }
}
