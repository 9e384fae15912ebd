//! Force fields, wind and explosions.

use crate::support::*;
use std::f32::consts::{PI, TAU};
use vorofluid::{BodyDef, Falloff, Field, Material, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(
    an_ocean_lies_evenly_round_a_planet,
    a_crate_rises_from_a_planets_floor_and_floats,
    orbits_keep_keplers_period,
    each_field_gives_its_acceleration_within_its_area,
    wind_drags_on_what_is_exposed,
    a_blast_throws_what_it_can_see,
);

fn weightless(bench: Bench, spacing: f32) -> World {
    bench.world(WorldDef::new(spacing).gravity([0.0, 0.0]))
}

/// A planet of radius 0.5 m, away from the origin.
const CENTRE: Vec2 = Vec2::new(3.0, -2.0);

fn planet(bench: Bench, spacing: f32) -> World {
    let mut world = weightless(bench, spacing);
    world.add_field(Field::radial(CENTRE, -G)).unwrap();
    world.add_body(BodyDef::fixed(Shape::circle(CENTRE, 0.5))).unwrap();
    world
}

fn run_until_asleep(world: &mut World, most: f64) -> f32 {
    while !world.is_at_rest() && world.time() < most {
        run(world, 0.25);
    }
    if world.is_at_rest() { world.time() as f32 } else { f32::INFINITY }
}

fn an_ocean_lies_evenly_round_a_planet(bench: Bench) {
    let spacing = bench.size(0.025, 0.04);
    let mut world = planet(bench, spacing);
    // It starts to one side. With no shore to break on, plain water's tide would run for minutes.
    let mut sea = Material::liquid("sea");
    sea.viscosity = 0.01;
    let sea = world.add_material(sea).unwrap();
    world.fill(&Shape::circle(CENTRE + Vec2::new(0.15, 0.1), 0.8), sea).unwrap();
    let area = world.len() as f32 * spacing * spacing;
    let depth = (area / PI + 0.25).sqrt() - 0.5;
    expect("seconds until it sleeps", run_until_asleep(&mut world, 60.0), ..60.0);

    for sector in 0..8 {
        let offsets = world.positions().iter().map(|&at| at - CENTRE);
        let own = offsets.filter(|at| ((at.to_angle() + PI) / TAU * 8.0) as u32 % 8 == sector);
        // An even ring's mean square radius is halfway between those of its edges.
        let outer = (2.0 * mean(own.map(Vec2::length_squared)) - 0.25).sqrt();
        expect("a sector's depth over theory", (outer - 0.5) / depth, 0.95..1.05);
    }
    let heights = world.positions().iter().map(|at| at.distance(CENTRE));
    let points: Vec<_> = heights.zip(world.pressures()).map(|(r, &p)| Vec2::new(r, p)).collect();
    expect("pressure gradient over ρg", -slope(&points) / (1000.0 * G), 0.95..1.07);

    let (id, field) = world.fields().map(|(id, field)| (id, field.clone())).next().unwrap();
    world.set_field(id, field.clone()).unwrap();
    assert!(world.is_at_rest());
    world.set_field(id, field.with_centre(CENTRE + 0.2 * Vec2::X)).unwrap();
    run(&mut world, 0.5);
    expect("metres that it follows the centre", centre(world.positions()).x - CENTRE.x, 0.05..);
}

fn a_crate_rises_from_a_planets_floor_and_floats(bench: Bench) {
    let spacing = bench.size(0.025, 0.04);
    let mut world = planet(bench, spacing);
    // On the planet's side, where no uniform gravity could stand in for the field.
    let shape = Shape::rect(CENTRE + Vec2::new(-0.66, -0.16), CENTRE + Vec2::new(-0.5, 0.16));
    let float = world.add_body(BodyDef::dynamic(shape, 500.0)).unwrap();
    world.fill(&Shape::circle(CENTRE, 0.9), WATER).unwrap();
    run(&mut world, 3.0);
    let height = |world: &World| world.body(float).unwrap().position().distance(CENTRE);
    let height = mean(record(&mut world, 2.0, 120, height));
    let level = ((world.len() as f32 * spacing * spacing + 0.5 * 0.16 * 0.32) / PI + 0.25).sqrt();
    expect("its middle above the sea, in spacings", (height - level) / spacing, -0.8..0.5);
}

fn orbits_keep_keplers_period(bench: Bench) {
    let mut world = weightless(bench, 0.02);
    let sun = Field::radial([0.0, 0.0], -40.0).with_falloff(Falloff::InverseSquare(0.5));
    world.add_field(sun).unwrap();
    // G·M is 10, and both start at the far end of an ellipse.
    let (far, speed) = (2.0f32, 1.8f32);
    let drop = world.spawn([far, 0.0], Matter::new(WATER).velocity([0.0, speed])).unwrap();
    let moon = BodyDef::dynamic(Shape::circle([-far, 0.0], 0.04), 3000.0).velocity([0.0, -speed]);
    let moon = world.add_body(moon).unwrap();
    let axis = 1.0 / (2.0 / far - speed * speed / 10.0);
    run(&mut world, 2.0 * TAU * (axis.powi(3) / 10.0).sqrt());
    let (drop, moon) =
        (world.particle(drop).unwrap().position, world.body(moon).unwrap().position());
    // As a share of the way that they would have gone in that time at this speed.
    let way = speed * world.time() as f32;
    expect("the drop's miss after two orbits", drop.distance(Vec2::X * far) / way, ..0.01);
    expect("the moon's", moon.distance(Vec2::NEG_X * far) / way, ..0.01);
}

fn each_field_gives_its_acceleration_within_its_area(bench: Bench) {
    let hook =
        Shape::polygon([[0.0, 0.0], [4.0, 0.0], [4.0, 1.5], [1.5, 1.5], [1.5, 4.0], [0.0, 4.0]]);
    let (inside, outside) = ([Vec2::new(3.0, 1.0), Vec2::new(1.0, 3.0)], Vec2::new(3.0, 3.0));
    type Theory = fn(Vec2) -> Vec2;
    let cases: [(Field, Theory); 4] = [
        (Field::uniform([1.0, -2.0]).within(hook.clone()), |_| Vec2::new(1.0, -2.0)),
        (Field::vortex([0.0, 0.0], 6.0).with_falloff(Falloff::Inverse(1.0)).within(hook), |at| {
            6.0 * at.perp() / at.length_squared()
        }),
        (Field::radial([0.0, 0.0], 9.0).with_falloff(Falloff::Linear(4.0)), |at| {
            9.0 * at.normalize() * (1.0 - at.length() / 4.0)
        }),
        (Field::radial([1.0, 0.0], -2.0).within(Shape::circle([0.5, 0.5], 3.0)), |at| {
            -2.0 * (at - Vec2::X).normalize()
        }),
    ];
    for (field, theory) in cases {
        let mut world = weightless(bench, 0.02);
        world.add_field(field).unwrap();
        let drops = [inside[0], outside].map(|at| world.spawn(at, WATER).unwrap());
        let ball = world.add_body(BodyDef::dynamic(Shape::circle(inside[1], 0.05), 300.0)).unwrap();
        run(&mut world, 0.05);
        let found =
            [world.particle(drops[0]).unwrap().velocity, world.body(ball).unwrap().velocity()];
        for (at, velocity) in inside.into_iter().zip(found) {
            let error = (velocity / 0.05).distance(theory(at)) / theory(at).length();
            expect("error in the acceleration", error, ..0.01);
            assert!(world.gravity_at(at).unwrap().distance(theory(at)) < 1e-4);
        }
        assert_eq!(world.particle(drops[1]).unwrap().velocity, Vec2::ZERO);
    }

    // A rod with one half in a field takes half the force, a quarter of its length from its middle.
    let mut world = weightless(bench, 0.02);
    world
        .add_field(Field::uniform([0.0, 2.0]).within(Shape::rect([0.0, -1.0], [1.0, 1.0])))
        .unwrap();
    let rod =
        world.add_body(BodyDef::dynamic(Shape::rect([-0.5, 0.0], [0.5, 0.02]), 500.0)).unwrap();
    run(&mut world, 0.1);
    expect("a rod's speed over theory", world.body(rod).unwrap().velocity().y / 0.1, 0.98..1.02);
    expect("its spin over theory", world.body(rod).unwrap().spin() / 0.3, 0.98..1.02);
}

fn wind_drags_on_what_is_exposed(bench: Bench) {
    let (spacing, wind) = (0.01, 20.0);
    let mut world = weightless(bench, spacing);
    world.add_field(Field::wind([wind, 0.0])).unwrap();
    let drop = world.spawn([0.0, 0.0], WATER).unwrap();
    let sail = BodyDef::dynamic(Shape::rect([0.0, 1.0], [0.1, 1.4]), 100.0);
    let sail = world.add_body(sail).unwrap();
    let jelly = world.add_material(Material::solid("jelly")).unwrap();
    let blob = world.fill(&Shape::circle([0.0, -1.0], 0.1), jelly).unwrap();
    run(&mut world, 0.3);
    // m·v′ = ½ρ·width·(wind − v)².
    let theory = |width: f32, mass: f32| wind - wind / (1.0 + 0.6 * width / mass * wind * 0.3);
    let speed = |id| world.particle(id).unwrap().velocity.x;
    let of_drop = theory(2.0 * spacing / PI.sqrt(), 1000.0 * spacing * spacing);
    expect("a drop's speed over theory", speed(drop) / of_drop, 0.98..1.02);
    expect("a crate's", world.body(sail).unwrap().velocity().x / theory(0.4, 4.0), 0.98..1.02);
    let of_blob = mean(world.group(blob).unwrap().into_iter().map(speed));
    expect("a blob's", of_blob / theory(0.2, 1000.0 * PI * 0.01), 0.6..1.4);
}

fn a_blast_throws_what_it_can_see(bench: Bench) {
    let mut world = weightless(bench, 0.02);
    let mut lead = Material::liquid("lead");
    lead.density = 9000.0;
    let lead = world.add_material(lead).unwrap();
    world.add_body(BodyDef::fixed(Shape::circle([-0.3, 0.0], 0.1))).unwrap();
    let places =
        [([0.5, 0.0], WATER), ([0.0, 0.5], lead), ([-0.5, 0.0], WATER), ([2.1, 0.0], WATER)];
    let drops = places.map(|(at, material)| world.spawn(at, material).unwrap());
    let ball = world.add_body(BodyDef::dynamic(Shape::circle([0.0, -1.0], 0.05), 600.0)).unwrap();
    world.explode([0.0, 0.0], 2.0, 4.0).unwrap();
    let expected = [[3.0, 0.0], [0.0, 0.6], [0.0, 0.0], [0.0, 0.0]];
    for (id, velocity) in drops.into_iter().zip(expected) {
        assert!(world.particle(id).unwrap().velocity.distance(velocity.into()) < 1e-3);
    }
    expect("a ball's speed over theory", world.body(ball).unwrap().velocity().y / -2.5, 0.99..1.01);

    // Under a pool that sleeps, it throws water up, and the pool gains no more energy than it gave.
    let mut world = bench.pool(0.04, [2.0, 3.0], 0.6);
    run_until_asleep(&mut world, 5.0);
    world.explode([1.0, 0.3], 0.5, 15.0).unwrap();
    let given = energy(&world);
    let later = record(&mut world, 0.5, 30, energy);
    assert_inside_walls(&world);
    expect("the plume's height", most(world.positions().iter().map(|at| at.y)), 1.5..);
    expect("most energy over that given", most(later) / given, ..1.01);
}

#[test]
fn plain_water_sleeps_round_a_planet() {
    let mut world = planet(Bench::Cpu, 0.025);
    world.fill(&Shape::circle(CENTRE, 0.8), WATER).unwrap();
    expect("seconds until it sleeps", run_until_asleep(&mut world, 30.0), ..30.0);
}

#[test]
fn a_field_stands_in_for_gravity() {
    // A stone on the floor has its buoyancy only from the pressure in the gap under it.
    let [plain, turned] = [-G, G].map(|gravity| {
        let def = WorldDef::new(0.04).walls([0.0, 0.0], [1.0, 1.5]).gravity([0.0, gravity]);
        let mut world = Bench::Cpu.world(def);
        if gravity > 0.0 {
            let area = Shape::rect([-1.0, -1.0], [2.0, 2.0]);
            world.add_field(Field::uniform([0.0, -2.0 * G]).within(area)).unwrap();
        }
        let stone = BodyDef::dynamic(Shape::rect([0.3, 0.0], [0.7, 0.16]), 2000.0);
        let stone = world.add_body(stone).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [1.0, 1.0]), WATER).unwrap();
        assert!(run_until_asleep(&mut world, 20.0).is_finite());
        let lift = world.body(stone).unwrap().liquid_force().y;
        expect("lift over Archimedes'", lift / (1000.0 * G * 0.4 * 0.16), 0.9..1.1);
        [depth_of(world.positions()), world.islands()[0].bulk_modulus]
    });
    for (what, at) in [("depth", 0), ("stiffness", 1)] {
        expect(&format!("{what} over that under gravity"), turned[at] / plain[at], 0.99..1.01);
    }
}

#[test]
fn a_field_far_below_the_level_throws_a_body_back() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.02));
    world.add_body(BodyDef::fixed(Shape::rect([5.0, 0.0], [6.0, 1.0]))).unwrap();
    let pit = Shape::rect([-1.0, -60.0], [1.0, -30.0]);
    world.add_field(Field::uniform([0.0, 5.0 * G]).within(pit)).unwrap();
    let ball = world.add_body(BodyDef::dynamic(Shape::circle([0.0, 0.0], 0.1), 500.0)).unwrap();
    run(&mut world, 2.5 * (60.0 / G).sqrt());
    expect("its height after one bounce", world.body(ball).unwrap().position().y, -0.2..0.2);
}
