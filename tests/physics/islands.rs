//! Each body of water has its own stiffness, substep and sleep. Cost is counted in substeps of
//! particles; the `level` benchmark times it.

use crate::support::*;
use vorofluid::{Backend, BodyDef, Emitter, JointDef, Matter, Shape, Vec2, World, WorldDef};

on_each_backend!(
    a_sleeping_pool_sleeps_on_as_a_bullet_flies_past,
    blobs_merge_with_their_momentum,
    a_carried_cup_costs_what_a_still_one_does,
    a_level_resumes_to_the_bit,
);

/// The work that `seconds` take.
fn cost(world: &mut World, seconds: f32) -> f32 {
    let before = world.stats().particle_substeps;
    run(world, seconds);
    (world.stats().particle_substeps - before) as f32
}

fn add_wall(world: &mut World, low: [f32; 2], high: [f32; 2]) {
    world.add_body(BodyDef::fixed(Shape::rect(low, high))).unwrap();
}

fn fill(world: &mut World, low: [f32; 2], high: [f32; 2]) {
    world.fill(&Shape::rect(low, high), WATER).unwrap();
}

fn asleep(world: &World) -> usize {
    world.islands().iter().filter(|island| island.is_asleep).map(|island| island.particles).sum()
}

fn a_sleeping_pool_sleeps_on_as_a_bullet_flies_past(bench: Bench) {
    for preset in PRESETS {
        let mut world = Bench::Cpu.world(preset(0.03).walls([0.0, 0.0], [200.0, 3.0]));
        add_wall(&mut world, [3.0, 0.0], [3.2, 3.0]);
        fill(&mut world, [0.0, 0.0], [3.0, 0.6]);
        world.step(25.0).unwrap();
        assert!(world.is_at_rest());
        world.set_backend(bench.backend()).unwrap();
        let before = world.positions().to_vec();
        let bullet = BodyDef::dynamic(Shape::circle([50.0, 2.5], 0.02), 8000.0);
        let bullet = world.add_body(bullet.velocity([300.0, 0.0])).unwrap();
        assert_eq!(cost(&mut world, 0.125) + cost(&mut world, 0.125), 0.0);
        assert_eq!(world.positions(), before);
        expect("the bullet's way", world.body(bullet).unwrap().position().x - 50.0, 74.9..75.1);
    }
}

#[test]
fn a_bullet_wakes_the_pool_that_it_hits() {
    let mut world = Bench::Cpu.pool(0.03, [1.0, 30.0], 0.6);
    world.step(15.0).unwrap();
    assert!(world.is_at_rest());
    let bullet = BodyDef::dynamic(Shape::circle([0.5, 25.0], 0.06), 500.0).velocity([0.0, -30.0]);
    let bullet = world.add_body(bullet).unwrap();
    let heights = record(&mut world, 1.5, 6, |world| world.body(bullet).unwrap().position().y);
    expect("its least height", -most(heights.iter().map(|height| -height)), 0.1..);
    expect("the splash", rms_speed(&world), 0.2..);
}

#[test]
fn nothing_far_away_changes_a_pool() {
    let tap: fn(&mut World) = |world| {
        let matter = Matter::new(WATER).velocity([0.0, -1.0]);
        world.add_emitter(Emitter::new([95.0, 0.6], 0.15, matter)).unwrap();
        world.add_drain(Shape::rect([93.0, 0.0], [97.0, 0.3])).unwrap();
    };
    let well: fn(&mut World) = |world| {
        add_wall(world, [99.5, 0.0], [99.7, 30.0]);
        fill(world, [99.7, 0.0], [100.0, 15.0]);
    };
    let tower: fn(&mut World) = |world| {
        for level in 0..20 {
            let crate_ = Shape::rect([50.0, level as f32], [52.0, level as f32 + 1.0]);
            world.add_body(BodyDef::dynamic(crate_, 500.0)).unwrap();
        }
    };
    let level = |has_pool: bool, add: fn(&mut World)| {
        let mut world = Bench::Cpu.tank(0.05, [100.0, 30.0]);
        add_wall(&mut world, [4.0, 0.0], [4.2, 30.0]);
        if has_pool {
            fill(&mut world, [0.0, 0.0], [4.0, 0.6]);
        }
        add(&mut world);
        world
    };
    let pool = cost(&mut level(true, |_| ()), 1.0);
    for (name, add) in [("a tap", tap), ("a well", well), ("a tower", tower)] {
        let added = cost(&mut level(true, add), 1.0) - cost(&mut level(false, add), 1.0);
        expect(&format!("the pool's cost beside {name}"), added / pool, 0.9..1.1);
    }
    let mut world = level(true, tap);
    run(&mut world, 40.0);
    assert_eq!(asleep(&world), world.positions().iter().filter(|at| at.x < 4.0).count());
}

#[test]
fn each_of_a_row_of_ponds_is_an_island_and_sleeps_at_any_step() {
    for steps in [40, 600] {
        let mut world = Bench::Cpu.tank(0.05, [12.0, 2.0]);
        (1..6)
            .map(|at| 2.0 * at as f32)
            .for_each(|x| add_wall(&mut world, [x, 0.0], [x + 0.1, 1.0]));
        fill(&mut world, [0.0, 0.0], [12.0, 0.4]);
        record(&mut world, 10.0, steps, |world| assert_eq!(world.islands().len(), 6));
        assert!(world.is_at_rest());
    }
}

#[test]
fn a_wide_shallow_pool_sleeps() {
    let mut world = Bench::Cpu.pool(0.05, [12.0, 2.0], 1.0);
    run(&mut world, 28.0);
    assert!(world.is_at_rest());
}

#[test]
fn a_basin_costs_the_same_at_any_height() {
    let [low, high] = [0.0, -100.0].map(|bottom| {
        let mut world = Bench::Cpu.world(WorldDef::new(0.03).walls([0.0, bottom], [3.0, 2.0]));
        world.add_body(BodyDef::fixed(Shape::polyline([[0.0, 0.0], [3.0, 0.0]]))).unwrap();
        fill(&mut world, [0.0, 0.0], [1.4, 1.0]);
        run(&mut world, 1.0);
        world.stats().substeps as f32
    });
    expect("substeps when it is high", high, 0.9 * low..1.1 * low);
}

fn a_carried_cup_costs_what_a_still_one_does(bench: Bench) {
    let [still, carried] = [0.0, 30.0].map(|speed| {
        let mut world = bench.world(WorldDef::new(0.02));
        let cup = Shape::polyline([[0.0, 1.0], [0.0, 0.0], [0.6, 0.0], [0.6, 1.0]]);
        let cup = world.add_body(BodyDef::kinematic(cup).velocity([speed, 0.0])).unwrap();
        let water = Matter::new(WATER).velocity([speed, 0.0]);
        world.fill(&Shape::rect([0.0, 0.0], [0.6, 0.5]), water).unwrap();
        // Any longer, and the still one would sleep.
        run(&mut world, bench.size(1.0, 0.5));
        let middle = world.body(cup).unwrap().position().x;
        expect(
            "the farthest from its middle",
            most(world.positions().iter().map(|at| (at.x - middle).abs())),
            ..0.3,
        );
        expect("the depth", depth_of(world.positions()), 0.49..0.51);
        world.stats()
    });
    expect(
        "substeps when it is carried",
        carried.substeps as f32 / still.substeps as f32,
        0.9..1.1,
    );
    expect("and graph updates", carried.graph_updates as f32 / still.graph_updates as f32, ..1.2);
}

#[test]
fn spray_in_flight_costs_next_to_nothing() {
    let [pool, spray] = [0.02, 0.1].map(|pitch| {
        let mut world = Bench::Cpu.world(WorldDef::new(0.02).walls([0.0, 0.0], [100.0, 100.0]));
        let is_spray = pitch > 0.02;
        let (corner, velocity) =
            if is_spray { (20.0, Vec2::new(20.0, 10.0)) } else { (0.01, Vec2::ZERO) };
        for at in 0..2500 {
            let place = corner + pitch * Vec2::new((at % 50) as f32, (at / 50) as f32);
            world.spawn(place, Matter::new(WATER).velocity(velocity)).unwrap();
        }
        run(&mut world, 0.05);
        cost(&mut world, 1.0)
    });
    expect("its cost over that of as much water in a heap", spray / pool, ..0.25);
}

fn blobs_merge_with_their_momentum(bench: Bench) {
    for frames in [1, 30] {
        let mut world = bench.world(WorldDef::new(0.02).gravity([0.0, 0.0]));
        for (x, radius, speed) in [(0.0, 0.2, 2.0), (1.2, 0.12, -1.0)] {
            let matter = Matter::new(WATER).velocity([speed, 0.0]);
            world.fill(&Shape::circle([x, 0.1 * x], radius), matter).unwrap();
        }
        let (momentum, before) = (centre(world.velocities()), energy(&world));
        world.step(0.01).unwrap();
        assert_eq!(world.islands().len(), 2);
        record(&mut world, 0.5, frames, |_| ());
        expect("the change of momentum", centre(world.velocities()).distance(momentum), ..1e-3);
        expect("the energy that is left", energy(&world) / before, 0.5..0.98);
    }
}

#[test]
fn waters_split_when_they_part_and_then_sleep_apart() {
    let mut world = Bench::Cpu.pool(0.04, [4.0, 2.0], 0.4);
    run(&mut world, 0.1);
    assert_eq!(world.islands().len(), 1);
    world.add_body(BodyDef::fixed(Shape::polyline([[1.5, 0.0], [1.5, 2.0]]))).unwrap();
    let paddle = BodyDef::kinematic(Shape::rect([2.9, 0.25], [3.1, 0.3])).spin(2.0);
    world.add_body(paddle).unwrap();
    run(&mut world, 20.0);
    let (islands, numbers) = (world.islands(), world.particle_islands());
    for (position, number) in world.positions().iter().zip(numbers) {
        assert_eq!(islands[number].is_asleep, position.x < 1.5);
    }
}

#[test]
fn a_joint_ties_islands_together_and_wakes_what_hangs_from_it() {
    let mut world = Bench::Cpu.tank(0.05, [12.0, 6.0]);
    add_wall(&mut world, [1.0, 0.0], [11.0, 1.0]);
    fill(&mut world, [0.0, 0.0], [12.0, 0.6]);
    let beam = world.add_body(BodyDef::fixed(Shape::rect([0.0, 5.0], [1.0, 5.2]))).unwrap();
    let [weight, raft] = [(0.5, 2.0), (11.5, 0.55)].map(|(x, y)| {
        let shape = Shape::rect([x - 0.2, y], [x + 0.2, y + 0.1]);
        world.add_body(BodyDef::dynamic(shape, 500.0)).unwrap()
    });
    world.add_joint(JointDef::rope(weight, beam, [0.5, 2.05], [0.5, 5.0])).unwrap();
    world.add_joint(JointDef::rope(weight, raft, [0.5, 2.05], [11.5, 0.6]).length(12.0)).unwrap();
    run(&mut world, 15.0);
    assert!(world.is_at_rest());

    world.remove_body(beam).unwrap();
    run(&mut world, 0.1);
    assert_eq!(asleep(&world), world.positions().iter().filter(|at| at.x < 1.0).count());
    run(&mut world, 5.0);
    expect("the weight's height", world.body(weight).unwrap().position().y, 0.55..0.7);
}

#[test]
fn waters_on_two_sides_of_a_grate_are_one_island() {
    let mut world = Bench::Cpu.tank(0.04, [2.0, 1.0]);
    let grate = BodyDef::fixed(Shape::polyline([[1.0, 0.0], [1.0, 1.0]]));
    let grate = world.add_body(grate).unwrap();
    fill(&mut world, [0.0, 0.0], [1.0, 0.6]);
    fill(&mut world, [1.0, 0.0], [2.0, 0.2]);
    run(&mut world, 0.5);
    assert_eq!(world.islands().len(), 2);
    world.set_body_layers(grate, 0, &[0]).unwrap();
    let shares = record(&mut world, 5.0, 300, |world| {
        mean(world.positions().iter().map(|at| f32::from(at.x < 1.0)))
    });
    assert_eq!(world.islands().len(), 1);
    expect("the share on the left", mean(shares), 0.45..0.55);
}

/// Water falls from a shelf into a pool with a crate, beside a pond that a tap fills.
fn level(backend: Backend) -> World {
    let mut world = World::new(WorldDef::new(0.04).walls([0.0, 0.0], [6.0, 4.0]), backend).unwrap();
    add_wall(&mut world, [2.0, 0.0], [2.1, 1.0]);
    add_wall(&mut world, [4.0, 0.0], [4.1, 1.0]);
    add_wall(&mut world, [0.0, 1.5], [0.8, 1.6]);
    world.add_body(BodyDef::dynamic(Shape::rect([1.3, 0.4], [1.6, 0.6]), 500.0)).unwrap();
    fill(&mut world, [0.0, 0.0], [6.0, 0.4]);
    fill(&mut world, [0.0, 1.6], [0.7, 2.2]);
    let tap = Emitter::new([5.0, 0.15], 0.12, Matter::new(WATER).velocity([1.0, 0.5]));
    world.add_emitter(tap).unwrap();
    world
}

fn a_level_resumes_to_the_bit(bench: Bench) {
    let (mut world, mut twin) = (level(bench.backend()), level(bench.backend()));
    let mut most_islands = 0;
    for _ in 0..bench.size(40, 8) {
        let backend = if bench == Bench::Cpu { Backend::cpu().threads(3) } else { bench.backend() };
        twin = World::from_snapshot(&twin.snapshot(), backend).unwrap();
        run(&mut world, 0.1);
        run(&mut twin, 0.1);
        assert!(world.positions() == twin.positions(), "at {} s", world.time());
        most_islands = most_islands.max(world.islands().len());
    }
    assert!(most_islands >= 3);
    assert_inside_walls(&world);
}
