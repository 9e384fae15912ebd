//! Checks that use spade, `robust` and all pairs, and none of the code under test.

use crate::scenes::Mover;
use spade::Triangulation as _;
use std::collections::BTreeSet;
use vorofluid::DVec2;
use vorofluid::kinetic::{Event, KineticTriangulation, PointId};

pub fn coord(point: DVec2) -> robust::Coord<f64> {
    robust::Coord { x: point.x, y: point.y }
}

pub fn state(mesh: &KineticTriangulation) -> Vec<Mover> {
    mesh.points().map(|id| (mesh.position(id).unwrap(), mesh.velocity(id).unwrap())).collect()
}

/// An edge as the bits of its ends, since either of two equal points may be the one used.
fn by_position(ends: [robust::Coord<f64>; 2]) -> [[u64; 2]; 2] {
    let mut ends = ends.map(|end| [(end.x + 0.0).to_bits(), (end.y + 0.0).to_bits()]);
    ends.sort();
    ends
}

pub fn fresh(mesh: &KineticTriangulation) -> spade::DelaunayTriangulation<spade::Point2<f64>> {
    let mut fresh = spade::DelaunayTriangulation::new();
    for (position, _) in state(mesh) {
        fresh.insert(spade::Point2::new(position.x, position.y)).unwrap();
    }
    fresh
}

/// The mesh has as many edges and triangles as a fresh one, and all its edges but exact ties. The
/// positions must be unrounded, or else in general position.
#[track_caller]
pub fn assert_delaunay(mesh: &KineticTriangulation) {
    assert_eq!(mesh.validate(), Ok(()), "at {} s", mesh.time());
    let at = |id| coord(mesh.position(id).unwrap());
    let edges: BTreeSet<_> = mesh.edges().map(|ends| by_position(ends.map(at))).collect();
    let fresh = fresh(mesh);
    let place = |vertex: spade::handles::VertexHandle<'_, spade::Point2<f64>>| {
        coord(DVec2::new(vertex.position().x, vertex.position().y))
    };
    for side in fresh.undirected_edges().map(|edge| edge.as_directed()) {
        let [a, b] = side.vertices().map(place);
        let facing = side.opposite_vertex().zip(side.rev().opposite_vertex());
        let is_tie = facing.is_some_and(|(c, d)| robust::incircle(a, b, place(c), place(d)) == 0.0);
        assert!(is_tie || edges.contains(&by_position([a, b])), "{a:?}-{b:?} at {} s", mesh.time());
    }
    assert_eq!(mesh.edges().count(), fresh.num_undirected_edges());
    assert_eq!(mesh.triangles().count(), fresh.num_inner_faces());
    for [a, b, c] in mesh.triangles().map(|corners| corners.map(at)) {
        assert!(robust::orient2d(a, b, c) > 0.0);
    }
}

/// Advances, and checks that the events are in order and account for every change of edges.
#[track_caller]
pub fn advance_and_replay(mesh: &mut KineticTriangulation, time: f64) {
    let mut edges: BTreeSet<[PointId; 2]> = mesh.edges().collect();
    let mut latest = mesh.time();
    for event in mesh.advance_to(time).unwrap() {
        assert!((latest..=time).contains(&event.time()));
        latest = event.time();
        match event {
            Event::Flip { removed, added, .. } => {
                assert!(edges.remove(removed) && edges.insert(*added))
            }
            Event::EdgeAdded { edge, .. } => assert!(edges.insert(*edge)),
            Event::EdgeRemoved { edge, .. } => assert!(edges.remove(edge)),
            _ => {}
        }
    }
    assert_eq!((mesh.time(), mesh.edges().collect()), (time, edges));
}

/// How long until two discs that are closing touch: zero if they already do.
pub fn time_to_collide((p, v): Mover, (q, w): Mover, radius: f64) -> Option<f64> {
    let (offset, velocity) = (q - p, w - v);
    let closest = -offset.dot(velocity) / velocity.length_squared();
    let miss = (offset + closest * velocity).length_squared();
    let half_chord = ((4.0 * radius * radius - miss) / velocity.length_squared()).sqrt();
    (closest > 0.0 && half_chord > 0.0).then(|| (closest - half_chord).max(0.0))
}

pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (first + 1..count).map(move |second| (first, second)))
}

pub fn least_distance(movers: &[Mover]) -> f64 {
    pairs(movers.len())
        .map(|(a, b)| movers[a].0.distance(movers[b].0))
        .fold(f64::INFINITY, f64::min)
}

pub fn energy(movers: &[Mover]) -> f64 {
    movers.iter().map(|(_, velocity)| 0.5 * velocity.length_squared()).sum()
}
