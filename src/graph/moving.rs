//! The public face of graph upkeep.

use super::sets::Role;
use super::strategy::Strategy;
use super::upkeep::{UpdateReport, Upkeep};
use crate::delaunay::{Triangulation, TriangulationError, VertexId, admit};
use glam::DVec2;

/// A triangulation that follows moving points.
///
/// After any motion it is a valid triangulation of the new positions. It is nearly Delaunay: an
/// edge may stay a little past its flip until the [`Strategy`]'s classifier notices.
///
/// ```
/// use vorofluid::graph::{MovingTriangulation, Strategy};
///
/// let mut points = vec![[0.0, 0.0], [2.0, -1.0], [4.0, 0.0], [2.0, 1.0]];
/// let mut graph = MovingTriangulation::new(points.clone(), Strategy::default())?;
/// points[3][1] = 9.0;
/// graph.update(&points)?;
/// assert_eq!(graph.changed().count(), 4);
/// assert!(graph.triangulation().validate_delaunay().is_ok());
/// # Ok::<(), vorofluid::delaunay::TriangulationError>(())
/// ```
#[derive(Debug)]
pub struct MovingTriangulation {
    triangulation: Triangulation,
    upkeep: Upkeep,
}

impl MovingTriangulation {
    /// Triangulates `points` exactly. Each vertex's index is its place in the list.
    pub fn new(
        points: impl IntoIterator<Item = impl Into<DVec2>>,
        strategy: Strategy,
    ) -> Result<Self, TriangulationError> {
        let mut triangulation = Triangulation::from_points(points)?;
        triangulation.mesh.topology.sort_triangles();
        Ok(Self { upkeep: Upkeep::new(&triangulation.mesh, strategy), triangulation })
    }

    /// The mesh as it is now.
    pub fn triangulation(&self) -> &Triangulation {
        &self.triangulation
    }

    /// The settings it was made with.
    pub fn strategy(&self) -> Strategy {
        self.upkeep.strategy()
    }

    /// Moves every vertex to `positions[vertex.index()]` and repairs the mesh. The list has an
    /// entry for every index ever used; those of removed vertices need only be finite.
    pub fn update<P: Copy + Into<DVec2>>(
        &mut self,
        positions: &[P],
    ) -> Result<UpdateReport, TriangulationError> {
        let mesh = &mut self.triangulation.mesh;
        if positions.len() != mesh.points.len() {
            return Err(TriangulationError::WrongCount {
                expected: mesh.points.len(),
                given: positions.len(),
            });
        }
        positions.iter().try_for_each(|&position| admit(position).map(drop))?;
        for (point, &position) in mesh.points.iter_mut().zip(positions) {
            *point = admit(position)?;
        }
        self.upkeep.changed.clear();
        Ok(self.upkeep.update(mesh))
    }

    /// Moves one vertex, at a cost that does not depend on the others' number, bar the search
    /// for its new place.
    pub fn move_to(
        &mut self,
        vertex: VertexId,
        point: impl Into<DVec2>,
    ) -> Result<(), TriangulationError> {
        let (index, point) = (self.triangulation.live_index(vertex)?, admit(point)?);
        let mesh = &mut self.triangulation.mesh;
        self.upkeep.changed.clear();
        self.upkeep.remove(mesh, &[index]);
        mesh.points[index as usize] = point;
        self.upkeep.insert(mesh, &[index]);
        Ok(())
    }

    /// Adds a vertex, even where there is one already.
    pub fn insert(&mut self, point: impl Into<DVec2>) -> Result<VertexId, TriangulationError> {
        let index = self.triangulation.allocate(admit(point)?)?;
        self.upkeep.changed.clear();
        self.upkeep.insert(&mut self.triangulation.mesh, &[index]);
        Ok(self.triangulation.id(index))
    }

    /// Removes a vertex and returns its position. Every other id stays valid.
    pub fn remove(&mut self, vertex: VertexId) -> Result<DVec2, TriangulationError> {
        let index = self.triangulation.retire(vertex)?;
        self.upkeep.changed.clear();
        self.upkeep.remove(&mut self.triangulation.mesh, &[index]);
        Ok(self.triangulation.mesh.point(index))
    }

    /// The vertices whose neighbours may have changed in the last update or edit. No other
    /// vertex's have.
    pub fn changed(&self) -> impl Iterator<Item = VertexId> + '_ {
        self.upkeep
            .changed
            .members()
            .iter()
            .filter_map(|&index| self.triangulation.vertex(index as usize))
    }

    /// The part `vertex` played in the last update, if any.
    pub fn role(&self, vertex: VertexId) -> Option<Role> {
        self.upkeep.role(&self.triangulation.mesh, self.triangulation.live_index(vertex).ok()?)
    }
}
