//! Nothing crosses an obstacle, and nothing stands off from one.

use crate::support::*;
use vorofluid::{BodyDef, Matter, Shape, Track, Vec2, World};

on_each_backend!(
    fast_water_does_not_cross_a_thin_wall,
    fast_water_does_not_cross_a_concave_corner,
    water_does_not_cross_a_fast_paddle,
    water_does_not_enter_a_moving_circle,
    pools_on_both_sides_of_a_thin_wall_are_independent,
    water_leaves_no_gap_on_a_slope_or_a_body,
);

const SPACING: f32 = 0.02;

fn jet_at(bench: Bench, obstacle: Shape) -> World {
    let mut world = bench.tank(SPACING, [2.0, 1.0]);
    world.add_body(BodyDef::fixed(obstacle)).unwrap();
    world
        .fill(&Shape::rect([0.1, 0.3], [0.7, 0.7]), Matter::new(WATER).velocity([20.0, 0.0]))
        .unwrap();
    world
}

fn assert_always(world: &mut World, seconds: f32, is_allowed: impl Fn(&World, Vec2) -> bool) {
    let count = world.len();
    record(world, seconds, 60, |world| {
        let stray = world.positions().iter().find(|&&position| !is_allowed(world, position));
        assert_eq!(stray, None, "at {} s", world.time());
        assert_inside_walls(world);
    });
    assert_eq!(world.len(), count);
}

fn fast_water_does_not_cross_a_thin_wall(bench: Bench) {
    let mut world = jet_at(bench, Shape::polyline([[0.9, 0.0], [1.1, 1.0]]));
    assert_always(&mut world, 0.3, |_, at| at.x < 0.9 + 0.2 * at.y);
}

fn fast_water_does_not_cross_a_concave_corner(bench: Bench) {
    let wedge = [[0.5, 0.0], [1.9, 0.5], [0.5, 1.0]];
    let filled = Shape::polygon(wedge.into_iter().chain([[2.0, 1.0], [2.0, 0.0]]));
    for obstacle in [Shape::polyline(wedge), filled] {
        assert_always(&mut jet_at(bench, obstacle), 0.3, |_, at| {
            at.x < 1.9 - 2.8 * (at.y - 0.5).abs()
        });
    }
}

fn water_does_not_cross_a_fast_paddle(bench: Bench) {
    let mut world = bench.tank(SPACING, [3.0, 1.0]);
    let paddle = BodyDef::kinematic(Shape::polyline([[0.1, -0.1], [0.1, 1.1]]));
    let paddle = world.add_body(paddle.track(Track::new().to(0.1, [2.0, 0.0], 0.0))).unwrap();
    world.fill(&Shape::rect([0.2, 0.0], [1.2, 0.25]), WATER).unwrap();
    assert_always(&mut world, 0.25, |world, at| at.x > world.body(paddle).unwrap().position().x);
    expect("the paddle's place", world.body(paddle).unwrap().position().x, 2.099..2.101);
}

fn water_does_not_enter_a_moving_circle(bench: Bench) {
    let mut world = bench.tank(SPACING, [2.0, 1.0]);
    let ball = world
        .add_body(BodyDef::kinematic(Shape::circle([-0.2, 0.2], 0.12)).velocity([20.0, 0.0]))
        .unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.4]), WATER).unwrap();
    assert_always(&mut world, 0.09, |world, at| {
        at.distance(world.body(ball).unwrap().position()) > 0.12
    });
}

fn pools_on_both_sides_of_a_thin_wall_are_independent(bench: Bench) {
    let mut world = bench.tank(SPACING, [0.8, 1.0]);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.4, 0.0], [0.4, 1.0]]))).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.8]), WATER).unwrap();
    let deep = world.len();
    world.fill(&Shape::rect([0.4, 0.0], [0.8, 0.2]), WATER).unwrap();
    run(&mut world, 3.0);
    let (left, right) = world.positions().split_at(deep);
    assert!(left.iter().all(|at| at.x < 0.4) && right.iter().all(|at| at.x > 0.4));
    expect("the deep pool's level", 2.0 * centre(left).y / 0.8, 0.975..1.025);
    expect("the shallow pool's level", 2.0 * centre(right).y / 0.2, 0.975..1.025);
    let beside_wall = right.iter().zip(&world.pressures()[deep..]).filter(|(at, _)| at.x < 0.44);
    expect(
        "its pressure at the wall over ρgh/2",
        mean(beside_wall.map(|(_, &pressure)| pressure)) / (500.0 * G * 0.2),
        0.8..1.2,
    );
}

fn water_leaves_no_gap_on_a_slope_or_a_body(bench: Bench) {
    let mut world = bench.tank(SPACING, [1.6, 1.0]);
    let slope = world
        .add_body(BodyDef::fixed(Shape::polygon([[0.6, 0.0], [1.6, 0.0], [1.6, 0.6]])))
        .unwrap();
    let ball = world.add_body(BodyDef::dynamic(Shape::circle([0.3, 0.5], 0.15), 500.0)).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [1.6, 0.5]), WATER).unwrap();
    run(&mut world, 3.0);
    let ball = world.body(ball).unwrap();
    let on_ball =
        (1..20).map(|k| ball.position() + 0.15 * Vec2::from_angle(-0.4 - 0.12 * k as f32));
    let on_slope = (1..40).map(|k| Vec2::new(0.6, 0.0) + Vec2::new(1.0, 0.6) * 0.018 * k as f32);
    for (name, shape, samples) in [
        ("ball", ball.shape(), on_ball.collect::<Vec<_>>()),
        ("slope", world.body(slope).unwrap().shape(), on_slope.collect()),
    ] {
        let nearest = || {
            samples.iter().map(|&point| {
                (point, world.particle(world.nearest(point).unwrap().unwrap()).unwrap().position)
            })
        };
        // A particle stands for the half spacing round it, and its cell reaches to 0.75.
        expect(
            &format!("first row's height off the {name}"),
            mean(nearest().map(|(_, at)| shape.distance(at))) / SPACING,
            0.2..0.75,
        );
        expect(
            &format!("farthest from water on the {name}"),
            most(nearest().map(|(point, at)| point.distance(at))) / SPACING,
            ..1.0,
        );
    }
}
