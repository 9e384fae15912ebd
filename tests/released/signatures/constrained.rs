//! `vorofluid::constrained`, as released.

use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::constrained::*;

functions! {
    ConstrainedEdge::ends(this: &ConstrainedEdge<'_>) -> [DVec2; 2];
    ConstrainedEdge::constraints(this: &ConstrainedEdge<'_>) -> Vec<ConstraintId>;
    ConstrainedTriangulation::new() -> ConstrainedTriangulation;
    ConstrainedTriangulation::insert(
        this: &mut ConstrainedTriangulation, constraint: Constraint
    ) -> Result<ConstraintId, ConstraintError>;
    ConstrainedTriangulation::remove(
        this: &mut ConstrainedTriangulation, id: ConstraintId
    ) -> Result<Constraint, ConstraintError>;
    ConstrainedTriangulation::replace(
        this: &mut ConstrainedTriangulation, id: ConstraintId, new: Constraint
    ) -> Result<(), ConstraintError>;
    ConstrainedTriangulation::translate(
        this: &mut ConstrainedTriangulation, id: ConstraintId, offset: impl Into<DVec2>
    ) -> Result<(), ConstraintError>;
    ConstrainedTriangulation::constraint(
        this: &ConstrainedTriangulation, id: ConstraintId
    ) -> Result<&Constraint, ConstraintError>;
    ConstrainedTriangulation::constraints(
        this: &ConstrainedTriangulation
    ) -> impl Iterator<Item = (ConstraintId, &Constraint)>;
    ConstrainedTriangulation::vertices(
        this: &ConstrainedTriangulation
    ) -> impl Iterator<Item = DVec2> + '_;
    ConstrainedTriangulation::triangles(
        this: &ConstrainedTriangulation
    ) -> impl Iterator<Item = [DVec2; 3]> + '_;
    ConstrainedTriangulation::constrained_edges(
        this: &ConstrainedTriangulation
    ) -> impl Iterator<Item = ConstrainedEdge<'_>>;
    ConstrainedTriangulation::locate(
        this: &ConstrainedTriangulation, point: impl Into<DVec2>
    ) -> Result<Option<[DVec2; 3]>, ConstraintError>;
    ConstrainedTriangulation::polygons_around(
        this: &ConstrainedTriangulation, point: impl Into<DVec2>
    ) -> Result<Vec<ConstraintId>, ConstraintError>;
    ConstrainedTriangulation::validate(
        this: &ConstrainedTriangulation
    ) -> Result<(), vorofluid::delaunay::Defect>;
    Constraint::point(point: impl Into<DVec2>) -> Constraint;
    Constraint::segment(from: impl Into<DVec2>, to: impl Into<DVec2>) -> Constraint;
    Constraint::polyline(points: impl IntoIterator<Item = impl Into<DVec2>>) -> Constraint;
    Constraint::polygon(corners: impl IntoIterator<Item = impl Into<DVec2>>) -> Constraint;
    Constraint::rings(
        rings: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<DVec2>>>
    ) -> Constraint;
    Constraint::rect(corner: impl Into<DVec2>, opposite: impl Into<DVec2>) -> Constraint;
    Constraint::transformed(
        this: &Constraint, angle: f64, offset: impl Into<DVec2>
    ) -> Constraint;
    Constraint::segments(this: &Constraint) -> impl ExactSizeIterator<Item = [DVec2; 2]> + '_;
    Constraint::is_polygon(this: &Constraint) -> bool;
    IndexedMesh::points(this: &IndexedMesh) -> &[DVec2];
    IndexedMesh::triangles(this: &IndexedMesh) -> &[[usize; 3]];
    IndexedMesh::constrained_edges(this: &IndexedMesh) -> &[[usize; 2]];
    triangulate(
        points: impl IntoIterator<Item = impl Into<DVec2>>,
        segments: impl IntoIterator<Item = [usize; 2]>
    ) -> Result<IndexedMesh, ConstraintError>;
}

fields! {
    ConstraintError, ConstraintError::BadPoint { 0: DVec2 };
    ConstraintError, ConstraintError::StaleConstraint { 0: ConstraintId };
    ConstraintError, ConstraintError::MissingPoint { segment: usize };
    ConstraintError, ConstraintError::MissingPoint { point: usize };
    ConstraintError, ConstraintError::MissingPoint { count: usize };
}

traits! {
    ConstraintError: [std::error::Error + Display];
}

values! {
    MAX_COORDINATE: f64;
}
