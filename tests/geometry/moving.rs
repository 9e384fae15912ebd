//! Graph upkeep under every kind of motion.

use crate::oracle::{assert_complete, assert_delaunay};
use crate::point_sets::{config, point_set};
use proptest::prelude::{any, prop_assert, proptest};
use proptest::strategy::Strategy as _;
use std::collections::{BTreeMap, BTreeSet};
use vorofluid::DVec2;
use vorofluid::delaunay::VertexId;
use vorofluid::graph::{MovingTriangulation, Retriangulation, Strategy};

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

/// Every strategy, with any of the settings that it has.
fn any_strategy() -> impl proptest::strategy::Strategy<Value = Strategy> {
    let settings = (0..Strategy::all().len(), 0.0..1.0, 0..3u32, any::<bool>());
    settings.prop_map(|(choice, x, padding, is_cold)| {
        let way = if is_cold { Retriangulation::Cold } else { Retriangulation::Warm };
        let strategy = Strategy::all().nth(choice).unwrap();
        let strategy = strategy.with_x(x).unwrap_or(strategy);
        let classifier = strategy.with_padding(padding);
        classifier.and_then(|strategy| strategy.with_retriangulation(way)).unwrap_or(strategy)
    })
}

type Rings = BTreeMap<VertexId, BTreeSet<VertexId>>;

fn rings(graph: &MovingTriangulation) -> Rings {
    let mesh = graph.triangulation();
    let mut rings: Rings = mesh.vertices().map(|vertex| (vertex, BTreeSet::new())).collect();
    for [a, b] in mesh.edges() {
        rings.entry(a).or_default().insert(b);
        rings.entry(b).or_default().insert(a);
    }
    rings
}

/// The mesh is all that its strategy promises, and lists each ring that differs from `before`.
fn assert_valid_with_changes_listed(graph: &MovingTriangulation, before: &Rings) {
    if graph.strategy().is_exact() {
        assert_delaunay(graph.triangulation());
    } else {
        assert_complete(graph.triangulation());
    }
    let changed: BTreeSet<VertexId> = graph.changed().collect();
    for (vertex, ring) in rings(graph) {
        assert!(before.get(&vertex) == Some(&ring) || changed.contains(&vertex), "{vertex:?}");
    }
}

proptest! {
    #![proptest_config(config(900))]

    #[test]
    fn any_motion_leaves_a_valid_mesh_and_an_honest_list_of_changes(
        mut points in point_set(250),
        strategy in any_strategy(),
        seed in any::<u64>(),
    ) {
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..12 {
            let before = rings(&graph);
            disturb(&mut points, &mut random);
            graph.update(&points).unwrap();
            assert_valid_with_changes_listed(&graph, &before);
        }
    }

    #[test]
    fn single_edits_mix_with_updates(
        mut points in point_set(80),
        strategy in any_strategy(),
        seed in any::<u64>(),
    ) {
        let mut graph = MovingTriangulation::new(points.clone(), strategy).unwrap();
        let mut random = fastrand::Rng::with_seed(seed);
        for _ in 0..24 {
            let (before, mut moved) = (rings(&graph), points.clone());
            disturb(&mut moved, &mut random);
            let vertex = random.choice(graph.triangulation().vertices().collect::<Vec<_>>());
            match (random.u8(..5), vertex) {
                (0, Some(vertex)) => {
                    graph.remove(vertex).unwrap();
                    prop_assert!(graph.move_to(vertex, DVec2::ZERO).is_err());
                }
                (1 | 2, Some(vertex)) => {
                    points[vertex.index()] = moved[vertex.index()];
                    graph.move_to(vertex, moved[vertex.index()]).unwrap();
                }
                (3, _) => {
                    points = moved;
                    graph.update(&points).unwrap();
                }
                _ => {
                    let point = random.choice(moved).unwrap_or_default();
                    let index = graph.insert(point).unwrap().index();
                    points.resize(points.len().max(index + 1), point);
                    points[index] = point;
                }
            }
            assert_valid_with_changes_listed(&graph, &before);
            let mesh = graph.triangulation();
            prop_assert!(mesh.vertices().all(|at| mesh.position(at) == Ok(points[at.index()])));
        }
    }
}
