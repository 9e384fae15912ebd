//! How near the default strategy keeps the graph to the exact one, where it matters.

use std::collections::HashSet;
use vorofluid::delaunay::{Triangulation, VertexId};
use vorofluid::graph::{MovingTriangulation, Strategy};
use vorofluid::{Backend, DVec2, Scene};

/// A particle's cell is cut to a disc of this radius, in spacings.
const RADIUS: f64 = 0.75;
/// A flip is late once the face it would open is this long: a quarter of a full one.
const OVERDUE_FACE: f64 = 0.155;

/// The exact edges that `edges` lacks, and how long a face each of those pairs should share. The
/// force between two particles is in proportion to it, and a full one is 0.62 spacings.
fn missing_faces(
    points: &[DVec2],
    edges: impl Iterator<Item = [usize; 2]>,
) -> Vec<([usize; 2], f64)> {
    let edges: HashSet<[usize; 2]> = edges.map(|[a, b]| [a.min(b), a.max(b)]).collect();
    let exact = Triangulation::from_points(points.iter().copied()).unwrap();
    let face = |[a, b]: [VertexId; 2]| {
        let offset = points[b.index()] - points[a.index()];
        let half_chord = (RADIUS * RADIUS - 0.25 * offset.length_squared()).max(0.0).sqrt();
        let (mut low, mut high) = (-half_chord, half_chord);
        for other in exact.neighbours(a).unwrap().filter(|&other| other != b) {
            let other = points[other.index()] - points[a.index()];
            let slope = offset.normalize().perp_dot(other);
            let cut = 0.5 * (other - offset).dot(other) / slope;
            if slope > 0.0 {
                high = high.min(cut);
            } else if slope < 0.0 {
                low = low.max(cut);
            }
        }
        ([a.index(), b.index()], (high - low).max(0.0))
    };
    exact.edges().filter(|ends| !edges.contains(&ends.map(VertexId::index))).map(face).collect()
}

#[test]
fn the_dam_break_keeps_its_links_without_rebuilding() {
    let text = Scene::builtin("dam-break").unwrap().text().replace("0.0125", "0.02");
    let mut world = Scene::parse(&text).unwrap().build(Backend::cpu()).unwrap();
    let (frames, mut validity, mut longest) = (150, 0.0, 0.0f64);
    for _ in 0..frames {
        world.step(1.0 / 60.0).unwrap();
        let spacing = f64::from(world.spacing());
        let points: Vec<DVec2> =
            world.positions().iter().map(|at| at.as_dvec2() / spacing).collect();
        let missing = missing_faces(&points, world.graph_edges());
        let (edges, count) = (world.graph_edges().count() as f64, points.len() as f64);
        let pairs = 0.5 * count * (count - 1.0);
        validity += 1.0 - missing.len() as f64 * pairs / (edges * (pairs - edges));
        longest = missing.iter().map(|pair| pair.1).fold(longest, f64::max);
    }
    let (stats, validity) = (world.stats(), validity / f64::from(frames));
    println!("validity {validity}, longest missing face {longest}, {stats:?}");
    assert!(100 * stats.graph_rebuilds < stats.graph_updates);
    assert!(validity >= 0.98);
    assert!(longest < OVERDUE_FACE, "an unlinked pair should share a face of {longest} spacings");
}

/// A hexagonal crystal of unit cells, cut to a square of `side` rows.
fn crystal(side: u32) -> Vec<DVec2> {
    let site = |at: u32| {
        let (column, row) = (f64::from(at % side), f64::from(at / side));
        (DVec2::new(column + 0.5 * (row % 2.0), row) - 0.5 * f64::from(side))
            * DVec2::new(1.075, 0.93)
    };
    (0..side * side).map(site).collect()
}

/// Follows `place` with the default strategy, and returns the longest face ever missing between
/// the points before `split` and those from it on.
fn longest_missing_face(split: usize, place: impl Fn(f64) -> Vec<DVec2>) -> f64 {
    let mut graph = MovingTriangulation::new(place(0.0), Strategy::default()).unwrap();
    let (mut longest, mut contacts) = (0.0f64, 0);
    for update in 1..=300 {
        let points = place(f64::from(update) / 300.0);
        assert!(!graph.update(&points).unwrap().rebuilt);
        let edges = || graph.triangulation().edges().map(|ends| ends.map(VertexId::index));
        let is_across = |[a, b]: [usize; 2]| (a < split) != (b < split);
        let missing = missing_faces(&points, edges()).into_iter().filter(|pair| is_across(pair.0));
        longest = missing.map(|pair| pair.1).fold(longest, f64::max);
        let touch = |[a, b]: [usize; 2]| points[a].distance(points[b]) < 2.0 * RADIUS;
        contacts += edges().filter(|&ends| is_across(ends) && touch(ends)).count();
    }
    assert!(contacts > 0);
    println!("longest missing face {longest}, {contacts} contacts");
    longest
}

#[test]
fn clusters_that_turn_far_apart_are_linked_when_they_meet() {
    let sites = crystal(8);
    let longest = longest_missing_face(sites.len(), |time| {
        let (turn, reach) = (DVec2::from_angle(-9.0 * time), 5.0 + 400.0 * (0.5 - time).max(0.0));
        let cluster = |x: f64| sites.iter().map(move |&site| DVec2::X * x + turn.rotate(site));
        cluster(-reach).chain(cluster(reach)).collect()
    });
    assert!(longest < OVERDUE_FACE, "{longest}");
}

#[test]
fn a_point_that_outruns_the_padding_is_linked_wherever_it_lands() {
    let sites = crystal(24);
    let longest = longest_missing_face(sites.len(), |time| {
        let bullet = 16.0 * DVec2::new((150.0 * time).sin(), (110.0 * time).cos());
        sites.iter().copied().chain([bullet]).collect()
    });
    assert!(longest < OVERDUE_FACE, "{longest}");
}
