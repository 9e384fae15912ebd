//! `vorofluid::delaunay`, as released.

use std::fmt::Display;
use vorofluid::DVec2;
use vorofluid::delaunay::*;

functions! {
    Triangulation::new() -> Triangulation;
    Triangulation::from_points(
        points: impl IntoIterator<Item = impl Into<DVec2>>
    ) -> Result<Triangulation, TriangulationError>;
    Triangulation::insert(
        this: &mut Triangulation, point: impl Into<DVec2>
    ) -> Result<VertexId, TriangulationError>;
    Triangulation::remove(
        this: &mut Triangulation, vertex: VertexId
    ) -> Result<DVec2, TriangulationError>;
    Triangulation::len(this: &Triangulation) -> usize;
    Triangulation::is_empty(this: &Triangulation) -> bool;
    Triangulation::vertex(this: &Triangulation, index: usize) -> Option<VertexId>;
    Triangulation::vertices(this: &Triangulation) -> impl Iterator<Item = VertexId> + '_;
    Triangulation::position(
        this: &Triangulation, vertex: VertexId
    ) -> Result<DVec2, TriangulationError>;
    Triangulation::representative(
        this: &Triangulation, vertex: VertexId
    ) -> Result<VertexId, TriangulationError>;
    Triangulation::triangles(this: &Triangulation) -> impl Iterator<Item = [VertexId; 3]> + '_;
    Triangulation::edges(this: &Triangulation) -> impl Iterator<Item = [VertexId; 2]> + '_;
    Triangulation::neighbours(
        this: &Triangulation, vertex: VertexId
    ) -> Result<impl Iterator<Item = VertexId> + '_, TriangulationError>;
    Triangulation::hull(this: &Triangulation) -> Vec<VertexId>;
    Triangulation::locate(
        this: &Triangulation, point: impl Into<DVec2>
    ) -> Result<Location, TriangulationError>;
    Triangulation::voronoi_cell(
        this: &Triangulation,
        vertex: VertexId,
        corner: impl Into<DVec2>,
        opposite: impl Into<DVec2>
    ) -> Result<Vec<DVec2>, TriangulationError>;
    Triangulation::validate(this: &Triangulation) -> Result<(), Defect>;
    Triangulation::validate_delaunay(this: &Triangulation) -> Result<(), Defect>;
    VertexId::index(this: VertexId) -> usize;
}

fields! {
    Defect, Defect::Connectivity { 0: &'static str };
    Defect, Defect::LostVertex { 0: usize };
    Defect, Defect::InvertedTriangle { 0: [usize; 3] };
    Defect, Defect::NotDelaunay { 0: [usize; 2] };
    Location, Location::Vertex { 0: VertexId };
    Location, Location::Edge { 0: [VertexId; 2] };
    Location, Location::Triangle { 0: [VertexId; 3] };
    TriangulationError, TriangulationError::BadPoint { 0: DVec2 };
    TriangulationError, TriangulationError::StaleVertex { 0: VertexId };
    TriangulationError, TriangulationError::WrongCount { expected: usize };
    TriangulationError, TriangulationError::WrongCount { given: usize };
}

traits! {
    Defect: [std::error::Error + Display];
    TriangulationError: [std::error::Error + Display];
    vorofluid::graph::lloyd::LloydError: [From<TriangulationError>];
}
