//! Shortest paths for a point.

use crate::path_oracle::{Oracle, random_level};
use crate::shapes::{self, Family};
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::Level;

fn compare_with_visibility_graph(family: Family, end: fn(&mut Rng) -> DVec2) {
    let (mut bent, mut blocked) = (0, 0);
    for seed in 0..120 {
        let mut random = Rng::with_seed(seed);
        let level = random_level(&mut random, family, 4 + seed as usize % 24);
        let oracle = Oracle::of(&level);
        for _ in 0..8 {
            let (from, to) = (end(&mut random), end(&mut random));
            match (level.path(from, to).unwrap(), oracle.point_length(from, to)) {
                (Some(path), Some(length)) if (path.length() - length).abs() < 1e-5 => {
                    assert_eq!([path.points()[0], *path.points().last().unwrap()], [from, to]);
                    oracle.assert_walkable(&path);
                    bent += usize::from(path.points().len() > 2);
                }
                (None, None) => blocked += 1,
                (path, length) => panic!("seed {seed}, {from} to {to}: {path:?}, not {length:?}"),
            }
        }
    }
    assert!(bent > 200 && blocked > 50, "{bent} bent and {blocked} blocked");
}

#[test]
fn scattered_obstacles() {
    compare_with_visibility_graph(shapes::obstacle, shapes::point);
}

#[test]
fn obstacles_that_touch_and_line_up() {
    compare_with_visibility_graph(shapes::grid_obstacle, shapes::point);
}

#[test]
fn ends_on_walls_and_corners() {
    compare_with_visibility_graph(shapes::grid_obstacle, shapes::grid_point);
}

#[test]
fn solids_that_overlap_to_within_rounding() {
    // Each is wider than its grid square, so that rounding can neither open nor close a way.
    let turned = |random: &mut Rng| {
        let corner = shapes::grid_point(random) - 5.0;
        Constraint::rect(corner, corner + 1.5 - 0.125).transformed(0.7, [5.0, 5.0])
    };
    compare_with_visibility_graph(turned, shapes::point);
}

#[test]
fn a_wall_that_ends_on_another_leaves_no_gap_after_that_is_crossed() {
    let mut level = Level::new([0.0, 0.0], [9.0, 9.0]).unwrap();
    // The crossing at (1, 1/3) is rounded, so the long wall's edges miss (6, 2).
    for [from, to] in [[[0.0, 0.0], [9.0, 3.0]], [[1.0, 0.0], [1.0, 1.0]], [[6.0, 2.0], [6.0, 9.0]]]
    {
        level.add_obstacle(Constraint::segment(from, to)).unwrap();
    }
    assert_eq!(level.path([5.0, 5.0], [7.0, 5.0]), Ok(None));
}

#[test]
fn an_end_on_a_wall_stays_on_it_after_that_is_crossed() {
    // The crossings at (1, 1/3) and (5, 5/3) are rounded to opposite sides of the long wall.
    for x in [1.0, 5.0] {
        let mut level = Level::new([0.0, 0.0], [9.0, 9.0]).unwrap();
        level.add_obstacle(Constraint::segment([0.0, 0.0], [9.0, 3.0])).unwrap();
        level.add_obstacle(Constraint::segment([x, 0.0], [x, 2.0])).unwrap();
        for y in [1.0, 3.0] {
            let path = level.path([6.0, 2.0], [6.0, y]).unwrap().unwrap();
            assert_eq!(path.points(), [[6.0, 2.0], [6.0, y]].map(DVec2::from));
        }
    }
}

#[test]
fn solids_that_touch_at_a_corner_leave_no_gap() {
    let mut level = Level::new([0.0, 0.0], [2.0, 2.0]).unwrap();
    level.add_obstacle(Constraint::rect([0.0, 1.0], [1.0, 2.0])).unwrap();
    let lower = level.add_obstacle(Constraint::rect([1.0, 0.0], [2.0, 1.0])).unwrap();
    assert_eq!(level.path([0.0, 0.0], [2.0, 2.0]), Ok(None));
    level.translate_obstacle(lower, [1e-12, 0.0]).unwrap();
    let path = level.path([0.0, 0.0], [2.0, 2.0]).unwrap().unwrap();
    assert_eq!(path.points(), [DVec2::ZERO, DVec2::splat(2.0)]);
}
