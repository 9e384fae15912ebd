//! A level's free space, and what it refuses.

use crate::mesh_oracle::{geometry_of, orient};
use crate::shapes::{self, Family};
use fastrand::Rng;
use vorofluid::DVec2;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, Level, LevelError};

fn courtyard() -> Level {
    let square = |r: f64| [[-r, -r], [r, -r], [r, r], [-r, r]];
    let mut level = Level::new([5.0, -5.0], [-5.0, 5.0]).unwrap();
    level.add_obstacle(Constraint::rings([square(3.0), square(2.0)])).unwrap();
    level.add_obstacle(Constraint::rect([4.0, 4.0], [9.0, 9.0])).unwrap();
    level
}

#[test]
fn no_path_is_a_plain_answer() {
    let level = courtyard();
    let (yard, wall, outside, beyond) = ([0.0, 0.0], [2.5, 0.0], [4.0, 0.0], [6.0, 0.0]);
    for [from, to] in [[yard, outside], [wall, wall], [wall, yard], [outside, beyond], [beyond; 2]]
    {
        assert_eq!((level.path(from, to), level.path(to, from)), (Ok(None), Ok(None)));
    }
    assert_eq!(level.path(yard, [2.0, 0.0]).unwrap().unwrap().length(), 2.0);
    assert_eq!(level.path(yard, yard).unwrap().unwrap().points(), [yard.into(); 2]);
    let free = [yard, wall, outside, beyond].map(|point| level.is_free(point).unwrap());
    assert_eq!(free, [true, false, true, false]);
}

#[test]
fn free_triangles_cover_the_box_less_the_solids() {
    let area: f64 = courtyard().free_triangles().map(|[a, b, c]| orient(a, b, c) / 2.0).sum();
    assert_eq!(area, 100.0 - (36.0 - 16.0) - 1.0);
}

#[test]
fn an_area_can_be_moved_and_is_nothing_to_other_agents() {
    let mut level = Level::new([0.0, 0.0], [9.0, 1.0]).unwrap();
    let area = level.add_area(Constraint::rect([1.0, 0.0], [2.0, 1.0])).unwrap();
    let wary = Agent::default().weight(area, 9.0).weight(area, 2.0);
    level.replace_area(area, Constraint::rect([1.0, 0.0], [4.0, 1.0])).unwrap();
    for (agent, cost) in [(wary, 11.0), (Agent::default(), 8.0)] {
        let path = level.path_for(&agent, [0.5, 0.5], [8.5, 0.5]).unwrap().unwrap();
        assert!((path.cost() - cost).abs() < 1e-9);
    }
}

#[test]
fn hostile_levels_give_finite_paths_no_shorter_than_a_straight_line() {
    let families: [(Family, f64); 6] = [
        (shapes::of_every_size, 1e-50),
        (shapes::of_every_size, 1.0),
        (shapes::of_every_size, 1e55),
        (shapes::on_a_turned_grid, 3.0),
        (shapes::through_the_origin, 1.0),
        (shapes::nearly_parallel, 10.0),
    ];
    let mut found = 0;
    for (seed, (family, size)) in (0..120).zip(families.into_iter().cycle()) {
        let mut random = Rng::with_seed(seed);
        let mut level = Level::new(DVec2::splat(-size), DVec2::splat(size)).unwrap();
        for _ in 0..5 {
            level.add_obstacle(family(&mut random)).unwrap();
        }
        let corners: Vec<_> = (0..2).map(|_| family(&mut random)).collect();
        let area = Constraint::polygon(corners.iter().flat_map(Constraint::segments).flatten());
        let area = level.add_area(area).unwrap();
        let [from, to] = [(); 2].map(|()| (shapes::point(&mut random) / 5.0 - 1.0) * size);
        for (radius, weight) in [(0.0, 1.0), (0.01, 1.0), (0.0, 1e-3), (0.01, 1e6)] {
            let agent = Agent::new(radius * size).weight(area, weight);
            let Some(path) = level.path_for(&agent, from, to).unwrap() else { continue };
            assert!(path.points().iter().all(|point| point.is_finite()), "seed {seed}");
            assert!(path.cost().is_finite() && path.length().is_finite(), "seed {seed}");
            assert!(path.length() >= from.distance(to) * (1.0 - 1e-9), "seed {seed}");
            found += 1;
        }
    }
    assert!(found > 100, "{found} found");
}

#[test]
fn bad_input_is_named_and_changes_nothing() {
    assert_eq!(Level::new([0.0, 0.0], [1.0, 0.0]).err(), Some(LevelError::EmptyBox));
    let (mut level, square) = (courtyard(), Constraint::rect([0.0, 0.0], [1.0, 1.0]));
    let obstacle = level.add_obstacle(square.clone()).unwrap();
    let area = level.add_area(square.clone()).unwrap();
    assert_eq!(level.remove_obstacle(obstacle).as_ref(), Ok(&square));
    assert_eq!(level.remove_area(area).as_ref(), Ok(&square));
    let live_obstacle = level.add_obstacle(square.clone()).unwrap();
    let live_area = level.add_area(square.clone()).unwrap();
    let before = geometry_of(level.mesh());

    assert_eq!(
        level.translate_obstacle(obstacle, [1.0, 0.0]),
        Err(LevelError::StaleObstacle(obstacle))
    );
    assert_eq!(level.remove_obstacle(obstacle), Err(LevelError::StaleObstacle(obstacle)));
    assert_eq!(level.replace_area(area, square.clone()), Err(LevelError::StaleArea(area)));
    assert_eq!(
        level.replace_area(live_area, Constraint::point([0.0; 2])),
        Err(LevelError::OpenArea)
    );
    let far = [f64::INFINITY, 0.0];
    let errors = [
        level.add_obstacle(Constraint::segment([0.0; 2], far)).err(),
        level.translate_obstacle(live_obstacle, far).err(),
        level.add_area(Constraint::rect([0.0; 2], far)).err(),
        level.path([0.0; 2], far).err(),
    ];
    assert!(errors.iter().all(|error| matches!(error, Some(LevelError::BadPoint(_)))));

    let refusal = |agent: Agent| level.path_for(&agent, [4.0, 0.0], [4.0, 1.0]).unwrap_err();
    assert_eq!(refusal(Agent::default().weight(area, 2.0)), LevelError::StaleArea(area));
    for bad in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(refusal(Agent::new(bad)), LevelError::BadRadius(_)));
        let weighing = Agent::default().weight(live_area, bad);
        assert!(matches!(refusal(weighing), LevelError::BadWeight(_)));
    }
    assert_eq!(geometry_of(level.mesh()), before);
    assert_eq!(Vec::from_iter(level.areas()), [(live_area, &square)]);
}
