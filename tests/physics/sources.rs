//! Emitters that meet resistance: under water, and in a tank that fills.

use crate::support::*;
use vorofluid::{BodyDef, Emitter, Material, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(an_emitter_under_water_pours_width_times_speed);

/// What an emitter adds in `seconds`, as a share of its width times its speed.
fn delivery(world: &mut World, emitter: &Emitter, seconds: f32) -> f32 {
    let before = world.len();
    run(world, seconds);
    let area = (world.len() - before) as f32 * world.spacing().powi(2);
    area / (emitter.width * emitter.velocity().length() * seconds)
}

/// As a share of the depth that its particles should have.
fn fullness(world: &World) -> f32 {
    let (low, high) = world.walls().unwrap();
    depth_of(world.positions()) * (high.x - low.x) / (world.len() as f32 * world.spacing().powi(2))
}

fn an_emitter_under_water_pours_width_times_speed(bench: Bench) {
    let mut world = bench.pool(0.02, [0.6, 1.5], 0.35);
    let emitter = Emitter::new([0.1, 0.06], 0.08, Matter::new(WATER).velocity([1.0, 0.0]));
    let id = world.add_emitter(emitter).unwrap();
    for _ in 0..bench.size(6, 1) {
        expect("a second's delivery", delivery(&mut world, &emitter, 1.0), 0.9..1.1);
    }
    world.remove_emitter(id).unwrap();
    run(&mut world, bench.size(2.0, 0.5));
    expect("the depth over the right one", fullness(&world), 0.98..1.02);
}

#[test]
fn a_pump_works_in_any_direction_at_any_speed_and_depth() {
    let nozzles = [
        ([0.6, 0.01], 0.12, [0.0, 2.0]),
        ([0.6, 0.5], 0.06, [0.0, -0.3]),
        ([0.0, 0.3], 0.2, [0.5, 0.0]),
        ([0.3, 0.2], 0.1, [3.0, 2.0]),
    ];
    for ((position, width, velocity), preset) in nozzles.into_iter().zip(PRESETS.iter().cycle()) {
        let mut world = Bench::Cpu.world(preset(0.03).walls([0.0, 0.0], [1.2, 4.0]));
        world.fill(&Shape::rect([0.0, 0.0], [1.2, 0.9]), WATER).unwrap();
        world.step(1.0).unwrap();
        let emitter = Emitter::new(position, width, Matter::new(WATER).velocity(velocity));
        world.add_emitter(emitter).unwrap();
        expect("delivery", delivery(&mut world, &emitter, 2.0), 0.9..1.1);
    }
}

#[test]
fn an_emitter_stalls_in_a_full_box_until_there_is_room() {
    let mut syrup = Material::liquid("syrup");
    syrup.viscosity = 0.05;
    let thin = Material::liquid("thin");
    let cases = [(&thin, 0), (&thin, 1), (&syrup, 0), (&Material::granular("sand"), 0)];
    for (material, preset) in cases {
        // Room for 900 particles.
        let mut world = Bench::Cpu.world(PRESETS[preset](0.02).walls([0.0, 0.0], [0.6, 0.6]));
        let matter =
            Matter::new(world.add_material(material.clone()).unwrap()).velocity([0.0, -1.0]);
        world.add_emitter(Emitter::new([0.3, 0.5], 0.08, matter)).unwrap();
        world.step(10.0).unwrap();
        let full = world.len();
        world.step(2.0).unwrap();
        expect("what is added to it later", (world.len() - full) as f32, 0.0..=10.0);
        let most = 1.0 / (1.0 - world.compression());
        expect("the share of the box that is filled", world.len() as f32 / 900.0, 0.9..=most);
        assert_eq!(world.warnings(), []);
        world.remove_particles_in(&Shape::rect([0.0, 0.0], [0.6, 0.3])).unwrap();
        let left = world.len();
        world.step(2.0).unwrap();
        assert!(world.len() > left + 50, "{left} and then {}", world.len());
    }
}

#[test]
fn a_full_tank_stops_only_its_own_emitter() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.03).walls([0.0, 0.0], [20.0, 3.0]));
    world.add_body(BodyDef::fixed(Shape::polyline([[1.0, 0.0], [1.0, 1.0], [0.0, 1.0]]))).unwrap();
    let falling = |speed: f32| Matter::new(WATER).velocity([0.0, -speed]);
    world.add_emitter(Emitter::new([0.5, 0.8], 0.15, falling(3.0))).unwrap();
    world.add_emitter(Emitter::new([18.0, 1.0], 0.12, falling(1.0))).unwrap();
    world.add_drain(Shape::rect([17.0, 0.0], [19.0, 0.2])).unwrap();
    run(&mut world, 10.0);
    let far = world.positions().iter().filter(|at| at.x > 10.0).count() as f32;
    // It pours 133 particles a second, and each falls for 0.315 s.
    expect("particles under the far tap", far, 38.0..48.0);
    expect("the tank's fill", (world.len() as f32 - far) * 0.03 * 0.03, 0.97..1.0 / 0.98);
}

#[test]
fn a_free_jet_is_even_and_follows_its_parabola_in_few_batches() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.01));
    let emitter = Emitter::new([0.0, 0.0], 0.04, Matter::new(WATER).velocity([6.0, 0.0]));
    world.add_emitter(emitter).unwrap();
    expect("delivery", delivery(&mut world, &emitter, 0.25), 0.98..1.02);
    let off = |at: &Vec2| (at.y + 0.5 * G * (at.x / 6.0).powi(2)).abs();
    expect("the farthest from the parabola", most(world.positions().iter().map(off)), 0.0..0.03);
    for start in (0..14).map(|stretch| 0.1 * stretch as f32) {
        let within = world.positions().iter().filter(|at| (start..start + 0.1).contains(&at.x));
        expect("particles in ten spacings of it", within.count() as f32, 35.0..=45.0);
    }
    // It has advanced 150 spacings.
    expect("batches", world.stats().graph_updates as f32, 15.0..75.0);
}

#[test]
fn a_fast_jet_loses_nothing_to_what_is_close_ahead() {
    let wall = Shape::polyline([[0.08, -9.0], [0.08, 9.0]]);
    let paddle = BodyDef::kinematic(Shape::circle([0.1, -0.5], 0.04)).velocity([0.0, 4.0]);
    for (case, body) in [Some(BodyDef::fixed(wall)), Some(paddle), None].into_iter().enumerate() {
        let mut world = Bench::Cpu.world(WorldDef::new(0.01));
        match body {
            Some(body) => drop(world.add_body(body).unwrap()),
            None => {
                let crossing = Matter::new(WATER).velocity([0.0, -6.0]);
                world.add_emitter(Emitter::new([0.1, 0.1], 0.04, crossing)).unwrap();
            }
        }
        let emitter = Emitter::new([0.0, 0.0], 0.04, Matter::new(WATER).velocity([6.0, 0.0]));
        world.add_emitter(emitter).unwrap();
        let jets = world.emitters().count() as f32;
        expect("delivery", delivery(&mut world, &emitter, 0.25) / jets, 0.95..1.02);
        assert!(case > 0 || world.positions().iter().all(|at| at.x < 0.08));
    }
}
