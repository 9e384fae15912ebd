//! The mesh with a list of tags on every edge, one for each subsegment that runs along it. A tagged
//! edge is constrained: it is never flipped.

use super::sectors::Sectors;
use super::side::Side;
use super::slots::Pool;
use crate::delaunay::locate::Place;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, NONE, Topology, next, prev};
use crate::geometry::predicates::{MAX_COORDINATE, in_circle, orient};
use glam::DVec2;

/// Vertices 0, 1 and 2: a triangle around every valid point. They are linked only while the
/// real vertices span no area, so that no algorithm has to handle a mesh without triangles.
const SUPER_TRIANGLE: [DVec2; 3] = [
    DVec2::new(-4.0 * MAX_COORDINATE, -2.0 * MAX_COORDINATE),
    DVec2::new(4.0 * MAX_COORDINATE, -2.0 * MAX_COORDINATE),
    DVec2::new(0.0, 4.0 * MAX_COORDINATE),
];
pub(super) const FIRST_REAL: u32 = SUPER_TRIANGLE.len() as u32;

/// A node of an edge's linked list of subsegments.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tag {
    subsegment: u32,
    next: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct TaggedMesh {
    pub(super) mesh: Mesh,
    /// The first tag of each half-edge, or `NONE`. Twins share one list.
    pub(super) first_tags: Vec<u32>,
    pub(super) tags: Pool<Tag>,
    /// A half-edge of every edge that may fail its certificate.
    pub(super) pending: Vec<u32>,
    pub(super) free_vertices: Vec<u32>,
    pub(super) sectors: Sectors,
    /// A linked vertex beside the last edit.
    pub(super) recent: u32,
    /// The half-edges that the last `trace` crossed, each from its right to its left.
    pub(super) corridor: Vec<u32>,
    /// Scratch: the outline of a cavity.
    pub(super) sides: Vec<Side>,
    /// Scratch: the half-edges that face a vertex being removed.
    pub(super) rim: Vec<u32>,
}

impl TaggedMesh {
    /// Triangulates `points` inside the super-triangle, and gives each one's vertex.
    pub(super) fn new(points: &[DVec2]) -> (Self, Vec<u32>) {
        let mut mesh = Mesh::default();
        mesh.points = [&SUPER_TRIANGLE, points].concat();
        mesh.build_all();
        let duplicates = std::mem::take(&mut mesh.duplicates);
        let vertices: Vec<u32> = (FIRST_REAL..mesh.points.len() as u32)
            .map(|vertex| duplicates.host(vertex).unwrap_or(vertex))
            .collect();
        let tagged = Self {
            first_tags: vec![NONE; 3 * mesh.topology.triangles().len()],
            tags: Pool::default(),
            pending: Vec::new(),
            free_vertices: Vec::new(),
            sectors: Sectors::over(&vertices, &mesh.points),
            recent: 0,
            corridor: Vec::new(),
            sides: Vec::new(),
            rim: Vec::new(),
            mesh,
        };
        (tagged, vertices)
    }

    #[inline(always)]
    pub fn topology(&self) -> &Topology {
        &self.mesh.topology
    }

    #[inline(always)]
    pub fn point(&self, vertex: u32) -> DVec2 {
        self.mesh.point(vertex)
    }

    /// One more than the highest vertex index.
    pub fn vertex_limit(&self) -> usize {
        self.mesh.points.len()
    }

    #[inline(always)]
    pub fn ends(&self, edge: u32) -> [DVec2; 2] {
        [self.point(self.topology().origin(edge)), self.point(self.topology().target(edge))]
    }

    #[inline]
    pub fn corners(&self, triangle: u32) -> [DVec2; 3] {
        self.topology().triangles()[triangle as usize].map(|corner| self.point(corner))
    }

    #[inline(always)]
    pub fn is_constrained(&self, edge: u32) -> bool {
        self.first_tags[edge as usize] != NONE
    }

    /// Whether the triangle has no corner on the super-triangle or at infinity.
    pub fn is_real(&self, triangle: u32) -> bool {
        let corners = self.topology().triangles()[triangle as usize];
        corners.iter().all(|corner| (FIRST_REAL..GHOST).contains(corner))
    }

    pub(super) fn is_linked(&self, vertex: u32) -> bool {
        self.topology().spoke(vertex) != NONE
    }

    pub(super) fn real_vertices(&self) -> impl Iterator<Item = u32> + '_ {
        (FIRST_REAL..self.vertex_limit() as u32).filter(|&vertex| self.is_linked(vertex))
    }

    pub fn real_triangles(&self) -> impl Iterator<Item = u32> + '_ {
        (0..self.topology().triangles().len() as u32).filter(|&triangle| self.is_real(triangle))
    }

    /// One half-edge of every constrained edge.
    pub(super) fn constrained_edges(&self) -> impl Iterator<Item = u32> + '_ {
        let topology = self.topology();
        (0..self.first_tags.len() as u32)
            .filter(|&e| self.is_constrained(e) && topology.origin(e) < topology.target(e))
    }

    /// The subsegments that run along `edge`.
    #[inline]
    pub(super) fn subsegments_on(&self, edge: u32) -> impl Iterator<Item = u32> + '_ {
        let mut upcoming = self.first_tags[edge as usize];
        std::iter::from_fn(move || {
            let tag = (upcoming != NONE).then(|| self.tags[upcoming])?;
            upcoming = tag.next;
            Some(tag.subsegment)
        })
    }

    #[inline]
    fn set_first_tag(&mut self, edge: u32, head: u32) {
        self.first_tags[edge as usize] = head;
        self.first_tags[self.mesh.topology.twin(edge) as usize] = head;
    }

    #[inline]
    pub(super) fn tag(&mut self, edge: u32, subsegment: u32) {
        let head = self.tags.add(Tag { subsegment, next: self.first_tags[edge as usize] });
        self.set_first_tag(edge, head);
    }

    /// Takes one tag of `subsegment` off `edge`, which must have one.
    pub(super) fn untag(&mut self, edge: u32, subsegment: u32) {
        let head = self.first_tags[edge as usize];
        let mut found = head;
        while self.tags[found].subsegment != subsegment {
            found = self.tags[found].next;
        }
        self.tags[found].subsegment = self.tags[head].subsegment;
        self.set_first_tag(edge, self.tags[head].next);
        self.tags.release(head);
        if !self.is_constrained(edge) {
            self.pending.push(edge);
        }
    }

    #[inline]
    pub(super) fn edge_between(&self, from: u32, to: u32) -> Option<u32> {
        self.topology().star(from).find(|&edge| self.topology().target(edge) == to)
    }

    /// Walks to `point` from its sector's vertex or the last edit, whichever is nearer.
    #[inline]
    fn locate(&self, point: DVec2) -> Place {
        let hint = self.sectors.hint(point);
        let distance = |vertex: u32| self.point(vertex).distance_squared(point);
        let is_better =
            hint != NONE && self.is_linked(hint) && distance(hint) < distance(self.recent);
        self.mesh.walk(if is_better { hint } else { self.recent }, point)
    }

    /// The real triangles that `point` is in or on.
    pub fn triangles_at(&self, point: DVec2) -> Vec<u32> {
        let mut triangles = match self.locate(point) {
            Place::Vertex(vertex) => self.topology().star(vertex).map(|edge| edge / 3).collect(),
            Place::Edge(edge) => vec![edge / 3, self.topology().twin(edge) / 3],
            Place::Triangle(edge) => vec![edge / 3],
            Place::Outside(_) => Vec::new(),
        };
        triangles.retain(|&triangle| self.is_real(triangle));
        triangles
    }

    /// The vertex at `point`, made if there is none. An edge it lands on keeps its tags.
    pub(super) fn vertex_at(&mut self, point: DVec2) -> u32 {
        self.legalize();
        match self.locate(point) {
            Place::Vertex(vertex) => vertex,
            place => {
                let vertex = self.new_vertex(point);
                self.link(vertex, place);
                vertex
            }
        }
    }

    fn new_vertex(&mut self, point: DVec2) -> u32 {
        if self.sectors.count_insertion() {
            let vertices: Vec<u32> = self.real_vertices().collect();
            self.sectors = Sectors::over(&vertices, &self.mesh.points);
        }
        let vertex = self.free_vertices.pop().unwrap_or_else(|| {
            self.mesh.points.push(point);
            self.mesh.topology.push_vertex();
            self.mesh.points.len() as u32 - 1
        });
        self.mesh.points[vertex as usize] = point;
        self.sectors.remember(point, vertex);
        self.recent = vertex;
        vertex
    }

    fn link(&mut self, vertex: u32, place: Place) {
        match place {
            Place::Triangle(edge) | Place::Outside(edge) => self.split_triangle(edge, vertex),
            Place::Edge(edge) => {
                let subsegments: Vec<u32> = self.subsegments_on(edge).collect();
                let second = self.split_edge(edge, vertex);
                subsegments.into_iter().for_each(|subsegment| self.tag(second, subsegment));
            }
            Place::Vertex(_) => unreachable!("a vertex is only made where there is none"),
        }
        self.legalize_around_new_vertex();
    }

    /// Bends the constrained `edge` of a legal mesh through a new vertex at `point`, if that is
    /// near enough to disturb nothing else. The half at its target is tagged `second_subsegment`
    /// alone.
    pub(super) fn try_split(
        &mut self,
        edge: u32,
        point: DVec2,
        second_subsegment: u32,
    ) -> Option<u32> {
        let fits = |side: u32| {
            let apex = self.topology().apex(side);
            apex != GHOST && {
                let ([a, b], c) = (self.ends(side), self.point(apex));
                orient(b, c, point) > 0.0 && orient(c, a, point) > 0.0 && in_circle(a, b, c, point)
            }
        };
        (self.pending.is_empty() && fits(edge) && fits(self.topology().twin(edge))).then(|| {
            let vertex = self.new_vertex(point);
            let second = self.split_edge(edge, vertex);
            self.tag(second, second_subsegment);
            self.legalize_around_new_vertex();
            vertex
        })
    }

    #[inline]
    pub(super) fn resize_first_tags(&mut self) {
        self.first_tags.resize(3 * self.mesh.topology.triangles().len(), NONE);
    }

    #[inline]
    fn split_triangle(&mut self, edge: u32, vertex: u32) {
        let facing = self.mesh.topology.split_triangle(edge, vertex);
        self.resize_first_tags();
        for (old, new) in [(next(edge), facing[1]), (prev(edge), facing[2])] {
            let head = std::mem::replace(&mut self.first_tags[old as usize], NONE);
            self.first_tags[new as usize..][..3].copy_from_slice(&[head, NONE, NONE]);
        }
        self.pending.extend(facing);
    }

    /// Splits `edge` at `vertex`. The half at its origin keeps the tags, and the other half is
    /// returned.
    #[inline]
    fn split_edge(&mut self, edge: u32, vertex: u32) -> u32 {
        let (head, twin) = (self.first_tags[edge as usize], self.topology().twin(edge));
        self.split_triangle(edge, vertex);
        self.flip(edge);
        self.pending.push(next(twin));
        self.set_first_tag(twin, head);
        next(edge)
    }

    #[inline]
    fn flip(&mut self, edge: u32) {
        let twin = self.topology().twin(edge);
        self.mesh.topology.flip(edge);
        for (new, old) in [(edge, prev(twin)), (twin, prev(edge))] {
            self.first_tags[new as usize] =
                std::mem::replace(&mut self.first_tags[old as usize], NONE);
        }
    }

    /// Only the edges facing a new vertex can have become illegal.
    #[inline]
    fn legalize_around_new_vertex(&mut self) {
        while let Some(edge) = self.pending.pop() {
            if !self.is_constrained(edge) && self.mesh.is_illegal(edge) {
                let twin = self.topology().twin(edge);
                self.flip(edge);
                self.pending.extend([edge, next(twin)]);
            }
        }
    }

    /// Lawson's flips, from the pending edges outwards.
    pub(super) fn legalize(&mut self) {
        while let Some(edge) = self.pending.pop() {
            let is_freed = self.topology().origin(edge) == self.topology().target(edge);
            if !is_freed && !self.is_constrained(edge) && self.mesh.is_illegal(edge) {
                let twin = self.topology().twin(edge);
                self.flip(edge);
                self.pending.extend([edge, next(edge), twin, next(twin)]);
            }
        }
    }

    /// Links the super-triangle's corners, before a removal leaves all real vertices on one line.
    pub(super) fn add_super_triangle(&mut self) {
        self.legalize();
        for vertex in 0..FIRST_REAL {
            self.link(vertex, self.mesh.walk(self.recent, self.point(vertex)));
        }
    }
}
