//! Events, sensors and the queries that see bodies.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, BodyId, Event, Material, Matter, Shape, Target, Vec2, World};

on_each_backend!(a_crate_enters_and_leaves_the_water, every_broken_bond_is_reported_once);

fn events_in(world: &mut World, seconds: f32) -> Vec<Event> {
    record(world, seconds, (60.0 * seconds) as usize, |world| world.events().to_vec()).concat()
}

fn add_crate(world: &mut World, [x, y]: [f32; 2]) -> BodyId {
    world.add_body(BodyDef::dynamic(Shape::rect([x, y], [x + 0.4, y + 0.2]), 500.0)).unwrap()
}

#[test]
fn a_bounce_touches_and_parts_with_its_impulse() {
    let mut world = Bench::Cpu.tank(0.05, [2.0, 2.0]);
    let ball = BodyDef::dynamic(Shape::circle([1.0, 1.1], 0.1), 500.0).restitution(0.5);
    let ball = world.add_body(ball).unwrap();
    let events = events_in(&mut world, 0.7);
    let [
        Event::Touched { a, b: None, point, normal, speed, impulse, .. },
        Event::Parted { b: None, .. },
    ] = events[..]
    else {
        panic!("{events:?}")
    };
    let (landing, mass) = ((2.0 * G).sqrt(), world.body(ball).unwrap().mass());
    assert!(a == ball && point.abs_diff_eq(Vec2::X, 1e-3) && normal.abs_diff_eq(Vec2::Y, 1e-3));
    expect("speed over √(2gh)", speed / landing, 0.96..1.01);
    expect("impulse over m(1 + e)v", impulse / (1.5 * mass * landing), 0.96..1.04);
}

#[test]
fn a_stack_touches_once_through_its_sleep_and_parts_when_one_is_removed() {
    let mut world = Bench::Cpu.tank(0.05, [2.0, 2.0]);
    let [lower, upper] = [0.05, 0.4].map(|y| add_crate(&mut world, [0.8, y]));
    assert_eq!(events_in(&mut world, 3.0).len(), 2);
    assert!(world.is_at_rest());
    assert_eq!(world.touching(lower).collect::<Vec<_>>(), [None, Some(upper)]);
    world.remove_body(lower).unwrap();
    let events = events_in(&mut world, 1.0);
    let [Event::Parted { .. }, Event::Parted { .. }, Event::Touched { a, b: None, .. }] =
        events[..]
    else {
        panic!("{events:?}")
    };
    assert_eq!(a, upper);
}

#[test]
fn a_region_senses_bodies_and_can_ride_on_one() {
    let mut world = Bench::Cpu.tank(0.05, [2.0, 3.0]);
    let ground = world.add_body(BodyDef::fixed(Shape::rect([0.0, 0.0], [2.0, 0.2]))).unwrap();
    let player = add_crate(&mut world, [0.8, 2.0]);
    let gate = world.add_region(Shape::rect([0.0, 1.0], [2.0, 1.2])).unwrap();
    let feet = world.add_region(Shape::circle([1.0, 2.0], 0.05)).unwrap();
    world.attach_region(feet, player).unwrap();
    let crossings = events_in(&mut world, 1.5).into_iter().filter_map(|event| match event {
        Event::EnteredRegion { region, body, .. } => Some((region, body, true)),
        Event::LeftRegion { region, body, .. } => Some((region, body, false)),
        _ => None,
    });
    assert_eq!(
        crossings.collect::<Vec<_>>(),
        [(gate, player, true), (gate, player, false), (feet, ground, true)]
    );
}

fn a_crate_enters_and_leaves_the_water(bench: Bench) {
    let mut world = pond(bench);
    let raft = add_crate(&mut world, [0.3, 0.5]);
    let is_wetting =
        |event: &Event| matches!(event, Event::EnteredLiquid { .. } | Event::LeftLiquid { .. });
    let events: Vec<_> = events_in(&mut world, 2.0).into_iter().filter(is_wetting).collect();
    let [Event::EnteredLiquid { body, material: WATER, impulse, .. }] = events[..] else {
        panic!("{events:?}")
    };
    assert!(body == raft && impulse.y > 0.0);
    let readings = record(&mut world, 2.0, 120, |world| world.body(raft).unwrap().clone());
    expect(
        "wetted share, a half in theory",
        mean(readings.iter().map(|it| it.wetted_share())),
        0.45..0.62,
    );
    let lift = mean(readings.iter().map(|it| it.liquid_force().y / (G * it.mass())));
    expect("the liquid's force over its weight", lift, 0.95..1.05);
    world.place_body(raft, [0.5, 0.85], 0.0).unwrap();
    world.step(0.01).unwrap();
    assert!(matches!(world.events(), [Event::LeftLiquid { .. }]));
    assert_eq!(world.body(raft).unwrap().wetted_share(), 0.0);
}

fn every_broken_bond_is_reported_once(bench: Bench) {
    let mut world = bench.tank(0.05, [1.0, 1.0]);
    let mut glass = Material::solid("glass");
    glass.breaking_strain = 0.02;
    let glass = Matter::new(world.add_material(glass).unwrap()).velocity([0.0, -6.0]);
    world.fill(&Shape::circle([0.5, 0.3], 0.2), glass).unwrap();
    let ends = |world: &World| {
        world.ids().iter().map(|&id| world.particle(id).unwrap().bonds).sum::<usize>()
    };
    let (before, events) = (ends(&world), events_in(&mut world, 0.2));
    assert!(
        events.len() > 10 && events.iter().all(|event| matches!(event, Event::BondBroke { .. }))
    );
    assert_eq!(2 * events.len(), before - ends(&world));
}

#[test]
fn rays_and_shapes_find_bodies_as_brute_force_does() {
    let (mut world, mut random) = (build(RIGGED).unwrap(), fastrand::Rng::with_seed(16));
    run(&mut world, 0.3);
    let mut point = || Vec2::new(3.0 * random.f32(), 2.0 * random.f32());
    let gap = |id, at: Vec2| {
        world.body(id).unwrap().shapes().map(|it| it.distance(at)).fold(f32::MAX, f32::min)
    };
    for _ in 0..200 {
        let (from, to) = (point(), point());
        let walk = |end: Vec2| (0..200u8).map(move |k| from.lerp(end, f32::from(k) / 200.0));
        let hit = world.ray_cast_where(from, to, |it| matches!(it, Target::Body(_))).unwrap();
        if let Some(hit) = hit {
            assert!(matches!(hit.target, Target::Body(id) if gap(id, hit.point) < 1e-5));
            assert!(hit.normal.is_normalized() && hit.normal.dot(to - from) <= 0.0);
        }
        let end = hit.map_or(to, |hit| hit.point);
        assert!(end == from || walk(end).all(|at| world.bodies().all(|(id, _)| gap(id, at) > 0.0)));
        let crossed = world.bodies_in(&Shape::polyline([from, to])).unwrap();
        assert_eq!(crossed.is_empty(), hit.is_none());

        let particle = world.ray_cast(from, to).unwrap().map(|hit| hit.fraction);
        let first = [hit.map(|hit| hit.fraction), particle].into_iter().flatten().reduce(f32::min);
        assert_eq!(world.ray_cast_where(from, to, |_| true).unwrap().map(|it| it.fraction), first);
        let near = world.bodies().map(|(id, _)| id).filter(|&id| gap(id, from) <= 0.3);
        assert_eq!(world.bodies_in(&Shape::circle(from, 0.3)).unwrap(), near.collect::<Vec<_>>());
    }
    let wall = world.ray_cast_where([0.2, 1.5], [-1.0, 1.5], |_| true).unwrap().unwrap();
    assert_eq!(
        (wall.target, wall.point, wall.normal),
        (Target::Walls, Vec2::new(0.0, 1.5), Vec2::X)
    );
    assert_eq!(world.bodies_in(&Shape::rect([-1.0, -1.0], [4.0, 4.0])).unwrap().len(), 7);
}
