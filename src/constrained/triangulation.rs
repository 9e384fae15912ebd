//! [`ConstrainedTriangulation`]: the public wrapper, with checked input and ids that outlive edits.

use super::arrangement::Arrangement;
use super::constraint::{Constraint, ConstraintError, ConstraintId, checked};
use super::slots::Slots;
use super::tagged::TaggedMesh;
use crate::delaunay::Defect;
use crate::delaunay::topology::{GHOST, edges_of, next, prev};
use glam::DVec2;

#[derive(Clone, Debug)]
struct Entry {
    constraint: Constraint,
    segments: Vec<u32>,
}

/// A constrained Delaunay triangulation that is edited in place.
///
/// Every constraint is a chain of edges, every other edge is locally Delaunay, and the triangles
/// cover the convex hull. Where constraints cross there is a vertex, at the representable point
/// nearest to the true crossing. The mesh depends only on the constraints in it and not on the
/// edits that led there, so inserting one and removing it again restores every triangle.
///
/// ```
/// use vorofluid::constrained::{ConstrainedTriangulation, Constraint};
///
/// let mut mesh = ConstrainedTriangulation::new();
/// let room = mesh.insert(Constraint::rect([0.0, 0.0], [4.0, 4.0]))?;
/// let wall = mesh.insert(Constraint::segment([2.0, 2.0], [6.0, 2.0]))?;
/// assert_eq!(mesh.vertices().count(), 7); // with the crossing at (4, 2)
/// assert_eq!(mesh.polygons_around([1.0, 3.0])?, [room]);
/// mesh.translate(wall, [3.0, 0.0])?;
/// assert_eq!(mesh.vertices().count(), 6);
/// mesh.remove(wall)?;
/// assert_eq!(mesh.triangles().count(), 2);
/// # Ok::<(), vorofluid::constrained::ConstraintError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ConstrainedTriangulation {
    arrangement: Arrangement,
    entries: Slots<Entry>,
}

/// An edge that one or more constraints run along.
#[derive(Clone, Copy)]
pub struct ConstrainedEdge<'a> {
    owner: &'a ConstrainedTriangulation,
    edge: u32,
}

impl ConstrainedEdge<'_> {
    /// Where its two vertices are.
    pub fn ends(&self) -> [DVec2; 2] {
        self.owner.mesh().ends(self.edge)
    }

    /// Every constraint on it, once each and sorted by id.
    pub fn constraints(&self) -> Vec<ConstraintId> {
        let mut ids: Vec<_> = self.owner.constraints_on(self.edge).collect();
        ids.sort_unstable();
        ids.dedup();
        ids
    }
}

impl std::fmt::Debug for ConstrainedEdge<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut edge = formatter.debug_struct("ConstrainedEdge");
        edge.field("ends", &self.ends()).field("constraints", &self.constraints()).finish()
    }
}

impl Default for ConstrainedTriangulation {
    fn default() -> Self {
        Self::new()
    }
}

impl ConstrainedTriangulation {
    /// A triangulation with no constraints and no vertices.
    pub fn new() -> Self {
        Self { arrangement: Arrangement::new(&[]).0, entries: Slots::default() }
    }

    /// Adds a constraint, even if there is an equal one already.
    pub fn insert(&mut self, constraint: Constraint) -> Result<ConstraintId, ConstraintError> {
        let entry = Entry { constraint: constraint.checked()?, segments: Vec::new() };
        let id = ConstraintId(self.entries.add(entry));
        self.embed(id).map(|()| id)
    }

    /// Removes a constraint with the vertices that only it called for, and returns it.
    pub fn remove(&mut self, id: ConstraintId) -> Result<Constraint, ConstraintError> {
        let entry = self.entries.remove(id.0).ok_or(ConstraintError::StaleConstraint(id))?;
        self.arrangement.remove(&entry.segments);
        self.arrangement.finish_edit();
        Ok(entry.constraint)
    }

    /// Gives a constraint a new place or shape. It keeps its id.
    pub fn replace(&mut self, id: ConstraintId, new: Constraint) -> Result<(), ConstraintError> {
        let entry = self.entries.get_mut(id.0).ok_or(ConstraintError::StaleConstraint(id))?;
        let new = new.checked()?;
        if new == entry.constraint {
            return Ok(());
        }
        entry.constraint = new;
        self.arrangement.remove(&entry.segments);
        self.embed(id)
    }

    /// Moves a constraint by `offset`.
    pub fn translate(
        &mut self,
        id: ConstraintId,
        offset: impl Into<DVec2>,
    ) -> Result<(), ConstraintError> {
        self.replace(id, self.constraint(id)?.transformed(0.0, offset))
    }

    fn embed(&mut self, id: ConstraintId) -> Result<(), ConstraintError> {
        let Entry { constraint, segments } =
            self.entries.get_mut(id.0).ok_or(ConstraintError::StaleConstraint(id))?;
        segments.clear();
        segments.extend(constraint.segments().map(|ends| self.arrangement.add(ends, id.0.index)));
        self.arrangement.finish_edit();
        Ok(())
    }

    /// A constraint as it is now.
    pub fn constraint(&self, id: ConstraintId) -> Result<&Constraint, ConstraintError> {
        let entry = self.entries.get(id.0).ok_or(ConstraintError::StaleConstraint(id))?;
        Ok(&entry.constraint)
    }

    /// Every constraint with its id.
    pub fn constraints(&self) -> impl Iterator<Item = (ConstraintId, &Constraint)> {
        self.entries.iter().map(|(key, entry)| (ConstraintId(key), &entry.constraint))
    }

    /// Where each vertex is, crossings included. No two are equal.
    pub fn vertices(&self) -> impl Iterator<Item = DVec2> + '_ {
        self.mesh().real_vertices().map(|vertex| self.mesh().point(vertex))
    }

    /// Every triangle, counter-clockwise. There are none while all vertices are on one line.
    pub fn triangles(&self) -> impl Iterator<Item = [DVec2; 3]> + '_ {
        self.mesh().real_triangles().map(|triangle| self.mesh().corners(triangle))
    }

    /// Every constrained edge, once.
    pub fn constrained_edges(&self) -> impl Iterator<Item = ConstrainedEdge<'_>> {
        self.mesh().constrained_edges().map(|edge| ConstrainedEdge { owner: self, edge })
    }

    /// A triangle that `point` is in or on, or `None` outside the convex hull. It takes a few
    /// steps when the vertices are evenly spread.
    pub fn locate(&self, point: impl Into<DVec2>) -> Result<Option<[DVec2; 3]>, ConstraintError> {
        let triangles = self.mesh().triangles_at(checked(point)?);
        Ok(triangles.first().map(|&triangle| self.mesh().corners(triangle)))
    }

    /// The polygons that `point` is inside or on the border of, sorted by id, in about √n steps.
    pub fn polygons_around(
        &self,
        point: impl Into<DVec2>,
    ) -> Result<Vec<ConstraintId>, ConstraintError> {
        let triangles =
            self.locations(checked(point)?).into_iter().flat_map(|(_, triangles)| triangles);
        let mut ids: Vec<_> = triangles.flat_map(|t| self.polygons_over(t)).collect();
        ids.sort_unstable();
        ids.dedup();
        Ok(ids)
    }

    /// Checks, exactly and in O(n log n), that the triangles cover the convex hull once, that
    /// every constraint is a chain of edges, that every other edge is locally Delaunay, and that
    /// no vertex is left over.
    pub fn validate(&self) -> Result<(), Defect> {
        self.arrangement.validate(self.entries.iter().flat_map(|(_, entry)| &entry.segments))
    }

    pub(crate) fn mesh(&self) -> &TaggedMesh {
        &self.arrangement.embedding.mesh
    }

    /// `point` with the triangles it is in or on. If it is on a constraint whose edges miss it by
    /// rounding, a point just across those edges is listed too, so that it counts as on both sides.
    pub(crate) fn locations(&self, point: DVec2) -> Vec<(DVec2, Vec<u32>)> {
        let place = |point: DVec2| (point, self.mesh().triangles_at(point));
        let own = place(point);
        let across =
            own.1.iter().flat_map(|&t| self.arrangement.points_across_rounded_edges(t, point));
        let mut locations: Vec<_> = across.map(place).collect();
        locations.insert(0, own);
        locations
    }

    /// The constraints on `edge`, once for each time they run along it.
    fn constraints_on(&self, edge: u32) -> impl Iterator<Item = ConstraintId> + '_ {
        let subsegments = &self.arrangement.embedding.subsegments;
        self.mesh()
            .subsegments_on(edge)
            .map(|l| ConstraintId(self.entries.key(subsegments[l].constraint)))
    }

    /// The polygons that cover a real triangle: those crossed an odd number of times on a
    /// horizontal line from it to the hull. This is not cached, so edits have nothing to update.
    pub(crate) fn polygons_over(&self, triangle: u32) -> Vec<ConstraintId> {
        let (mesh, topology) = (self.mesh(), self.mesh().topology());
        let [a, b, c] = mesh.corners(triangle);
        let level = a.y.min(b.y).min(c.y);
        let is_above = |vertex: u32| mesh.point(vertex).y > level;
        let rises =
            |&edge: &u32| !is_above(topology.origin(edge)) && is_above(topology.target(edge));
        let mut edge = edges_of(triangle).into_iter().find(rises).expect("a triangle has height");
        let mut odd = Vec::new();
        loop {
            for id in self.constraints_on(edge) {
                match odd.iter().rposition(|&other| other == id) {
                    Some(at) => drop(odd.swap_remove(at)),
                    None if self.constraint(id).is_ok_and(Constraint::is_polygon) => odd.push(id),
                    None => {}
                }
            }
            let entry = topology.twin(edge);
            edge = match topology.apex(entry) {
                GHOST => return odd,
                apex if is_above(apex) => next(entry),
                _ => prev(entry),
            };
        }
    }
}
