//! [`MovingTriangulation`]: the public wrapper of a mesh and its upkeep, which checks input.

use super::report::UpdateReport;
use super::strategy::Strategy;
use super::sub_graph::Role;
use super::upkeep::Upkeep;
use super::validity::validity;
use crate::delaunay::{Triangulation, TriangulationError, VertexId, checked};
use crate::geometry::predicates::{flush_to_zero, is_in_range};
use crate::geometry::simd::with_simd;
use glam::DVec2;

/// A triangulation that follows moving points.
///
/// After any motion it is a valid triangulation of the new positions. With an
/// [exact](Strategy::is_exact) strategy it is the Delaunay one. With the others, an edge may stay
/// a little past its flip until the classifier notices.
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
        let triangulation = Triangulation::from_points(points)?;
        Ok(Self {
            upkeep: Upkeep::new(&triangulation.mesh, strategy).with_clusters(),
            triangulation,
        })
    }

    /// The mesh as it is now.
    pub fn triangulation(&self) -> &Triangulation {
        &self.triangulation
    }

    /// How it follows its points.
    pub fn strategy(&self) -> Strategy {
        self.upkeep.strategy
    }

    /// Changes the strategy from the next update on.
    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.upkeep = Upkeep::new(&self.triangulation.mesh, strategy).with_clusters();
    }

    /// How nearly Delaunay the mesh is: the Matthews correlation of its edges with the exact ones,
    /// which is 1 at best. Either diagonal of four cocircular points counts as right. This takes
    /// a few times as long as an update.
    pub fn validity(&self) -> f64 {
        validity(&self.triangulation.mesh)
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
        if !with_simd!(self.upkeep.scanner.level, _simd => copy_in(positions, &mut mesh.points)) {
            positions.iter().try_for_each(|&position| checked(position).map(drop))?;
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
        let (index, point) = (self.triangulation.live_index(vertex)?, checked(point)?);
        self.upkeep.changed.clear();
        self.upkeep.move_to(&mut self.triangulation.mesh, index, point);
        Ok(())
    }

    /// Adds a vertex, even where there is one already.
    pub fn insert(&mut self, point: impl Into<DVec2>) -> Result<VertexId, TriangulationError> {
        let index = self.triangulation.allocate(checked(point)?)?;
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

/// Copies all of `positions`, or none if any is out of range. Neither loop can stop early, so both
/// vectorise.
#[inline(always)]
fn copy_in<P: Copy + Into<DVec2>>(positions: &[P], points: &mut [DVec2]) -> bool {
    let mut is_valid = true;
    for &position in positions {
        is_valid &= is_in_range(position.into());
    }
    if is_valid {
        for (point, &position) in points.iter_mut().zip(positions) {
            *point = flush_to_zero(position.into());
        }
    }
    is_valid
}
