//! What breaks other engines.

use crate::support::*;
use vorofluid::{BodyDef, Error, Matter, Shape, Track, Vec2, World, WorldDef};

on_each_backend!(
    spawning_into_water_does_not_explode,
    a_body_placed_in_water_does_not_explode,
    an_overfilled_box_stays_finite_and_inside,
    a_piston_cannot_squeeze_water_out,
    a_particle_thrown_far_away_harms_nothing,
    a_ring_of_hundreds_is_kept_whole,
    bad_arguments_change_nothing,
);

const SPACING: f32 = 0.02;
const DEPTH: f32 = 0.4;

fn settled_pool(bench: Bench) -> World {
    let mut world = bench.pool(SPACING, [0.8, 1.2], DEPTH);
    run(&mut world, 0.5);
    world
}

/// Nothing may move faster than a fall through the pool's depth would make it.
fn assert_calm(world: &mut World) {
    expect(
        "top speed over √(2gH)",
        most(record(world, 2.0, 120, top_speed)) / (2.0 * G * DEPTH).sqrt(),
        ..1.0,
    );
}

fn spawning_into_water_does_not_explode(bench: Bench) {
    let mut world = settled_pool(bench);
    let mut places = world.positions()[..200].to_vec();
    places.extend([Vec2::new(0.4, 0.2); 50]);
    for place in places {
        world.spawn(place, WATER).unwrap();
    }
    assert_calm(&mut world);
    run(&mut world, 6.0);
    let level = world.len() as f32 * SPACING * SPACING / 0.8;
    expect(
        "level over what the particles should fill",
        2.0 * centre(world.positions()).y / level,
        0.96..1.02,
    );
}

fn a_body_placed_in_water_does_not_explode(bench: Bench) {
    let mut world = settled_pool(bench);
    world.add_body(BodyDef::fixed(Shape::circle([0.15, 0.15], 0.08))).unwrap();
    world.add_body(BodyDef::fixed(Shape::polyline([[0.3, 0.05], [0.35, 0.3]]))).unwrap();
    world.add_body(BodyDef::dynamic(Shape::rect([0.5, 0.1], [0.7, 0.25]), 1000.0)).unwrap();
    assert_calm(&mut world);
    assert!(
        world
            .bodies()
            .all(|(_, body)| !world.positions().iter().any(|&at| body.shape().contains(at)))
    );
}

fn an_overfilled_box_stays_finite_and_inside(bench: Bench) {
    let mut world = bench.pool(SPACING, [0.4, 0.4], 0.4);
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..40 {
        for _ in 0..30 {
            world.spawn([0.4 * random.f32(), 0.4 * random.f32()], WATER).unwrap();
        }
        run(&mut world, 0.03);
        assert_inside_walls(&world);
    }
    run(&mut world, 1.0);
    expect("rms speed over √(2gH)", rms_speed(&world) / (2.0 * G * DEPTH).sqrt(), ..1.0);
}

fn a_piston_cannot_squeeze_water_out(bench: Bench) {
    let mut world = bench.pool(SPACING, [0.4, 0.8], DEPTH);
    let piston = BodyDef::kinematic(Shape::rect([-0.1, 0.41], [0.5, 0.5])).track(Track::new().to(
        1.0,
        [0.0, -0.31],
        0.0,
    ));
    let piston = world.add_body(piston).unwrap();
    record(&mut world, 1.5, 90, |world| {
        assert_inside_walls(world);
        let face = world.body(piston).unwrap().shape().bounds().0.y;
        assert!(world.positions().iter().all(|at| at.y < face), "at {} s", world.time());
    });
    expect("rms speed over √(2gH)", rms_speed(&world) / (2.0 * G * DEPTH).sqrt(), ..3.0);
}

fn a_particle_thrown_far_away_harms_nothing(bench: Bench) {
    let mut world = bench.world(WorldDef::new(SPACING));
    world
        .add_body(BodyDef::fixed(Shape::polyline([[0.0, 0.6], [0.0, 0.0], [0.6, 0.0], [0.6, 0.6]])))
        .unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.6, DEPTH]), WATER).unwrap();
    let count = world.len();
    run(&mut world, 1.0);
    let usual = world.stats().substeps;
    let thrown = world.spawn([0.3, 0.8], Matter::new(WATER).velocity([3000.0, 1000.0])).unwrap();
    run(&mut world, 2.0);
    expect("kilometres flown", world.particle(thrown).unwrap().position.x / 1000.0, 5.9..6.1);
    expect(
        "substeps over the usual",
        (world.stats().substeps - usual) as f32 / (2 * usual) as f32,
        ..2.0,
    );
    world.remove_particle(thrown).unwrap();
    assert_eq!(world.particles_in(&Shape::rect([0.0, 0.0], [0.6, 0.45])).unwrap().len(), count);
    expect("rms speed over √(gH)", rms_speed(&world) / (G * DEPTH).sqrt(), ..0.02);
}

fn a_ring_of_hundreds_is_kept_whole(bench: Bench) {
    let mut world = bench.world(WorldDef::new(1.0).gravity([0.0, 0.0]));
    let hub = world.spawn([0.0, 0.0], WATER).unwrap();
    for k in 0..300 {
        world
            .spawn(0.5 * Vec2::from_angle(std::f32::consts::TAU * k as f32 / 300.0), WATER)
            .unwrap();
    }
    assert_eq!(world.neighbours(hub).unwrap().len(), 300);
    world.step(1e-3).unwrap();
    // Each of the 300 pushes the hub hard, so the pushes cancel only if none is missing.
    let push = mean(world.velocities()[1..].iter().map(|velocity| velocity.length()));
    expect(
        "the hub's speed over the rim's",
        world.particle(hub).unwrap().velocity.length() / push,
        ..0.02,
    );
}

fn bad_arguments_change_nothing(bench: Bench) {
    let mut world = settled_pool(bench);
    let body = world.add_body(BodyDef::dynamic(Shape::circle([0.4, 0.8], 0.1), 500.0)).unwrap();
    let (before, id, nan) = (world.snapshot(), world.ids()[0], Vec2::new(0.0, f32::NAN));
    let outcomes = [
        world.step(f64::NAN),
        world.step(-0.01),
        world.step(f64::INFINITY),
        world.step(1e30),
        world.apply_force(id, nan),
        world.apply_impulse(id, Vec2::INFINITY),
        world.set_velocity(id, nan),
        world.set_position(id, nan),
        world.set_position(id, [5.0, 0.1]),
        world.set_gravity(nan),
        world.spawn(nan, WATER).map(drop),
        world.spawn([0.4, 0.8], WATER).map(drop),
        world.spawn_group(&[(Vec2::splat(0.1), Vec2::ZERO), (nan, Vec2::ZERO)], WATER).map(drop),
        world.fill(&Shape::circle(nan, 0.1), WATER).map(drop),
        world.fill(&Shape::circle([0.2, 0.6], 0.1), Matter::new(WATER).spin(f32::NAN)).map(drop),
        world.add_body(BodyDef::dynamic(Shape::circle([0.2, 0.2], 0.1), -1.0)).map(drop),
        world
            .add_body(BodyDef::fixed(Shape::polygon([
                [0.0, 0.0],
                [1.0, 1.0],
                [1.0, 0.0],
                [0.0, 2.0],
            ])))
            .map(drop),
        world.apply_body_impulse(body, nan, [0.0, 0.0]),
        world.place_body(body, [0.1, 0.1], f32::NAN),
    ];
    for (number, outcome) in outcomes.into_iter().enumerate() {
        assert!(
            matches!(outcome, Err(Error::InvalidArgument { .. })),
            "call {number} gave {outcome:?}"
        );
    }
    assert!(world.snapshot() == before);
}

#[test]
fn a_wave_that_throws_light_bodies_gets_into_none() {
    let mut world = Bench::Cpu.tank(0.02, [3.0, 3.0]);
    world.fill(&Shape::rect([0.0, 0.0], [0.8, 1.6]), WATER).unwrap();
    let shapes = [[1.2, 0.35], [1.7, 0.25], [2.2, 0.5]].map(|at| Shape::circle(at, 0.08));
    let bodies = shapes.into_iter().zip([30.0, 100.0, 300.0]).map(|(shape, density)| {
        world.add_body(BodyDef::dynamic(shape, density).gravity_scale(0.0)).unwrap()
    });
    let bodies: Vec<_> = bodies.collect();
    let depths = record(&mut world, 2.0, 120, |world| {
        let centres = bodies.iter().map(|&id| world.body(id).unwrap().position());
        most(centres.flat_map(|centre| {
            let to_walls = centre.min(3.0 - centre).min_element();
            let to_particles = world.positions().iter().map(move |at| at.distance(centre));
            to_particles.chain([to_walls]).map(|distance| (0.08 - distance) / 0.02)
        }))
    });
    expect("the deepest overlap, in spacings", most(depths), -1.0..1.0);
}
