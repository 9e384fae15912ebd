//! Digging into obstacles, against brute force.

use crate::support::*;
use crate::worlds::*;
use vorofluid::navigation::Agent;
use vorofluid::{BodyDef, BodyKind, JointDef, Scene, Shape, Vec2, World, WorldDef, WorldLevel};

on_each_backend!(a_pond_drains_through_a_tunnel_and_nowhere_else);

fn earth(shape: Shape) -> BodyDef {
    BodyDef::fixed(shape).carvable(true)
}

fn shapes(world: &World) -> Vec<Shape> {
    world.bodies().flat_map(|(_, body)| body.shapes()).collect()
}

fn area(world: &World) -> f32 {
    shapes(world).iter().map(Shape::area).sum()
}

fn corners(world: &World) -> usize {
    shapes(world).iter().map(|shape| shape.outline().len()).sum()
}

#[test]
fn what_is_left_is_the_obstacle_less_the_cuts() {
    for seed in 0..12 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Far out, `f32` is coarser than the grid that cuts are made on.
        let middle = Vec2::splat([0.0, -7.0, 3000.0][seed as usize % 3]);
        let mut world = weightless(Bench::Cpu, 0.02);
        let def = match seed % 4 {
            0 => earth(Shape::rect(middle - 1.5, middle + 1.5)),
            1 => earth(Shape::circle(middle, 1.7)),
            2 => earth(Shape::rect(middle - 1.2, middle + 1.2)).angle(0.4),
            _ => {
                earth(Shape::rect(middle - 1.5, middle + 0.5)).part(Shape::circle(middle, 1.2), 0.0)
            }
        };
        world.add_body(def).unwrap();
        let (whole, mut cuts) = (shapes(&world), Vec::new());
        let mut point = || middle + 4.0 * Vec2::new(random.f32(), random.f32()) - 2.0;
        for number in 0..60 {
            let (at, other) = (point(), point());
            let (near, radius) =
                (at + 0.3 * (other - middle), 0.01 + 0.1 * (other - middle).x.abs());
            let cut = match number % 3 {
                0 => Shape::circle(at, radius),
                1 => Shape::capsule(at, near, radius),
                _ => Shape::rect(at, near + 0.001),
            };
            let (before, dug) = (area(&world), world.carve(&cut).unwrap());
            // The first cuts merge the parts that overlap, and make a circle a polygon.
            assert!(number < 10 || (before - area(&world) - dug).abs() < 2e-3, "seed {seed}");
            cuts.push(cut);
        }
        let copies = [
            World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap(),
            build(Scene::capture(&world).text()).unwrap(),
        ];
        let left = [&world, &copies[0], &copies[1]].map(shapes);
        assert!(copies.iter().flat_map(World::bodies).all(|(_, body)| body.is_carvable()));
        let is_earth = |at: Vec2| {
            whole.iter().any(|it| it.contains(at)) && !cuts.iter().any(|it| it.contains(at))
        };
        for at in (0..1500).map(|_| point()) {
            let mut around = (0..16).map(|k| at + 0.01 * Vec2::from_angle(0.4 * k as f32));
            if around.all(|near| is_earth(near) == is_earth(at)) {
                for shapes in &left {
                    let count = shapes.iter().filter(|shape| shape.contains(at)).count();
                    assert_eq!(count, usize::from(is_earth(at)), "at {at} with seed {seed}");
                }
            }
        }
    }
}

#[test]
fn a_cut_changes_only_what_is_near_it() {
    let mut world = weightless(Bench::Cpu, 0.02);
    let ground = earth(Shape::rect([0.0, -200.0], [2000.0, 0.0])).name("earth").friction(0.9);
    let ground = world.add_body(ground).unwrap();
    let rock = world.add_body(BodyDef::fixed(Shape::circle([5.0, 0.0], 0.1))).unwrap();
    assert_eq!(world.carve(&Shape::circle([5.0, 1.0], 0.5)).unwrap(), 0.0);
    assert_eq!(world.bodies().count(), 2);

    let hole = Shape::circle([5.0, 0.0], 0.2);
    expect("area over the disc's", world.carve(&hole).unwrap() / hole.area(), 0.49..0.5);
    expect("pieces", world.bodies().count() as f32, ..40.0);
    assert!(world.body(ground).unwrap().shape().area() > 1e5);
    assert_eq!(world.body(rock).unwrap().shape(), Shape::circle([5.0, 0.0], 0.1));
    let mut pieces = world.bodies().filter(|&(id, _)| id != rock);
    assert!(pieces.all(|(_, it)| it.name() == Some("earth") && it.friction() == 0.9));
    drop(pieces);

    let before = world.snapshot();
    assert_eq!(world.carve(&hole).unwrap(), 0.0);
    assert!(world.snapshot() == before, "the same cut again changed something");

    let sides = world.bodies().filter(|&(id, _)| id != rock);
    let sides = sides.flat_map(|(id, _)| world.open_sides(id).unwrap());
    let length: f64 = sides.map(|[a, b]| f64::from(a.distance(b))).sum();
    expect("metres of outline that the hole adds", (length - 4400.0) as f32, 0.21..0.24);
}

#[test]
fn a_slow_brush_leaves_few_corners() {
    let mut world = weightless(Bench::Cpu, 0.02);
    world.add_body(earth(Shape::rect([0.0, 0.0], [2.0, 1.0]))).unwrap();
    for frame in 0..1000 {
        let at = Vec2::new(0.3, 0.3) + frame as f32 * Vec2::new(0.0013, 0.0004);
        world.carve(&Shape::circle(at, 0.1)).unwrap();
    }
    expect("corners for each spacing of tunnel wall", corners(&world) as f32 / 167.0, ..1.5);
}

fn a_pond_drains_through_a_tunnel_and_nowhere_else(bench: Bench) {
    let mut world = bench.tank(0.04, [3.0, 2.5]);
    world.add_body(earth(Shape::rect([0.0, 0.0], [3.0, 2.2]))).unwrap();
    let (pond, cave) = (Shape::rect([0.3, 1.7], [1.5, 2.1]), Shape::rect([1.2, 0.2], [2.8, 0.8]));
    world.carve(&Shape::rect([0.3, 1.7], [1.5, 2.5])).unwrap();
    world.carve(&cave).unwrap();
    world.fill(&pond, WATER).unwrap();
    let count = world.len();
    while !world.is_at_rest() {
        run(&mut world, 0.5);
        assert!(world.time() < 20.0, "it never sleeps");
    }
    world.carve(&Shape::capsule([2.0, 0.7], [1.8, 1.2], 0.15)).unwrap();
    assert!(world.is_at_rest(), "a cut far from the water woke it");
    world.carve(&Shape::capsule([1.8, 1.2], [1.2, 1.7], 0.15)).unwrap();
    run(&mut world, 0.5);

    let mut copy = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
    for world in [&mut world, &mut copy] {
        world.carve(&Shape::circle([1.5, 1.4], 0.2)).unwrap();
        run(world, 0.2);
    }
    assert_same(&world, &copy);

    run(&mut world, 3.0);
    let earth = shapes(&world);
    assert!(ids_where(&world, |at| earth.iter().any(|shape| shape.contains(at))).is_empty());
    expect(
        "share in the cave",
        world.particles_in(&cave).unwrap().len() as f32 / count as f32,
        0.7..,
    );
}

#[test]
fn a_ball_rolls_over_seams_and_falls_when_its_ground_is_dug_away() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.02));
    world.add_body(earth(Shape::rect([0.0, -2.0], [9.0, 0.0]))).unwrap();
    world.carve(&Shape::capsule([0.5, -0.2], [8.0, -0.2], 0.05)).unwrap();
    let ball = BodyDef::dynamic(Shape::circle([0.5, 0.1], 0.1), 500.0).velocity([2.0, 0.0]);
    let ball = world.add_body(ball.spin(-20.0)).unwrap();
    let sleeper = BodyDef::dynamic(Shape::rect([8.3, 0.0], [8.5, 0.2]), 500.0);
    let sleeper = world.add_body(sleeper).unwrap();
    let bumps = record(&mut world, 2.0, 120, |world| world.body(ball).unwrap().velocity().y.abs());
    expect("its fastest bump", most(bumps[10..].iter().copied()), ..0.02);
    expect("its speed", world.body(ball).unwrap().velocity().x, 1.95..2.01);

    world.carve(&Shape::rect([8.2, -1.0], [8.6, 0.1])).unwrap();
    run(&mut world, 1.5);
    expect("the crate's height", world.body(sleeper).unwrap().position().y, -0.91..-0.89);
}

#[test]
fn paths_follow_the_digging_and_not_the_seams() {
    let mut world = Bench::Cpu.tank(0.02, [5.0, 2.1]);
    world.add_body(earth(Shape::rect([1.0, 0.0], [4.0, 2.1]))).unwrap();
    let mut level = WorldLevel::new(&world, &[BodyKind::Fixed]);
    let mut length_after = |from: f32, to: f32| {
        world.carve(&Shape::capsule([from, 1.0], [to, 1.0], 0.2)).unwrap();
        level.update(&world);
        level.path_for(&Agent::default(), [0.5, 1.0], [4.5, 1.0]).unwrap().map(|it| it.length())
    };
    assert_eq!(length_after(0.5, 3.7), None);
    assert_eq!(length_after(3.7, 4.5), Some(4.0));
}

#[test]
fn bad_cuts_and_bad_ground_are_refused() {
    let (mut world, square) = (weightless(Bench::Cpu, 0.02), Shape::rect([0.0, 0.0], [1.0, 1.0]));
    let line = Shape::polyline([[0.0, 0.0], [1.0, 1.0]]);
    assert_refused(world.add_body(earth(line.clone())), "carvable");
    assert_refused(world.add_body(BodyDef::kinematic(square.clone()).carvable(true)), "carvable");
    let ground = world.add_body(earth(Shape::rect([0.0, -1.0], [1e4, 0.0]))).unwrap();
    let door = world.add_body(BodyDef::dynamic(square.clone(), 500.0)).unwrap();
    let region = world.add_region(square).unwrap();

    let before = world.snapshot();
    assert_refused(world.add_joint(JointDef::hinge(door, Some(ground), [0.0, 0.0])), "carvable");
    assert_refused(world.attach_region(region, ground), "carvable");
    assert_refused(world.carve(&line), "has no area");
    assert_refused(world.carve(&Shape::capsule([0.0, 0.0], [1.0, 0.0], -0.1)), "radius");
    assert_refused(world.carve(&Shape::capsule([0.0, f32::NAN], [1.0, 0.0], 0.1)), "finite");
    assert_refused(world.carve(&Shape::rect([1.0, -0.6], [9e3, -0.5])), "too many pieces");
    assert!(world.snapshot() == before, "the world changed");

    world.carve(&Shape::circle([0.0, 0.0], 1.9e4)).unwrap();
    assert_refused(world.body(ground), "no longer exists");
}
