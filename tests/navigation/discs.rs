//! Shortest paths for an agent with a radius.

use crate::path_oracle::{Oracle, legs, random_level};
use crate::shapes::{self, Family};
use fastrand::Rng;
use std::f64::consts::PI;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, Level};

/// The path keeps its distance, and is no longer than any way that brute force finds.
fn compare_with_visibility_graph(family: Family) {
    let mut bent = 0;
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let level = random_level(&mut random, family, 4 + seed as usize % 8);
        let oracle = Oracle::of(&level);
        for radius in [0.5, 0.02 + 0.6 * random.f64(), 0.2 * random.f64()] {
            let (from, to) = (shapes::point(&mut random), shapes::point(&mut random));
            let bound = oracle.disc_length(radius, from, to);
            let Some(path) = level.path_for(&Agent::new(radius), from, to).unwrap() else {
                assert_eq!(bound, None, "seed {seed}");
                continue;
            };
            assert!(bound.is_none_or(|bound| path.length() <= bound + 1e-9), "seed {seed}");
            assert!(oracle.is_free(from));
            assert_eq!([path.points()[0], *path.points().last().unwrap()], [from, to]);
            assert!(legs(&path).all(|leg| oracle.clearance(leg) >= radius * (1.0 - 1.6e-4)));
            let drawn: f64 = legs(&path).map(|[a, b]| a.distance(b)).sum();
            assert!((1.0 - 1e-12..1.0 + 1.1e-4).contains(&(drawn / path.length())));
            bent += usize::from(path.points().len() > 2);
        }
    }
    assert!(bent > 30, "{bent} bent");
}

#[test]
fn scattered_obstacles() {
    compare_with_visibility_graph(shapes::obstacle);
}

#[test]
fn obstacles_that_touch_and_line_up() {
    compare_with_visibility_graph(shapes::grid_obstacle);
}

#[test]
fn a_thin_disc_goes_as_a_point_does() {
    for seed in 0..200 {
        let mut random = Rng::with_seed(seed);
        let family = [shapes::obstacle, shapes::grid_obstacle][seed as usize % 2];
        let level = random_level(&mut random, family, 25);
        let (from, to) = (shapes::point(&mut random), shapes::point(&mut random));
        let [point, disc] = [0.0, 1e-7].map(|radius| {
            level.path_for(&Agent::new(radius), from, to).unwrap().map_or(-1.0, |p| p.length())
        });
        assert!((point - disc).abs() < 1e-5, "seed {seed}: {point} and {disc}");
    }
}

#[test]
fn turning_back_around_a_wall_takes_half_a_circle() {
    let mut level = Level::new([-5.0, 0.0], [5.0, 10.0]).unwrap();
    level.add_obstacle(Constraint::segment([0.0, 0.0], [0.0, 6.0])).unwrap();
    let path = level.path_for(&Agent::new(1.0), [-1.0, 1.0], [1.0, 1.0]).unwrap().unwrap();
    assert!((path.length() - (10.0 + PI)).abs() < 1e-12);
    assert_eq!(path.cost(), path.length());
}

#[test]
fn a_lone_point_is_a_pillar() {
    let mut level = Level::new([-5.0, -5.0], [5.0, 5.0]).unwrap();
    level.add_obstacle(Constraint::point([0.0, 0.0])).unwrap();
    let path = level.path_for(&Agent::new(1.0), [-2.0, 0.0], [2.0, 0.0]).unwrap().unwrap();
    assert!((path.length() - (2.0 * 3f64.sqrt() + PI / 3.0)).abs() < 1e-12);
}

#[test]
fn a_gap_of_one_diameter_is_just_wide_enough_at_any_angle() {
    // A gap between two tips, and one between a tip and the side of a wall.
    for upper in [[[0.0, 1.0], [0.0, 50.0]], [[-50.0, 1.0], [50.0, 1.0]]] {
        for angle in (0..40).map(|step| f64::from(step) * 0.3) {
            let mut level = Level::new([-9.0, -9.0], [9.0, 9.0]).unwrap();
            let turned = |ends| Constraint::polyline(ends).transformed(angle, [0.0, 0.0]);
            level.add_obstacle(turned(upper)).unwrap();
            level.add_obstacle(turned([[0.0, 0.0], [0.0, -50.0]])).unwrap();
            let [from, to] = turned([[-2.0, -3.0], [2.0, -3.0]]).segments().next().unwrap();
            let fits = |radius| level.path_for(&Agent::new(radius), from, to).unwrap().is_some();
            assert!(fits(0.5) && !fits(0.5 + 1e-9), "angle {angle}");
        }
    }
}

#[test]
fn a_disc_must_fit_at_both_ends() {
    let level = Level::new([0.0, 0.0], [4.0, 4.0]).unwrap();
    let length = |radius, from, to| {
        level.path_for(&Agent::new(radius), from, to).unwrap().map(|path| path.length())
    };
    assert_eq!(length(1.0, [1.0, 1.0], [3.0, 1.0]), Some(2.0));
    assert_eq!(length(1.0, [2.0, 2.0], [2.0, 2.0]), Some(0.0));
    assert_eq!(length(1.0, [0.9, 1.0], [3.0, 1.0]), None);
    assert_eq!(length(1.0, [1.0, 1.0], [3.1, 1.0]), None);
    assert_eq!(length(f64::MAX, [2.0, 2.0], [2.0, 2.0]), None);
}
