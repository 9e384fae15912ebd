//! [`Triangulation`]: the public wrapper of the mesh, with checked input and ids that outlive
//! edits.

use super::locate::Place;
use super::mesh::Mesh;
use super::patch::Patch;
use super::topology::GHOST;
use super::validate::Defect;
use crate::geometry::predicates::{self, MAX_COORDINATE, orient};
use glam::DVec2;

/// Names one vertex of a [`Triangulation`] until it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId {
    index: u32,
    generation: u32,
}

impl VertexId {
    /// The vertex's place in the list it was built from, for indexing your own arrays. An
    /// inserted vertex takes the index of a removed one, or else the next unused.
    pub fn index(self) -> usize {
        self.index as usize
    }
}

/// Why a triangulation refused a call. It is unchanged afterwards.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum TriangulationError {
    /// A coordinate is NaN, infinite or beyond ±10⁶⁰.
    #[error("point ({:e}, {:e}) is not finite and within ±{MAX_COORDINATE:e}", .0.x, .0.y)]
    BadPoint(DVec2),
    /// The vertex has been removed.
    #[error("vertex {} has been removed", .0.index)]
    StaleVertex(VertexId),
    /// There would be more than 700 million vertices.
    #[error("a triangulation holds at most {} points", Triangulation::MAX_VERTICES)]
    TooManyPoints,
    /// An update did not give one position for each vertex.
    #[error("expected {expected} positions but got {given}")]
    #[non_exhaustive]
    WrongCount {
        /// The number of vertices.
        expected: usize,
        /// The number of positions.
        given: usize,
    },
}

/// Where a point falls in a [`Triangulation`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Location {
    /// Exactly on a vertex.
    Vertex(VertexId),
    /// Exactly on an edge, between its ends.
    Edge([VertexId; 2]),
    /// Strictly inside a triangle, given counter-clockwise.
    Triangle([VertexId; 3]),
    /// Outside the convex hull.
    Outside,
}

/// A Delaunay triangulation, decided by exact predicates.
///
/// Any finite points will do. Collinear ones have edges but no triangles. Of equal points, one
/// is linked and [represents](Self::representative) the rest. Ties between cocircular points are
/// broken by position, so the same points always give the same triangles. Coordinates smaller
/// than 10⁻⁶⁰ are stored as zero.
///
/// ```
/// use vorofluid::delaunay::{Location, Triangulation};
///
/// let mut mesh = Triangulation::from_points([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
/// let inner = mesh.insert([1.0, 1.0])?;
/// assert_eq!(mesh.triangles().count(), 3);
/// assert_eq!(mesh.locate([1.0, 1.0])?, Location::Vertex(inner));
/// mesh.remove(inner)?;
/// assert!(mesh.position(inner).is_err());
/// # Ok::<(), vorofluid::delaunay::TriangulationError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Triangulation {
    pub(crate) mesh: Mesh,
    /// Even while the vertex lives, odd once it is removed.
    generations: Vec<u32>,
    free_indices: Vec<u32>,
    /// The last vertex inserted: the next is often beside it.
    recent: u32,
    patch: Patch,
}

/// The point as the mesh stores it, or an error if it is out of range.
pub(crate) fn checked(point: impl Into<DVec2>) -> Result<DVec2, TriangulationError> {
    let point = point.into();
    predicates::checked(point).ok_or(TriangulationError::BadPoint(point))
}

impl Default for Triangulation {
    fn default() -> Self {
        Self::new()
    }
}

impl Triangulation {
    /// Six half-edges a vertex must fit in a `u32`.
    pub(crate) const MAX_VERTICES: usize = 700_000_000;

    /// A triangulation of no points.
    pub fn new() -> Self {
        Self::of_checked(Vec::new())
    }

    /// Triangulates `points` in O(n log n). Each vertex's [index](VertexId::index) is its place
    /// in the list.
    pub fn from_points(
        points: impl IntoIterator<Item = impl Into<DVec2>>,
    ) -> Result<Self, TriangulationError> {
        let mut points = points.into_iter().map(checked).collect::<Result<Vec<_>, _>>()?;
        points.shrink_to_fit();
        if points.len() > Self::MAX_VERTICES {
            return Err(TriangulationError::TooManyPoints);
        }
        Ok(Self::of_checked(points))
    }

    fn of_checked(points: Vec<DVec2>) -> Self {
        let generations = vec![0; points.len()];
        let mesh = Mesh::of(points);
        Self { mesh, generations, free_indices: Vec::new(), recent: GHOST, patch: Patch::default() }
    }

    /// Adds a vertex, even where there is one already.
    pub fn insert(&mut self, point: impl Into<DVec2>) -> Result<VertexId, TriangulationError> {
        let index = self.allocate(checked(point)?)?;
        self.mesh.insert(index, self.recent);
        self.recent = index;
        Ok(self.id(index))
    }

    /// Removes a vertex and returns its position. Every other id stays valid.
    pub fn remove(&mut self, vertex: VertexId) -> Result<DVec2, TriangulationError> {
        let index = self.retire(vertex)?;
        self.mesh.remove(index, &mut self.patch);
        Ok(self.mesh.point(index))
    }

    /// Finds an index for a new vertex, which is still absent from the mesh.
    pub(crate) fn allocate(&mut self, point: DVec2) -> Result<u32, TriangulationError> {
        if let Some(index) = self.free_indices.pop() {
            self.generations[index as usize] = self.generations[index as usize].wrapping_add(1);
            self.mesh.points[index as usize] = point;
            Ok(index)
        } else if self.generations.len() < Self::MAX_VERTICES {
            self.generations.push(0);
            Ok(self.mesh.push_point(point))
        } else {
            Err(TriangulationError::TooManyPoints)
        }
    }

    /// Makes an id stale, and returns the index that is still to be taken out of the mesh.
    pub(crate) fn retire(&mut self, vertex: VertexId) -> Result<u32, TriangulationError> {
        let index = self.live_index(vertex)?;
        self.generations[index as usize] += 1;
        self.free_indices.push(index);
        Ok(index)
    }

    /// The number of vertices, duplicates included.
    pub fn len(&self) -> usize {
        self.generations.len() - self.free_indices.len()
    }

    /// Whether there are no vertices.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The vertex that has this [index](VertexId::index) now, if any.
    pub fn vertex(&self, index: usize) -> Option<VertexId> {
        self.generations.get(index)?.is_multiple_of(2).then(|| self.id(index as u32))
    }

    /// Every vertex, duplicates included, in order of index.
    pub fn vertices(&self) -> impl Iterator<Item = VertexId> + '_ {
        (0..self.generations.len()).filter_map(|index| self.vertex(index))
    }

    /// Where a vertex is.
    pub fn position(&self, vertex: VertexId) -> Result<DVec2, TriangulationError> {
        Ok(self.mesh.point(self.live_index(vertex)?))
    }

    /// The vertex that edges and triangles name for this one's position: itself, unless it is a
    /// duplicate.
    pub fn representative(&self, vertex: VertexId) -> Result<VertexId, TriangulationError> {
        Ok(self.id(self.representative_index(vertex)?))
    }

    /// Every triangle, counter-clockwise. Together they cover the convex hull.
    pub fn triangles(&self) -> impl Iterator<Item = [VertexId; 3]> + '_ {
        self.mesh
            .topology
            .finite_triangles()
            .map(|(_, corners)| corners.map(|index| self.id(index)))
    }

    /// Every edge once, the lower index first.
    pub fn edges(&self) -> impl Iterator<Item = [VertexId; 2]> + '_ {
        self.mesh.edges().map(|ends| ends.map(|index| self.id(index)))
    }

    /// The vertices joined to this one, or to its representative, counter-clockwise.
    pub fn neighbours(
        &self,
        vertex: VertexId,
    ) -> Result<impl Iterator<Item = VertexId> + '_, TriangulationError> {
        let mut ring = Vec::new();
        self.mesh.ring(self.representative_index(vertex)?, &mut ring);
        Ok(ring.into_iter().filter(|&index| index != GHOST).map(|index| self.id(index)))
    }

    /// The vertices on the convex hull, counter-clockwise, those along its sides included.
    /// Collinear points are listed once, from end to end.
    pub fn hull(&self) -> Vec<VertexId> {
        let mut hull: Vec<u32> = self.mesh.hull().collect();
        hull.reverse();
        hull.iter().chain(&self.mesh.chain).map(|&index| self.id(index)).collect()
    }

    /// Finds the vertex, edge or triangle at `point`, in about ∛n steps.
    pub fn locate(&self, point: impl Into<DVec2>) -> Result<Location, TriangulationError> {
        let (point, mesh) = (checked(point)?, &self.mesh);
        if mesh.topology.is_empty() {
            return Ok(self.locate_on_chain(point));
        }
        let topology = &mesh.topology;
        Ok(match mesh.walk(mesh.walk_start(point, self.recent), point) {
            Place::Vertex(index) => Location::Vertex(self.id(index)),
            Place::Edge(edge) => {
                Location::Edge([self.id(topology.origin(edge)), self.id(topology.target(edge))])
            }
            Place::Triangle(edge) => Location::Triangle(
                topology.triangles()[edge as usize / 3].map(|index| self.id(index)),
            ),
            Place::Outside(_) => Location::Outside,
        })
    }

    fn locate_on_chain(&self, point: DVec2) -> Location {
        let (mesh, chain) = (&self.mesh, &self.mesh.chain);
        match mesh.search_chain(point) {
            Ok(at) => Location::Vertex(self.id(chain[at])),
            Err(at)
                if (1..chain.len()).contains(&at)
                    && orient(mesh.point(chain[at - 1]), mesh.point(chain[at]), point) == 0.0 =>
            {
                Location::Edge([self.id(chain[at - 1]), self.id(chain[at])])
            }
            Err(_) => Location::Outside,
        }
    }

    /// The part of the box between two opposite corners that is nearest to `vertex`: a convex,
    /// counter-clockwise polygon, empty if the cell misses the box.
    pub fn voronoi_cell(
        &self,
        vertex: VertexId,
        corner: impl Into<DVec2>,
        opposite: impl Into<DVec2>,
    ) -> Result<Vec<DVec2>, TriangulationError> {
        let (corner, opposite) = (checked(corner)?, checked(opposite)?);
        Ok(self.mesh.voronoi_cell(
            self.representative_index(vertex)?,
            corner.min(opposite),
            corner.max(opposite),
        ))
    }

    /// Checks, exactly and in O(n), that every vertex is used and that the triangles are
    /// counter-clockwise and cover the convex hull once.
    pub fn validate(&self) -> Result<(), Defect> {
        self.mesh.validate(|index| self.vertex(index as usize).is_some())
    }

    /// Checks all that [`validate`](Self::validate) does, and that every circumcircle is empty.
    pub fn validate_delaunay(&self) -> Result<(), Defect> {
        self.validate()?;
        self.mesh.validate_delaunay()
    }

    pub(crate) fn id(&self, index: u32) -> VertexId {
        VertexId { index, generation: self.generations[index as usize] }
    }

    pub(crate) fn live_index(&self, vertex: VertexId) -> Result<u32, TriangulationError> {
        match self.vertex(vertex.index()) {
            Some(current) if current == vertex => Ok(vertex.index),
            _ => Err(TriangulationError::StaleVertex(vertex)),
        }
    }

    fn representative_index(&self, vertex: VertexId) -> Result<u32, TriangulationError> {
        let index = self.live_index(vertex)?;
        Ok(self.mesh.duplicates.host(index).unwrap_or(index))
    }
}
