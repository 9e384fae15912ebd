//! A level that follows a world.

use std::f64::consts::PI;
use vorofluid::constrained::Constraint;
use vorofluid::navigation::{Agent, LevelError};
use vorofluid::{Backend, BodyDef, BodyKind, Shape, World, WorldDef, WorldLevel};

const EVERY_KIND: &[BodyKind] = &[BodyKind::Fixed, BodyKind::Kinematic, BodyKind::Dynamic];

fn open_world() -> World {
    World::new(WorldDef::new(0.1), Backend::cpu()).unwrap()
}

fn room() -> World {
    World::new(WorldDef::new(0.1).walls([0.1, 0.1], [8.1, 5.1]), Backend::cpu()).unwrap()
}

fn length(level: &mut WorldLevel, radius: f64, from: [f64; 2], to: [f64; 2]) -> Option<f64> {
    level.path_for(&Agent::new(radius), from, to).unwrap().map(|path| path.length())
}

#[test]
fn only_bodies_that_moved_came_or_went_are_changes() {
    let mut world = room();
    let block = world.add_body(BodyDef::fixed(Shape::rect([1.0, 3.0], [2.0, 4.0]))).unwrap();
    world.add_body(BodyDef::kinematic(Shape::circle([6.0, 4.0], 0.5)).spin(3.0)).unwrap();
    let mut level = WorldLevel::new(&world, EVERY_KIND);
    assert_eq!(level.update(&world), 0);

    let door = BodyDef::kinematic(Shape::polyline([[4.1, -1.0], [4.1, 6.0]]));
    let door = world.add_body(door.velocity([0.0, 6.0])).unwrap();
    assert_eq!(level.update(&world), 1);
    let obstacle = level.obstacle_of(door).unwrap();
    assert_eq!(length(&mut level, 0.0, [1.0, 1.0], [7.0, 1.0]), None);
    for _ in 0..10 {
        world.step(0.05).unwrap();
        assert_eq!(level.update(&world), 1);
        level.level().mesh().validate().unwrap();
    }
    assert_eq!(level.obstacle_of(door), Some(obstacle));
    assert_eq!(length(&mut level, 0.0, [1.0, 1.0], [7.0, 1.0]), Some(6.0));

    world.remove_body(block).unwrap();
    assert_eq!(level.update(&world), 1);
    assert_eq!((level.obstacle_of(block), level.level().obstacles().count()), (None, 2));
}

#[test]
fn bodies_are_chosen_by_kind() {
    let mut world = room();
    world.add_body(BodyDef::dynamic(Shape::rect([3.0, 1.0], [4.0, 2.0]), 500.0)).unwrap();
    let is_free = |kinds| WorldLevel::new(&world, kinds).level().is_free([3.5, 1.5]).unwrap();
    assert!(is_free(&[BodyKind::Fixed, BodyKind::Kinematic]));
    assert!(!is_free(&[BodyKind::Dynamic]));
}

#[test]
fn shapes_given_as_touching_seal_and_walls_are_where_they_were_typed() {
    let barriers = [
        vec![Shape::polygon([[3.3, 0.1], [4.7, 0.1], [3.9, 5.1]])],
        vec![Shape::circle([4.0, 2.6], 2.5)],
        vec![Shape::rect([3.0, 0.1], [3.7, 2.3]), Shape::polyline([[3.7, 2.3], [4.9, 5.1]])],
    ];
    for shapes in barriers {
        let mut world = room();
        for shape in shapes {
            world.add_body(BodyDef::fixed(shape)).unwrap();
        }
        let mut level = WorldLevel::new(&world, EVERY_KIND);
        assert_eq!(length(&mut level, 0.0, [0.5, 0.5], [7.5, 0.5]), None);
        assert_eq!(length(&mut level, 0.0, [0.1, 0.1], [0.1, 5.1]), Some(5.0));
    }
}

#[test]
fn an_open_world_has_a_way_round_a_circle_for_any_agent() {
    let mut world = open_world();
    world.add_body(BodyDef::fixed(Shape::circle([0.0, 0.0], 1.0))).unwrap();
    let mut level = WorldLevel::new(&world, EVERY_KIND);
    for (radius, end) in [(0.0, 2.0), (0.5, 2.0), (30.0, 32.0), (0.0, 1e4f64)] {
        let round: f64 = 1.0 + radius;
        let tangent = (end * end - round * round).sqrt();
        let exact = 2.0 * tangent + round * (PI - 2.0 * (round / end).acos());
        let found = length(&mut level, radius, [-end, 0.0], [end, 0.0]).unwrap();
        assert!((exact..exact * 1.001).contains(&found), "{found} for {exact}");
    }
}

#[test]
fn a_bad_query_leaves_an_open_level_as_it_was() {
    let mut level = WorldLevel::new(&open_world(), EVERY_KIND);
    let bounds = level.level().bounds();
    let refusal = level.path_for(&Agent::new(-1.0), [0.0, 0.0], [9.0, 0.0]);
    assert_eq!((refusal, level.level().bounds()), (Err(LevelError::BadRadius(-1.0)), bounds));
    assert_eq!(length(&mut level, 0.0, [7.0, 7.0], [7.0, 7.0]), Some(0.0));
}

#[test]
fn another_world_replaces_the_bodies_and_keeps_the_callers_obstacles() {
    let (mut first, mut second) = (open_world(), room());
    first.add_body(BodyDef::fixed(Shape::rect([1.0, 1.0], [3.0, 3.0]))).unwrap();
    second.add_body(BodyDef::fixed(Shape::rect([1.5, 1.5], [2.5, 2.5]))).unwrap();
    let mut level = WorldLevel::new(&first, EVERY_KIND);
    level.level_mut().add_obstacle(Constraint::rect([5.0, 1.0], [6.0, 2.0])).unwrap();
    assert_eq!(level.update(&second), 1);
    let is_free = |point: [f64; 2]| level.level().is_free(point).unwrap();
    let probes = [[1.2, 1.2], [2.0, 2.0], [5.5, 1.5], [8.0, 5.0], [0.0, 0.0]];
    assert_eq!(probes.map(is_free), [true, false, false, true, false]);
}
