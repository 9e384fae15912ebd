//! Inserting, moving and removing constraints.

use crate::mesh_oracle::{assert_valid, assert_valid_indexed, geometry_of, orient};
use crate::path_oracle::encloses;
use crate::shapes::{self, Family};
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::constrained::{ConstrainedTriangulation, Constraint, ConstraintError, triangulate};

/// After every edit the mesh is valid, and is the mesh of the same constraints inserted afresh in
/// another order. So removal undoes insertion.
fn edit_at_random(family: Family, most: usize) {
    for seed in 0..12 {
        let mut random = Rng::with_seed(seed);
        let (mut mesh, mut ids) = (ConstrainedTriangulation::new(), Vec::new());
        for step in 0..4 * most {
            if random.usize(0..most) >= ids.len() {
                ids.push(mesh.insert(family(&mut random)).unwrap());
            } else if random.u8(0..3) == 0 {
                mesh.remove(ids.swap_remove(random.usize(..ids.len()))).unwrap();
            } else {
                mesh.replace(ids[random.usize(..ids.len())], family(&mut random)).unwrap();
            }
            assert_valid(&mesh);
            random.shuffle(&mut ids);
            let mut fresh = ConstrainedTriangulation::new();
            for &id in &ids {
                fresh.insert(mesh.constraint(id).unwrap().clone()).unwrap();
            }
            assert!(geometry_of(&mesh) == geometry_of(&fresh), "seed {seed}, step {step}");
        }
        for id in ids {
            mesh.remove(id).unwrap();
            assert_valid(&mesh);
        }
        assert_eq!(mesh.vertices().count(), 0);
    }
}

#[test]
fn scattered_constraints() {
    edit_at_random(shapes::scattered, 12);
}

#[test]
fn constraints_that_overlap_and_touch() {
    edit_at_random(shapes::on_a_grid, 16);
}

#[test]
fn constraints_that_almost_overlap_and_touch() {
    edit_at_random(shapes::on_a_turned_grid, 16);
}

#[test]
fn meshes_that_collapse_to_a_line() {
    edit_at_random(shapes::mostly_collinear, 8);
}

#[test]
fn many_segments_through_one_point() {
    edit_at_random(shapes::through_one_point, 20);
    edit_at_random(shapes::through_the_origin, 14);
}

#[test]
fn nearly_parallel_segments() {
    edit_at_random(shapes::nearly_parallel, 14);
}

#[test]
fn crossings_that_round_out_of_their_triangles() {
    edit_at_random(shapes::among_last_digits, 12);
}

#[test]
fn coordinates_of_every_size() {
    edit_at_random(shapes::of_every_size, 8);
}

#[test]
fn a_crossing_comes_with_the_second_segment_and_goes_with_either() {
    let mut mesh = ConstrainedTriangulation::new();
    mesh.insert(Constraint::rect([-5.0, -5.0], [5.0, 5.0])).unwrap();
    let mut history = Vec::new();
    // All three pass through (1/3, 1/3), which no `f64` holds.
    let ends = [[[0.0, 0.0], [1.0, 1.0]], [[0.0, 1.0], [1.0, -1.0]], [[1.0, 0.0], [-1.0, 1.0]]];
    let ids = ends.map(|[from, to]| {
        history.push(geometry_of(&mesh));
        mesh.insert(Constraint::segment(from, to)).unwrap()
    });
    assert_eq!(mesh.vertices().count(), 4 + 6 + 1);
    assert!(mesh.vertices().any(|vertex| vertex == DVec2::splat(1.0 / 3.0)));
    for id in ids.into_iter().rev() {
        mesh.remove(id).unwrap();
        assert_eq!(Some(geometry_of(&mesh)), history.pop());
    }
}

#[test]
fn an_edge_remembers_every_constraint_on_it() {
    let mut mesh = ConstrainedTriangulation::new();
    let [long, twin, short] = [[0.0, 3.0], [3.0, 0.0], [2.0, 5.0]]
        .map(|[from, to]| mesh.insert(Constraint::segment([from, 0.0], [to, 0.0])).unwrap());
    let on_edge_at = |mesh: &ConstrainedTriangulation, x: f64| {
        let mut edges = mesh.constrained_edges();
        edges.find(|edge| (edge.ends()[0].x < x) != (edge.ends()[1].x < x)).unwrap().constraints()
    };
    assert_eq!(on_edge_at(&mesh, 1.0), [long, twin]);
    assert_eq!(on_edge_at(&mesh, 2.5), [long, twin, short]);
    mesh.remove(twin).unwrap();
    assert_eq!(on_edge_at(&mesh, 2.5), [long, short]);
    assert_eq!(on_edge_at(&mesh, 4.0), [short]);
}

#[test]
fn points_are_located_in_their_triangles_and_polygons() {
    let mut random = Rng::with_seed(1);
    let mut mesh = ConstrainedTriangulation::new();
    let mut ids: Vec<_> =
        (0..80).map(|_| mesh.insert(shapes::obstacle(&mut random)).unwrap()).collect();
    ids.split_off(50).into_iter().for_each(|id| drop(mesh.remove(id).unwrap()));
    let mut outside = 0;
    for _ in 0..1000 {
        let point = shapes::point(&mut random) * 1.4 - 2.0;
        let holds = |&[a, b, c]: &[DVec2; 3]| {
            [[a, b], [b, c], [c, a]].iter().all(|&[from, to]| orient(from, to, point) >= 0.0)
        };
        let found = mesh.locate(point).unwrap();
        assert_eq!(found, mesh.triangles().find(holds));
        outside += usize::from(found.is_none());
        let around = mesh.constraints().filter(|(_, c)| encloses(c, point)).map(|(id, _)| id);
        assert_eq!(mesh.polygons_around(point).unwrap(), Vec::from_iter(around));
    }
    assert!((100..900).contains(&outside));
}

#[test]
fn a_hole_is_outside_and_an_island_in_it_inside() {
    let square = |r: f64| [[-r, -r], [r, -r], [r, r], [-r, r]];
    let mut mesh = ConstrainedTriangulation::new();
    let id = mesh.insert(Constraint::rings([square(3.0), square(1.0), square(2.0)])).unwrap();
    let around = [0.5, 1.5, 2.0, 2.5, 3.5].map(|x| mesh.polygons_around([x, 0.0]).unwrap());
    assert_eq!(around, [vec![id], vec![], vec![id], vec![id], vec![]]);
}

#[test]
fn indexed_points_keep_their_places() {
    for family in [shapes::scattered, shapes::on_a_grid, shapes::mostly_collinear as Family] {
        for seed in 0..30 {
            let mut random = Rng::with_seed(seed);
            let shapes: Vec<_> = (0..seed).map(|_| family(&mut random)).collect();
            let points: Vec<_> = shapes.iter().flat_map(Constraint::segments).flatten().collect();
            let segments: Vec<_> = (0..points.len() / 3).map(|at| [2 * at, 2 * at + 1]).collect();
            let mesh = triangulate(points.clone(), segments.clone()).unwrap();
            assert_valid_indexed(&mesh, &points, &segments);
            let is_first = |&index: &usize| !mesh.points()[..index].contains(&mesh.points()[index]);
            assert!(mesh.triangles().as_flattened().iter().all(is_first));
        }
    }
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    let mut mesh = ConstrainedTriangulation::new();
    let stale = mesh.insert(Constraint::point([0.0, 0.0])).unwrap();
    mesh.remove(stale).unwrap();
    let live = mesh.insert(Constraint::rect([0.0, 0.0], [1.0, 1.0])).unwrap();
    let before = geometry_of(&mesh);
    for bad in [f64::NAN, f64::INFINITY, 1e61] {
        let shape = Constraint::polyline([[5.0, 5.0], [6.0, 6.0], [bad, 0.0]]);
        let errors = [
            mesh.insert(shape.clone()).err(),
            mesh.replace(live, shape).err(),
            mesh.translate(live, [0.0, bad]).err(),
            mesh.locate([bad, 0.0]).err(),
            triangulate([[bad, 0.0]], []).err(),
        ];
        assert!(errors.iter().all(|error| matches!(error, Some(ConstraintError::BadPoint(_)))));
    }
    assert_eq!(mesh.remove(stale), Err(ConstraintError::StaleConstraint(stale)));
    assert_eq!(mesh.translate(stale, [1.0, 0.0]), Err(ConstraintError::StaleConstraint(stale)));
    assert_eq!(geometry_of(&mesh), before);
    assert_valid(&mesh);
    let error = triangulate([[0.0, 0.0], [1.0, 0.0]], [[0, 1], [1, 2]]).unwrap_err();
    assert_eq!(error.to_string(), "segment 1 names point 2, but there are only 2 points");
}
