//! Graph upkeep under every kind of motion.

use crate::oracle::{assert_complete, assert_delaunay, edges_of};
use crate::point_sets::{config, point_set, uniform};
use proptest::prelude::{any, prop_assert, proptest};
use std::collections::BTreeSet;
use vorofluid::DVec2;
use vorofluid::delaunay::{TriangulationError, VertexId};
use vorofluid::graph::{MovingTriangulation, Retriangulation, Role, Strategy};

/// Applies one motion, chosen at random, that ranges from a shiver to a total collapse.
fn disturb(points: &mut [DVec2], random: &mut fastrand::Rng) {
    let (kind, size) = (random.u8(..14), 10f64.powf(random.f64() * 3.0 - 3.0));
    let before = points.to_vec();
    for point in points {
        let noise = DVec2::new(random.f64(), random.f64()) - 0.5;
        let (other, rarely) = (before[random.usize(..before.len())], random.u8(..25) == 0);
        *point = match kind {
            0..=2 => *point + noise * size,
            3 => *point + DVec2::X * point.y * size,
            4 => DVec2::from_angle(size * 6.0).rotate(*point),
            5 => DVec2::from_angle(size * (point.length() / 3.0).cos()).rotate(*point),
            6 if rarely => noise * 30.0,
            7 if rarely => other,
            8 => DVec2::new(point.x, point.y.max(before[0].y)),
            9 => (*point * 2.0).round() / 2.0,
            10 => noise * 10.0,
            11 => DVec2::new(-point.x, point.y),
            12 if size > 0.1 => DVec2::new(point.x, 1.0),
            13 if size > 0.3 => DVec2::ONE,
            _ => *point,
        };
    }
}

fn point_distance(refine: bool) -> Strategy {
    if refine { Strategy::POINT_DISTANCE } else { Strategy::POINT_DISTANCE_UNREFINED }
}

fn rings(graph: &MovingTriangulation) -> Vec<BTreeSet<VertexId>> {
    let mesh = graph.triangulation();
    let mut rings = vec![BTreeSet::new(); mesh.len()];
    for [a, b] in mesh.edges() {
        rings[a.index()].insert(b);
        rings[b.index()].insert(a);
    }
    rings
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn any_motion_leaves_a_valid_mesh_and_an_honest_list_of_changes(
        mut points in point_set(250),
        x in 0.0..1.0,
        padding in 0..3u32,
        (refine, cold, seed) in any::<(bool, bool, u64)>(),
    ) {
        let method = if cold { Retriangulation::Cold } else { Retriangulation::Warm };
        let strategy = point_distance(refine).with_x(x).unwrap().with_padding(padding).unwrap().with_retriangulation(method).unwrap();
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..12 {
            let before = rings(&graph);
            disturb(&mut points, &mut random);
            graph.update(&points).unwrap();
            assert_complete(graph.triangulation());
            let changed: BTreeSet<usize> = graph.changed().map(VertexId::index).collect();
            for (index, ring) in rings(&graph).iter().enumerate() {
                prop_assert!(*ring == before[index] || changed.contains(&index));
            }
        }
    }
}

#[test]
fn a_swirl_is_followed_closely_without_rebuilding() {
    for method in [Retriangulation::Warm, Retriangulation::Cold] {
        let mut points = uniform(3_000, 5);
        let strategy = Strategy::default().with_retriangulation(method).unwrap();
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        let (mut merged, mut false_alarms) = (0, 0);
        for _ in 0..60 {
            points
                .iter_mut()
                .for_each(|p| *p = DVec2::from_angle(0.01 * (p.length() / 9.0).cos()).rotate(*p));
            let report = graph.update(&points).unwrap();
            assert!(!report.rebuilt, "{report:?}");
            false_alarms += report.alarms.saturating_sub(report.classified);
            merged += report.triangulated;
        }
        let exact = assert_complete(graph.triangulation());
        let found = exact.certain.intersection(&edges_of(graph.triangulation())).count();
        assert!((merged > 0 || method == Retriangulation::Warm) && false_alarms > 0);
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
fn the_sets_are_layers_around_the_edges_that_left_their_band() {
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
