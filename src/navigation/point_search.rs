//! The shortest path for a point: A* over cones of sight, after the Polyanya algorithm.
//!
//! A shortest path bends only at corners, and only around them. So each corner reached becomes a
//! *root*: a point that later cones start from. A root need only search its *shadow*, the part of
//! the plane that the corner hides from the root before it.

use super::path::Path;
use super::sight::{Cone, Fan, Passage, Ray, heap_entry};
use super::waypoints::LocatedPoint;
use crate::constrained::tagged::TaggedMesh;
use crate::delaunay::topology::{edges_of, next, prev};
use glam::DVec2;
use std::collections::BinaryHeap;

/// Distances this close, as a ratio, may be in the wrong order through rounding.
const TIE: f64 = 1.0 + 256.0 * f64::EPSILON;
/// The index of the start among the roots. The start is not a corner, so this also means "no root".
const START: u32 = 0;

#[derive(Clone, Copy)]
struct Root {
    point: DVec2,
    distance: f64,
    parent: u32,
    /// An earlier root at the same corner, as far from the start but by another way.
    tied_root: u32,
    /// Whether it was reached along the wall on either side. A thin wall's two sides are two ways.
    along: [bool; 2],
}

/// An entry of the A* search: something seen from a root.
#[derive(Clone, Copy)]
enum Node {
    Cone(Cone),
    /// The vertex that this spoke leaves, seen from inside the spoke's triangle.
    Vertex(u32),
    Goal,
}

struct Search<'a> {
    mesh: &'a TaggedMesh,
    goal: &'a LocatedPoint,
    roots: Vec<Root>,
    /// The latest root at each vertex.
    root_at: Vec<u32>,
    /// Every node so far, each with the root that it is seen from.
    nodes: Vec<(u32, Node)>,
    open: BinaryHeap<(u64, u32)>,
}

pub(super) fn shortest(
    mesh: &TaggedMesh,
    start: &LocatedPoint,
    goal: &LocatedPoint,
) -> Option<Path> {
    if start.triangles.iter().any(|triangle| goal.triangles.contains(triangle)) {
        return Some(Path::through(vec![start.point, goal.point]));
    }
    let mut search = Search {
        mesh,
        goal,
        roots: Vec::with_capacity(64),
        root_at: vec![START; mesh.vertex_limit()],
        nodes: Vec::with_capacity(256),
        open: BinaryHeap::with_capacity(128),
    };
    let (point, along) = (start.point, [false; 2]);
    search.roots.push(Root { point, distance: 0.0, parent: START, tied_root: START, along });
    for &triangle in &start.triangles {
        Cone::out_of(mesh, triangle, start.point).for_each(|cone| search.push_cone(START, cone));
        for spoke in edges_of(triangle).into_iter().filter(|&e| mesh.ends(e)[0] != start.point) {
            search.push_vertex(START, spoke);
        }
    }
    while let Some((_, index)) = search.open.pop() {
        match search.nodes[index as usize] {
            (root, Node::Cone(cone)) => search.follow(root, cone),
            (root, Node::Vertex(spoke)) => search.turn_at(root, spoke),
            (root, Node::Goal) => return Some(search.path_from(root)),
        }
    }
    None
}

impl Search<'_> {
    #[inline]
    fn push(&mut self, root: u32, node: Node, remaining: f64) {
        let estimate = self.roots[root as usize].distance + remaining;
        self.open.push(heap_entry(estimate, self.nodes.len()));
        self.nodes.push((root, node));
    }

    #[inline]
    fn push_cone(&mut self, root: u32, cone: Cone) {
        if !self.mesh.is_constrained(cone.exit) {
            let remaining = self.lower_bound_through(self.roots[root as usize].point, &cone);
            self.push(root, Node::Cone(cone), remaining);
        }
    }

    #[inline]
    fn push_vertex(&mut self, root: u32, spoke: u32) {
        let (mesh, from) = (self.mesh, self.roots[root as usize]);
        let vertex = mesh.topology().origin(spoke);
        let (point, known) = (mesh.point(vertex), self.root_at[vertex as usize]);
        let leg = from.point.distance(point);
        if known == START || from.distance + leg <= self.roots[known as usize].distance * TIE {
            self.push(root, Node::Vertex(spoke), leg + point.distance(self.goal.point));
        }
    }

    #[inline(always)]
    fn look_for_goal(&mut self, root: u32, eye: DVec2, cone: &Cone, triangle: u32) {
        if self.goal.triangles.contains(&triangle) && cone.contains(eye, self.goal.point) {
            self.push(root, Node::Goal, eye.distance(self.goal.point));
        }
    }

    /// The length of the shortest way from `eye` through the cone's exit to the goal, if nothing
    /// else were in the way.
    #[inline]
    fn lower_bound_through(&self, eye: DVec2, cone: &Cone) -> f64 {
        let [right, left] = self.mesh.ends(cone.exit).map(|end| end - eye);
        let (span, mut goal) = (left - right, self.goal.point - eye);
        // A goal on the eye's side of the exit is as far, by way of it, as its mirror image.
        let height = span.perp_dot(goal - right);
        if height > 0.0 {
            goal -= span.perp() * (2.0 * height / span.length_squared());
        }
        let [to_right, to_left] = [cone.right, cone.left].map(|ray| (ray.through - eye) * ray.sign);
        let beside = |ray: DVec2, fallback: f64| {
            // A ray nearly along the exit meets it nowhere certain; the exit's end is a safe bound.
            let slant = span.perp_dot(ray);
            let is_certain = slant * slant > 1e-12 * span.length_squared() * ray.length_squared();
            let share = if is_certain { ray.perp_dot(right) / slant } else { fallback };
            share.clamp(0.0, 1.0)
        };
        let slant = span.perp_dot(goal);
        if slant >= 0.0 {
            return goal.length();
        }
        let direct = goal.perp_dot(right) / slant;
        let share = direct.max(beside(to_right, 0.0)).min(beside(to_left, 1.0));
        let pivot = right + span * share;
        pivot.length() + pivot.distance(goal)
    }

    /// Follows a cone for as long as it has only one way to go.
    fn follow(&mut self, root: u32, mut cone: Cone) {
        let (mesh, eye) = (self.mesh, self.roots[root as usize].point);
        while !mesh.is_constrained(cone.exit) {
            let entry = mesh.topology().twin(cone.exit);
            self.look_for_goal(root, eye, &cone, entry / 3);
            if let Passage::Split { spoke, parts } = cone.pass(mesh, eye, entry) {
                self.push_vertex(root, spoke);
                match parts.map(|part| part.filter(|part| !mesh.is_constrained(part.exit))) {
                    [Some(only), None] | [None, Some(only)] => cone = only,
                    [Some(right), Some(left)] => {
                        self.push_cone(root, right);
                        return self.push_cone(root, left);
                    }
                    [None, None] => return,
                }
            }
        }
    }

    /// Makes a root of the vertex that `spoke` leaves, if it is a corner and this is a shortest
    /// way to it.
    fn turn_at(&mut self, parent: u32, spoke: u32) {
        let (mesh, from) = (self.mesh, self.roots[parent as usize]);
        let vertex = mesh.topology().origin(spoke);
        let point = mesh.point(vertex);
        let distance = from.distance + from.point.distance(point);
        let ahead = Ray { through: from.point, sign: -1.0 };
        let along = [(spoke, 1), (prev(spoke), 0)].map(|(edge, far)| {
            mesh.is_constrained(edge) && ahead.side(point, mesh.ends(edge)[far]) == 0.0
        });
        let tied_root = self.root_at[vertex as usize];
        let mut known = tied_root;
        while known != START {
            let other = self.roots[known as usize];
            let before = self.roots[other.parent as usize].point;
            let is_same_way = other.along == along && ahead.side(point, before) == 0.0;
            if distance > other.distance * TIE || is_same_way {
                return;
            }
            known = other.tied_root;
        }
        let Some(fan) = Fan::around(mesh, spoke).filter(|fan| fan.is_corner(mesh)) else { return };
        let root = self.roots.len() as u32;
        self.root_at[vertex as usize] = root;
        self.roots.push(Root { point, distance, parent, tied_root, along });
        self.sweep_shadow::<true>(root, ahead, spoke, fan.last);
        self.sweep_shadow::<false>(root, ahead, spoke, fan.first);
    }

    /// Turns about a root from the triangle it was reached by to the wall at `end`, and looks
    /// into whatever lies past straight `ahead`.
    fn sweep_shadow<const LEFTWARDS: bool>(&mut self, root: u32, ahead: Ray, from: u32, end: u32) {
        let (mesh, topology) = (self.mesh, self.mesh.topology());
        let eye = self.roots[root as usize].point;
        let (mut spoke, mut in_shadow) = (from, false);
        while spoke != end {
            spoke = if LEFTWARDS { topology.twin(prev(spoke)) } else { next(topology.twin(spoke)) };
            let mut cone = Cone::through(mesh, next(spoke));
            let (near, far, near_spoke, far_spoke, turn) = match LEFTWARDS {
                true => (&mut cone.right, cone.left, next(spoke), prev(spoke), 1.0),
                false => (&mut cone.left, cone.right, prev(spoke), next(spoke), -1.0),
            };
            if !in_shadow {
                if turn * ahead.side(eye, far.through) <= 0.0 {
                    continue;
                } else if ahead.side(eye, near.through) == 0.0 {
                    self.push_vertex(root, near_spoke);
                }
                (*near, in_shadow) = (ahead, true);
            }
            self.look_for_goal(root, eye, &cone, spoke / 3);
            self.push_vertex(root, far_spoke);
            self.push_cone(root, cone);
        }
    }

    fn path_from(&self, mut root: u32) -> Path {
        let mut points = vec![self.goal.point];
        loop {
            let Root { point, parent, .. } = self.roots[root as usize];
            // A corner passed in a straight line is no bend.
            if let [.., after, middle] = points[..]
                && Ray::towards(after).side(point, middle) == 0.0
            {
                points.pop();
            }
            points.push(point);
            if root == START {
                points.reverse();
                return Path::through(points);
            }
            root = parent;
        }
    }
}
