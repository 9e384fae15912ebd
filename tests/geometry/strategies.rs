//! What sets each strategy apart, on motions chosen to show it.

use crate::oracle::{assert_complete, assert_delaunay, edges_of};
use crate::point_sets::uniform;
use vorofluid::DVec2;
use vorofluid::delaunay::{TriangulationError, VertexId};
use vorofluid::graph::{MovingTriangulation, Retriangulation, Role, Strategy};

fn point_distance(refine: bool) -> Strategy {
    if refine { Strategy::POINT_DISTANCE } else { Strategy::POINT_DISTANCE_UNREFINED }
}

#[test]
fn exact_strategies_stay_exact_through_long_gentle_motion_at_any_scale() {
    for strategy in Strategy::all().filter(Strategy::is_exact) {
        for scale in [1e-40, 1e-19, 1.0, 3e18, 1e40] {
            let mut points: Vec<DVec2> = uniform(400, 3).iter().map(|&at| at * scale).collect();
            let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
            let mut flips = 0;
            for seed in 0..60 {
                // A few points at a time, so that the tolerance filter is never suspended.
                for (point, noise) in points.iter_mut().zip(uniform(400, seed)).step_by(37) {
                    *point += noise * 0.02 * scale;
                }
                flips += graph.update(&points).unwrap().flips;
                assert_eq!(graph.triangulation().validate_delaunay(), Ok(()), "{strategy:?}");
            }
            assert_delaunay(graph.triangulation());
            assert!(flips > 100 || strategy == Strategy::REBUILD);
        }
    }
}

#[test]
fn rigid_clusters_stay_valid_when_they_cross_shed_points_or_deform() {
    for seed in 0..20 {
        let (mut sites, mut random) =
            (hexagonal_lattice().repeat(2), fastrand::Rng::with_seed(seed));
        sites.iter_mut().zip(uniform(882, seed)).for_each(|(site, noise)| *site += 0.002 * noise);
        let place = |sites: &[DVec2], time: f64| {
            let turn = DVec2::from_angle(0.002 * time);
            let moved = sites[441..]
                .iter()
                .map(|&site| turn.rotate(site) + DVec2::X * (26.0 - 0.05 * time));
            sites[..441].iter().copied().chain(moved).collect::<Vec<_>>()
        };
        let mut graph = MovingTriangulation::new(place(&sites, 0.0), Strategy::default()).unwrap();
        for update in 1..=120 {
            if random.u8(..25) == 0 {
                let (index, shift) = (random.usize(..882), DVec2::from_angle(random.f64() * 7.0));
                sites[index] += 2.0 * random.f64() * shift;
                if random.bool() {
                    let vertex = graph.triangulation().vertex(index).unwrap();
                    graph.move_to(vertex, place(&sites, f64::from(update - 1))[index]).unwrap();
                }
            }
            graph.update(&place(&sites, f64::from(update))).unwrap();
            assert_eq!(graph.triangulation().validate(), Ok(()));
            assert!(graph.validity() > 0.98);
        }
    }
}

#[test]
fn only_the_flips_strategy_repairs_what_is_cheaper_rebuilt() {
    for strategy in Strategy::all().filter(|&strategy| strategy != Strategy::REBUILD) {
        let mut points = uniform(2_000, 1);
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        points[7] = -points[7];
        let report = graph.update(&points).unwrap();
        assert!(!report.rebuilt && report.relocated > 0, "{strategy:?}: {report:?}");
        points.iter_mut().zip(uniform(2_000, 2)).for_each(|(point, noise)| *point += 0.03 * noise);
        assert_eq!(graph.update(&points).unwrap().rebuilt, strategy != Strategy::FLIPS);
        assert_delaunay(graph.triangulation());
    }
}

#[test]
fn key_frames_rebuild_on_time() {
    let (points, strategy) = (uniform(50, 1), Strategy::default().with_key_frames(3).unwrap());
    let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
    let rebuilt = [(); 6].map(|()| graph.update(&points).unwrap().rebuilt);
    assert_eq!(rebuilt, [false, false, true, false, false, true]);
}

#[test]
fn swelling_alarms_point_distance_but_not_the_inflation_aware_classifier() {
    let alarms = |strategy| {
        let mut graph = MovingTriangulation::new(uniform(200, 1), strategy).unwrap();
        let swollen: Vec<DVec2> = uniform(200, 1).iter().map(|&point| 1.7 * point).collect();
        (graph.update(&swollen).unwrap().alarms, graph.triangulation().triangles().count())
    };
    let (raised, triangles) = alarms(Strategy::POINT_DISTANCE_UNREFINED);
    assert_eq!((raised, alarms(Strategy::INFLATION_AWARE).0), (triangles, 0));
}

#[test]
fn validity_is_the_matthews_correlation_with_spades_edges() {
    let mut points = uniform(600, 8);
    let blind = Strategy::RANDOM.with_x(0.0).unwrap();
    let mut graph = MovingTriangulation::new(points.clone(), blind).unwrap();
    points.iter_mut().for_each(|point| point.x += 0.1 * point.y);
    graph.update(&points).unwrap();
    let (exact, found) = (assert_complete(graph.triangulation()), edges_of(graph.triangulation()));
    let hits = exact.certain.intersection(&found).count() as f64;
    let (extra, missing) = (found.len() as f64 - hits, exact.certain.len() as f64 - hits);
    let rest = 600.0 * 599.0 / 2.0 - hits - extra - missing;
    let spread = (hits + extra) * (hits + missing) * (rest + extra) * (rest + missing);
    let correlation = (hits * rest - extra * missing) / spread.sqrt();
    assert!(missing > 0.0);
    assert!((graph.validity() - correlation).abs() < 1e-12);
}

#[test]
fn either_diagonal_of_a_square_is_valid() {
    let lattice = |shear: f64| {
        let at = move |k: u32| [f64::from(k % 9) + shear * f64::from(k / 9), f64::from(k / 9)];
        (0..81).map(at).collect::<Vec<_>>()
    };
    for shear in [-0.031_25, 0.031_25] {
        let mut graph = MovingTriangulation::new(lattice(shear), Strategy::default()).unwrap();
        assert_eq!(graph.update(&lattice(0.0)).unwrap().flips, 0);
        assert_eq!(graph.validity(), 1.0);
    }
}

#[test]
fn a_swirl_is_followed_closely_without_rebuilding() {
    for method in [Retriangulation::Warm, Retriangulation::Cold] {
        let mut points = uniform(3_000, 5);
        let strategy = Strategy::default().with_retriangulation(method).unwrap();
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        let (mut merged, mut alarms) = (0, 0);
        for _ in 0..60 {
            points
                .iter_mut()
                .for_each(|p| *p = DVec2::from_angle(0.01 * (p.length() / 9.0).cos()).rotate(*p));
            let report = graph.update(&points).unwrap();
            assert!(!report.rebuilt, "{report:?}");
            alarms += report.alarms;
            merged += report.triangulated;
        }
        let exact = assert_complete(graph.triangulation());
        let found = exact.certain.intersection(&edges_of(graph.triangulation())).count();
        assert!((merged > 0 || method == Retriangulation::Warm) && alarms > 0);
        assert!(found as f64 > 0.98 * exact.edge_count as f64, "{found} edges are right");
    }
}

#[test]
fn x_of_one_is_exact() {
    let mut points = uniform(500, 6);
    let mut graph =
        MovingTriangulation::new(points.clone(), Strategy::default().with_x(1.0).unwrap()).unwrap();
    for seed in 0..30 {
        points
            .iter_mut()
            .zip(uniform(500, seed))
            .for_each(|(point, noise)| *point += noise * 0.005);
        assert!(!graph.update(&points).unwrap().rebuilt);
        assert_delaunay(graph.triangulation());
    }
}

fn hexagonal_lattice() -> Vec<DVec2> {
    let at = |k: i32| {
        DVec2::new(f64::from(k % 21) + 0.5 * f64::from(k / 21), f64::from(k / 21) * 0.75f64.sqrt())
    };
    (0..441).map(at).collect()
}

#[test]
fn each_cold_patch_is_one_merge_and_a_gentle_warm_update_has_none() {
    for (way, merges) in [(Retriangulation::Cold, 2), (Retriangulation::Warm, 0)] {
        let mut points = hexagonal_lattice();
        let strategy = Strategy::CIRCUMCIRCLE.with_retriangulation(way).unwrap();
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        // Two points far apart each move towards an edge, far enough to make it illegal.
        for index in [110, 330] {
            points[index].y += 0.7;
        }
        let report = graph.update(&points).unwrap();
        assert!(report.classified > 0 && !report.rebuilt, "{report:?}");
        assert_eq!(report.merges, merges, "{report:?}");
        assert_delaunay(graph.triangulation());
        assert_eq!(graph.update(&points).unwrap().merges, 0);
    }
}

#[test]
fn a_warm_update_merges_where_flips_and_relocation_fail() {
    let mut merging_updates = 0;
    for seed in 0..20 {
        let mut points = uniform(2_000, seed);
        let mut graph = MovingTriangulation::new(points.clone(), Strategy::default()).unwrap();
        // Mirroring a disc turns the rings inside it clockwise, which relocation cannot fill.
        for point in points.iter_mut().filter(|point| point.length() < 3.0) {
            point.x = -point.x;
        }
        let report = graph.update(&points).unwrap();
        assert!(!report.rebuilt, "{report:?}");
        assert_eq!(report.merges > 0, report.triangulated > 0, "{report:?}");
        assert_complete(graph.triangulation());
        merging_updates += usize::from(report.merges > 0);
    }
    assert!(merging_updates > 0);
}

#[test]
fn roles_form_layers_around_the_drifted_edges() {
    let count = |graph: &MovingTriangulation, role| {
        graph.triangulation().vertices().filter(|&vertex| graph.role(vertex) == Some(role)).count()
    };
    for (shift, refine, padding, expected) in [
        (0.09, false, 1, [0, 0, 0]),
        // Only the two edges along the shift leave [0.9, 1.1]: three points in a row.
        (0.11, false, 0, [3, 0, 10]),
        (0.11, false, 1, [3, 10, 16]),
        (0.11, false, 2, [3, 26, 22]),
        (0.11, true, 1, [0, 0, 0]),
    ] {
        let mut points = hexagonal_lattice();
        let strategy = point_distance(refine).with_padding(padding).unwrap();
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        points[220].x += shift;
        graph.update(&points).unwrap();
        assert_eq!(
            [Role::Classified, Role::Padded, Role::Border].map(|role| count(&graph, role)),
            expected
        );
    }
}

#[test]
fn points_meeting_across_a_long_edge_are_linked_though_no_length_changes_much() {
    let mut points = [[-50.0, 0.0], [50.0, 0.0], [0.0, 51.0], [0.0, -51.0]];
    let mut graph =
        MovingTriangulation::new(points, Strategy::default().with_x(0.5).unwrap()).unwrap();
    (points[2][1], points[3][1]) = (0.5, -0.5);
    graph.update(&points).unwrap();
    assert!(graph.triangulation().edges().any(|ends| ends.map(VertexId::index) == [2, 3]));
}

#[test]
fn a_bad_update_is_an_error_that_changes_nothing() {
    let mut points = uniform(30, 7);
    let mut graph = MovingTriangulation::new(points.clone(), Strategy::default()).unwrap();
    let before = edges_of(graph.triangulation());
    assert!(matches!(
        graph.update(&points[1..]),
        Err(TriangulationError::WrongCount { expected: 30, given: 29, .. })
    ));
    (points[0].x, points[29].y) = (99.0, f64::NAN);
    assert!(matches!(graph.update(&points), Err(TriangulationError::BadPoint(_))));
    assert_eq!(edges_of(graph.triangulation()), before);
    assert!(
        Strategy::default().with_x(1.5).is_err() && Strategy::default().with_x(f64::NAN).is_err()
    );
}
