//! Checks that use spade and `robust`, and none of the code under test.

use spade::Triangulation as _;
use std::collections::BTreeSet;
use vorofluid::DVec2;
use vorofluid::delaunay::Triangulation;

/// An edge as the bits of its ends, since either of two equal points may be the one used.
pub type Edge = [[u64; 2]; 2];

fn edge(a: DVec2, b: DVec2) -> Edge {
    let mut ends = [a, b].map(|end| [(end.x + 0.0).to_bits(), (end.y + 0.0).to_bits()]);
    ends.sort();
    ends
}

pub fn coord(point: DVec2) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

pub fn points_of(mesh: &Triangulation) -> Vec<DVec2> {
    mesh.vertices().map(|vertex| mesh.position(vertex).unwrap()).collect()
}

pub fn edges_of(mesh: &Triangulation) -> BTreeSet<Edge> {
    mesh.edges().map(|[a, b]| edge(mesh.position(a).unwrap(), mesh.position(b).unwrap())).collect()
}

pub struct Exact {
    /// The edges that every Delaunay triangulation of the points has.
    pub certain: BTreeSet<Edge>,
    pub edge_count: usize,
    pub triangle_count: usize,
}

pub fn exact(points: &[DVec2]) -> Exact {
    let mut mesh = spade::DelaunayTriangulation::<spade::Point2<f64>>::new();
    for point in points {
        mesh.insert(spade::Point2::new(point.x, point.y)).unwrap();
    }
    let at = |vertex: spade::handles::VertexHandle<_>| {
        let point: spade::Point2<f64> = vertex.position();
        DVec2::new(point.x, point.y)
    };
    let mut certain = BTreeSet::new();
    for side in mesh.undirected_edges().map(|edge| edge.as_directed()) {
        let (a, b) = (at(side.from()), at(side.to()));
        let is_tie =
            side.opposite_vertex().zip(side.rev().opposite_vertex()).is_some_and(|(c, d)| {
                robust::incircle(coord(a), coord(b), coord(at(c)), coord(at(d))) == 0.0
            });
        if !is_tie {
            certain.insert(edge(a, b));
        }
    }
    Exact {
        certain,
        edge_count: mesh.num_undirected_edges(),
        triangle_count: mesh.num_inner_faces(),
    }
}

/// A valid triangulation with no edge lost, Delaunay or not.
pub fn assert_complete(mesh: &Triangulation) -> Exact {
    assert_eq!(mesh.validate(), Ok(()));
    let exact = exact(&points_of(mesh));
    assert_eq!(mesh.triangles().count(), exact.triangle_count);
    assert_eq!(edges_of(mesh).len(), exact.edge_count);
    for corners in mesh.triangles() {
        let [a, b, c] = corners.map(|corner| coord(mesh.position(corner).unwrap()));
        assert!(robust::orient2d(a, b, c) > 0.0);
    }
    exact
}

pub fn assert_delaunay(mesh: &Triangulation) {
    assert!(
        assert_complete(mesh).certain.is_subset(&edges_of(mesh)),
        "an edge of spade's is missing"
    );
    assert_eq!(mesh.validate_delaunay(), Ok(()));
}
