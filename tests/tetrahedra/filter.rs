//! Tolerances: that they are safe, that they are not needlessly small, and that they save work.

use crate::oracle::*;
use crate::point_sets::*;
use fastrand::Rng;
use vorofluid::delaunay3d::{DVec3, MoveReport, Tetrahedralization};

fn index_sets(points: impl IntoIterator<Item = DVec3>) -> Vec<[usize; 4]> {
    let mesh = Tetrahedralization::from_points(points).unwrap();
    let mut cells = Vec::from_iter(mesh.tetrahedra().map(|ids| ids.map(|id| id.index())));
    cells.iter_mut().for_each(|cell| cell.sort_unstable());
    cells.sort_unstable();
    cells
}

/// Whether some of many random moves, each of `reach` times the tolerance, change a tetrahedron.
fn can_change(points: &[DVec3], reach: f64, random: &mut Rng) -> bool {
    let mesh = Tetrahedralization::from_points(points.iter().copied()).unwrap();
    let tolerances = Vec::from_iter(mesh.tolerances().map(|(_, tolerance)| reach * tolerance));
    let before = index_sets(points.iter().copied());
    (0..200).any(|_| {
        let moves = tolerances.iter().map(|&length| length * in_cube(random).normalize());
        index_sets(points.iter().zip(moves).map(|(point, step)| point + step)) != before
    })
}

#[test]
fn moves_within_the_tolerances_change_nothing_and_longer_ones_can() {
    let mut changed = 0;
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let points = draw_many(in_cube, random, 5 + seed as usize % 6);
        assert!(!can_change(&points, 0.999, random), "seed {seed}");
        changed += usize::from(can_change(&points, 3.0, random));
    }
    assert!(changed > 190, "{changed}");
}

/// Three cells round a short axis. Their equator's corners move in, and the poles out, which is
/// the worst case. The standard annuli of the three inner facets would allow too much of that.
#[test]
fn the_tolerance_round_an_edge_with_three_cells_is_just_short_of_its_flip() {
    let points = |step: f64| {
        let equator = [0.0, 120.0, 240.0].map(|degrees: f64| degrees.to_radians().sin_cos());
        let equator = equator.map(|(y, x)| DVec3::new(x, y, 0.0) * (1.0 - step));
        equator.into_iter().chain([DVec3::Z, DVec3::NEG_Z].map(|pole| pole * (0.9 + step)))
    };
    let mesh = Tetrahedralization::from_points(points(0.0)).unwrap();
    assert!(mesh.tolerances().all(|(_, tolerance)| (0.0499..0.05).contains(&tolerance)));
    assert_eq!([0.0499, 0.0501].map(|step| index_sets(points(step)).len()), [3, 2]);
}

#[test]
fn drifting_points_are_mostly_filtered_and_always_right() {
    let random = &mut Rng::with_seed(1);
    let mut points = draw_many(in_cube, random, 200);
    let velocities = draw_many(|random| 1e-4 * in_cube(random), random, points.len());
    let mut mesh = Tetrahedralization::from_points(points.clone()).unwrap();
    let (rounds, mut filtered, mut reinsertions) = (300, 0, 0);
    for _ in 0..rounds {
        for (index, point) in points.iter_mut().enumerate() {
            *point += velocities[index];
            let report = mesh.move_to(mesh.vertex(index).unwrap(), *point).unwrap();
            filtered += usize::from(report == MoveReport::default());
            reinsertions += report.reinsertions;
        }
        assert_as_if_rebuilt(&mesh);
    }
    assert_eq!(points_of(&mesh), points);
    assert_delaunay(&mesh);
    assert!(2 * filtered > rounds * points.len(), "{filtered}");
    assert!((50..rounds * points.len() / 50).contains(&reinsertions), "{reinsertions}");
}

#[test]
fn a_vertex_may_land_where_another_is_or_was_last_fixed() {
    let (fixed, moving) = (DVec3::ONE, DVec3::splat(1.01));
    for target in [fixed, moving] {
        let mut mesh = Tetrahedralization::from_points(CORNERS).unwrap();
        let first = mesh.insert(fixed).unwrap();
        assert_eq!(mesh.move_to(first, moving), Ok(MoveReport::default()));
        mesh.insert(target).unwrap();
        assert_delaunay(&mesh);
        mesh.move_to(first, DVec3::splat(1.001)).unwrap();
        assert_delaunay(&mesh);
    }
}
