//! Liquid keeps its area under loads that its heights and speeds do not show.

use crate::support::*;
use vorofluid::{BodyDef, Matter, Shape, Track, Vec2, Warning, World};

on_each_backend!(a_column_bears_gravity_that_comes_as_a_force);

/// Checks that `depth` is within the world's compression of the `right` one.
#[track_caller]
fn expect_depth(world: &World, depth: f32, right: f32) {
    let slack = world.compression() * right;
    expect(&format!("the depth, of {right:.3} m"), depth, right - slack..right + slack);
}

fn area_of(count: usize, world: &World) -> f32 {
    count as f32 * world.spacing().powi(2)
}

fn a_column_bears_gravity_that_comes_as_a_force(bench: Bench) {
    for preset in &PRESETS[..bench.size(2, 1)] {
        let mut world = bench.world(preset(0.04).walls([0.0, 0.0], [1.0, 2.0]).gravity([0.0, 0.0]));
        world.fill(&Shape::rect([0.0, 0.0], [1.0, 1.0]), WATER).unwrap();
        for _ in 0..bench.size(1200, 90) {
            for id in world.ids().to_vec() {
                world.apply_force(id, [0.0, -G * 1.6]).unwrap();
            }
            world.step(1.0 / 60.0).unwrap();
        }
        expect_depth(&world, depth_of(world.positions()), area_of(world.len(), &world));
    }
}

#[test]
fn a_column_bears_gravity_that_comes_as_impulses() {
    for preset in PRESETS {
        let mut world =
            Bench::Cpu.world(preset(0.04).walls([0.0, 0.0], [1.0, 2.0]).gravity([0.0, 0.0]));
        world.fill(&Shape::rect([0.0, 0.0], [1.0, 1.0]), WATER).unwrap();
        for _ in 0..600 {
            for id in world.ids().to_vec() {
                world.apply_impulse(id, [0.0, -G * 1.6 / 60.0]).unwrap();
            }
            world.step(1.0 / 60.0).unwrap();
        }
        expect_depth(&world, depth_of(world.positions()), area_of(world.len(), &world));
    }
}

#[test]
fn water_bears_a_lid_that_is_pushed_down() {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.02).walls([0.0, 0.0], [0.6, 2.0]));
        let lid = BodyDef::dynamic(Shape::rect([0.001, 0.6], [0.599, 0.9]), 1000.0);
        let lid = world.add_body(lid).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.6]), WATER).unwrap();
        for _ in 0..600 {
            let (mass, centre) = world.body(lid).map(|lid| (lid.mass(), lid.position())).unwrap();
            world.apply_body_impulse(lid, [0.0, -30.0 * G * mass / 60.0], centre).unwrap();
            world.step(1.0 / 60.0).unwrap();
        }
        let underside = world.body(lid).unwrap().position().y - 0.15;
        expect_depth(&world, underside, area_of(world.len(), &world) / 0.6);
        assert!(world.positions().iter().all(|at| at.y < underside + 0.01), "it leaks");
    }
}

#[test]
fn water_bears_a_stack_of_heavy_lids_without_throwing_them_off() {
    let mut world = Bench::Cpu.pool(0.03, [1.2, 6.0], 0.5);
    let lids = [0.5, 1.3, 2.1, 2.9, 3.7].map(|y| {
        world.add_body(BodyDef::dynamic(Shape::rect([0.002, y], [1.198, y + 0.8]), 8000.0)).unwrap()
    });
    let undersides =
        record(&mut world, 6.0, 360, |world| world.body(lids[0]).unwrap().position().y - 0.4);
    expect("its highest bounce", most(undersides.iter().copied()), ..0.55);
    expect_depth(
        &world,
        mean(undersides[300..].iter().copied()),
        area_of(world.len(), &world) / 1.2,
    );
}

#[test]
fn water_bears_a_container_that_speeds_up() {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.02));
        let cup = Shape::polyline([[0.0, 1.0], [0.0, 0.0], [0.5, 0.0], [0.5, 1.0]]);
        let cup = world.add_body(BodyDef::kinematic(cup)).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [0.5, 0.5]), WATER).unwrap();
        for frame in 1..=240 {
            world.set_body_velocity(cup, [0.0, 10.0 * G * frame as f32 / 60.0], 0.0).unwrap();
            world.step(1.0 / 60.0).unwrap();
        }
        let floor = world.body(cup).unwrap().position() - Vec2::new(0.25, 0.5);
        let inside: Vec<Vec2> = world.positions().iter().map(|&at| at - floor).collect();
        assert!(inside.iter().all(|at| at.min_element() > 0.0 && at.x < 0.5), "it leaks");
        expect_depth(&world, depth_of(&inside), area_of(world.len(), &world) / 0.5);
    }
}

#[test]
fn spawned_water_gets_its_area() {
    for (preset, height) in PRESETS.into_iter().flat_map(|preset| [(preset, 1.2), (preset, 0.2)]) {
        let mut world = Bench::Cpu.world(preset(0.03).walls([0.0, 0.0], [2.0, 2.0]));
        world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.4]), WATER).unwrap();
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..320 {
            for _ in 0..3 {
                let jitter = 0.1 * Vec2::new(random.f32(), random.f32()) - 0.05;
                world.spawn(Vec2::new(1.0, height) + jitter, WATER).unwrap();
            }
            world.step(1.0 / 60.0).unwrap();
        }
        run(&mut world, 10.0);
        expect_depth(&world, depth_of(world.positions()), area_of(world.len(), &world) / 2.0);
    }
}

#[test]
fn a_well_beside_a_lake_is_as_deep_as_its_water() {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.04).walls([0.0, 0.0], [30.0, 6.0]));
        world.add_body(BodyDef::fixed(Shape::rect([0.24, 0.0], [0.44, 6.0]))).unwrap();
        world.fill(&Shape::rect([0.44, 0.0], [30.0, 0.24]), WATER).unwrap();
        for frame in (0..420).step_by(2) {
            for x in [0.06, 0.18] {
                let drop = Matter::new(WATER).velocity([0.0, -2.0]);
                world.spawn([x + 0.02 * (frame as f32).sin(), 4.0], drop).unwrap();
            }
            run(&mut world, 2.0 / 60.0);
        }
        run(&mut world, 8.0);
        expect_depth(&world, depth_of(world.positions().iter().filter(|at| at.x < 0.24)), 2.8);
    }
}

/// A press from x = `left` to `right`, which comes down `stroke` metres from y = 0.4 in a second.
fn add_press(world: &mut World, [left, right]: [f32; 2], stroke: f32) -> vorofluid::BodyId {
    let track = Track::new().to(1.0, [0.0, -stroke], 0.0);
    let press = BodyDef::kinematic(Shape::rect([left, 0.4], [right, 1.4])).track(track);
    world.add_body(press).unwrap()
}

#[test]
fn a_press_squeezes_all_the_water_out() {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.02).walls([0.0, 0.0], [1.4, 2.0]));
        add_press(&mut world, [0.2, 1.2], 0.4);
        world.fill(&Shape::rect([0.0, 0.0], [1.4, 0.2]), WATER).unwrap();
        run(&mut world, 3.0);
        let is_under = |at: &&Vec2| at.x > 0.2 && at.x < 1.2 && at.y < 1.0;
        expect("particles in it", world.positions().iter().filter(is_under).count() as f32, ..=0.0);
    }
}

#[test]
fn water_with_no_way_out_is_reported_and_comes_back() {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.02).walls([0.0, 0.0], [0.6, 2.0]));
        let press = add_press(&mut world, [-0.1, 0.7], 0.15);
        world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.4]), WATER).unwrap();
        run(&mut world, 2.0);
        assert!(
            matches!(world.warnings()[..], [Warning::Trapped { position, .. }] if position.y < 0.25)
        );
        assert!(world.positions().iter().all(|at| at.y < 0.25), "it leaks");

        world.remove_body(press).unwrap();
        run(&mut world, 8.0);
        assert_eq!(world.warnings(), []);
        expect_depth(&world, depth_of(world.positions()), area_of(world.len(), &world) / 0.6);
    }
}
