//! Building, editing and querying a triangulation whose points stay put.

use crate::oracle::{assert_delaunay, coord, edges_of, points_of};
use crate::point_sets::{config, point_set, uniform};
use proptest::prelude::*;
use vorofluid::DVec2;
use vorofluid::delaunay::{Location, Triangulation, TriangulationError};

fn area(polygon: &[DVec2]) -> f64 {
    (2..polygon.len())
        .map(|k| (polygon[k - 1] - polygon[0]).perp_dot(polygon[k] - polygon[0]) / 2.0)
        .sum()
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn bulk_build_matches_spade(points in point_set(300)) {
        let mesh = Triangulation::from_points(points.clone()).unwrap();
        prop_assert_eq!(points_of(&mesh), points);
        assert_delaunay(&mesh);
    }

    #[test]
    fn any_order_of_edits_gives_the_bulk_mesh(points in point_set(60), seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut mesh, mut ids, mut waiting) = (Triangulation::new(), Vec::new(), points);
        while !(waiting.is_empty() && ids.is_empty()) {
            if !ids.is_empty() && (waiting.is_empty() || random.u8(..4) == 0) {
                let (id, point) = ids.swap_remove(random.usize(..ids.len()));
                prop_assert_eq!(mesh.remove(id), Ok(point));
                prop_assert_eq!(mesh.remove(id), Err(TriangulationError::StaleVertex(id)));
            } else if let Some(point) = waiting.pop() {
                ids.push((mesh.insert(point).unwrap(), point));
            }
            prop_assert_eq!(mesh.len(), ids.len());
            assert_delaunay(&mesh);
            prop_assert_eq!(edges_of(&mesh), edges_of(&Triangulation::from_points(points_of(&mesh)).unwrap()));
        }
    }

    #[test]
    fn locate_agrees_with_exact_orientation(points in point_set(80), seed: u64) {
        let mesh = Triangulation::from_points(points.clone()).unwrap();
        let at = |vertex| mesh.position(vertex).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for &start in &points {
            let query = start.lerp(points[random.usize(..points.len())], f64::from(random.i32(-1..4)) / 2.0);
            let side = |a, b| robust::orient2d(coord(at(a)), coord(at(b)), coord(query));
            let is_on = |[a, b]: [_; 2]| {
                side(a, b) == 0.0 && query.cmpge(at(a).min(at(b))).all() && query.cmple(at(a).max(at(b))).all()
            };
            let is_within = |[a, b, c]: [_; 3]| side(a, b) > 0.0 && side(b, c) > 0.0 && side(c, a) > 0.0;
            match mesh.locate(query).unwrap() {
                Location::Vertex(vertex) => prop_assert_eq!(at(vertex), query),
                Location::Edge(ends) => prop_assert!(is_on(ends) && !points.contains(&query)),
                Location::Triangle(corners) => prop_assert!(is_within(corners)),
                _ => prop_assert!(!points.contains(&query) && !mesh.edges().any(is_on) && !mesh.triangles().any(is_within)),
            }
        }
    }

    #[test]
    fn voronoi_cells_tile_their_box_and_hold_the_nearest_points(points in point_set(80)) {
        prop_assume!(!points.is_empty());
        let mesh = Triangulation::from_points(points.clone()).unwrap();
        let (low, high) = (points[0] - 7.0, points[0] + 7.0);
        let mut total = 0.0;
        for vertex in mesh.vertices().filter(|&vertex| mesh.representative(vertex) == Ok(vertex)) {
            let cell = mesh.voronoi_cell(vertex, high, low).unwrap();
            total += area(&cell);
            for corner in cell {
                let own = corner.distance(points[vertex.index()]);
                prop_assert!(points.iter().all(|&other| corner.distance(other) > own - 1e-6));
            }
        }
        prop_assert!((total - 196.0).abs() < 1e-5, "cells cover {total}");
    }
}

#[test]
fn fewer_than_three_points_have_edges_but_no_triangles() {
    for count in 0..3 {
        let mesh = Triangulation::from_points(uniform(count, 1)).unwrap();
        assert_eq!((mesh.triangles().count(), mesh.edges().count()), (0, count / 2));
        assert_eq!(mesh.hull().len(), count);
        assert_eq!(mesh.locate([9.0, 9.0]), Ok(Location::Outside));
    }
}

#[test]
fn hull_and_neighbours_run_counter_clockwise() {
    let grid = (0..9).map(|k| [f64::from(k % 3), f64::from(k / 3)]);
    let mesh = Triangulation::from_points(grid).unwrap();
    let polygon =
        |ids: Vec<_>| ids.into_iter().map(|id| mesh.position(id).unwrap()).collect::<Vec<_>>();
    assert_eq!((mesh.hull().len(), area(&polygon(mesh.hull()))), (8, 4.0));
    assert_eq!(area(&polygon(mesh.neighbours(mesh.vertex(4).unwrap()).unwrap().collect())), 3.0);
}

#[test]
fn signed_zeros_and_vanishing_coordinates_are_duplicates() {
    let mesh = Triangulation::from_points([[0.0, 0.0], [-0.0, 0.0], [1e-300, -5e-324], [1.0, 0.0]])
        .unwrap();
    assert_eq!((mesh.len(), mesh.edges().count()), (4, 1));
}

#[test]
fn the_whole_coordinate_range_is_exact() {
    let points = uniform(200, 3);
    let indices = |scale: f64| -> std::collections::BTreeSet<_> {
        let mesh = Triangulation::from_points(points.iter().map(|&point| point * scale)).unwrap();
        mesh.edges().collect()
    };
    assert_eq!(indices(2f64.powi(195)), indices(1.0));
    assert_eq!(indices(2f64.powi(-185)), indices(1.0));
}

#[test]
fn bad_coordinates_are_errors_that_change_nothing() {
    let mut mesh = Triangulation::from_points(uniform(10, 2)).unwrap();
    let before = edges_of(&mesh);
    for bad in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e200] {
        assert!(matches!(mesh.insert([1.0, bad]), Err(TriangulationError::BadPoint(_))));
        assert!(mesh.locate([bad, 1.0]).is_err());
        assert!(Triangulation::from_points([[0.0, 0.0], [bad, 0.0]]).is_err());
    }
    assert_eq!((mesh.len(), edges_of(&mesh)), (10, before));
}

#[test]
fn a_stale_id_never_names_the_vertex_that_took_its_index() {
    let mut mesh = Triangulation::from_points(uniform(10, 2)).unwrap();
    let old = mesh.vertex(3).unwrap();
    mesh.remove(old).unwrap();
    assert_eq!(mesh.insert([0.5, 0.5]).unwrap().index(), 3);
    assert_eq!(mesh.position(old), Err(TriangulationError::StaleVertex(old)));
}

#[test]
fn large_sets_match_spade() {
    let lattice = (0..10_000).map(|k| DVec2::new(f64::from(k % 100), f64::from(k / 100))).collect();
    let parabola = (0..5_000).map(|k| DVec2::new(f64::from(k), f64::from(k * k))).collect();
    for points in [uniform(20_000, 4), lattice, parabola] {
        assert_delaunay(&Triangulation::from_points(points).unwrap());
    }
}
