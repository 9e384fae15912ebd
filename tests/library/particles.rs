//! Making, changing and removing particles.

use crate::support::*;
use crate::worlds::*;
use vorofluid::{BodyDef, Error, Material, Matter, Shape, Vec2, WorldDef};

on_each_backend!(
    a_world_can_be_emptied_and_filled_again,
    a_force_lasts_one_step_and_an_impulse_is_at_once,
    edits_between_steps_reach_the_solver,
    gravity_and_density_can_change,
    a_crowd_spawned_against_a_thin_wall_stays_on_its_side,
);

#[test]
fn a_fill_has_its_area_of_particles_to_within_a_row() {
    let ell = [[0.0, 0.0], [0.9, 0.0], [0.9, 0.2], [0.3, 0.2], [0.3, 0.7], [0.0, 0.7]];
    let shapes = [
        Shape::rect([0.0, 0.0], [2.0, 1.0]),
        Shape::rect([-3.0, 7.0], [-2.97, 8.0]),
        Shape::circle([5.0, -2.0], 0.37),
        Shape::polygon(ell),
    ];
    for shape in shapes {
        let mut world = weightless(Bench::Cpu, 0.01);
        world.fill(&shape, WATER).unwrap();
        let (low, high) = shape.bounds();
        let rows = (world.len() as f32 - shape.area() / 1e-4).abs() / ((high.x - low.x) / 0.01);
        expect("rows too many or too few", rows, ..1.0);
        assert!(world.positions().iter().all(|&at| shape.distance(at) < 1e-5));
    }
}

#[test]
fn a_fill_leaves_out_what_is_outside_or_covered() {
    let mut world = Bench::Cpu.pool(0.01, [1.0, 1.0], 0.3);
    let rock = Shape::circle([0.5, 0.6], 0.2);
    world.add_body(BodyDef::fixed(rock.clone())).unwrap();
    world.fill(&Shape::rect([-5.0, -5.0], [5.0, 5.0]), WATER).unwrap();
    expect("particles over the room", world.len() as f32 * 1e-4 / (1.0 - rock.area()), 0.98..1.01);
    assert!(world.positions().iter().all(|&at| !rock.contains(at)));
    assert_inside_walls(&world);
}

#[test]
fn matter_sets_how_particles_start() {
    let mut world = weightless(Bench::Cpu, 0.1);
    let sand = world.add_material(Material::granular("sand")).unwrap();
    let (velocity, centre, red) = (Vec2::new(1.0, -2.0), Vec2::new(3.0, 4.0), [1.0, 0.0, 0.0, 1.0]);
    let matter = Matter::new(sand).velocity(velocity).spin(2.0).colour(red).lifetime(3.0);
    let group = world.fill(&Shape::circle(centre, 0.5), matter.user_data(9)).unwrap();
    assert!(world.len() > 70);
    for &id in world.ids() {
        let own = world.particle(id).unwrap();
        assert!(own.velocity.abs_diff_eq(velocity + 2.0 * (own.position - centre).perp(), 1e-5));
        assert_eq!((own.material, own.group, own.colour), (sand, Some(group), red));
        assert_eq!((own.lifetime, own.user_data, own.bonds), (3.0, 9, 0));
        assert!((own.mass - 16.0).abs() < 1e-5);
    }
    let lone = world.spawn([0.0, 0.0], WATER).unwrap();
    let lone = world.particle(lone).unwrap();
    assert_eq!((lone.group, lone.lifetime), (None, f32::INFINITY));
    assert_eq!(lone.colour, world.material(WATER).unwrap().colour);
}

#[test]
fn a_listed_solid_is_bonded_until_it_is_cut() {
    let mut world = weightless(Bench::Cpu, 0.1);
    let jelly = world.add_material(Material::solid("jelly")).unwrap();
    let points = [[0.0, 0.0], [0.1, 0.0], [0.05, 0.09], [1.0, 1.0]];
    let group = world.spawn_group(&points.map(|at| (at.into(), Vec2::ZERO)), jelly).unwrap();
    let ids = world.group(group).unwrap();
    let bonds = |world: &vorofluid::World| -> Vec<usize> {
        ids.iter().filter_map(|&id| Some(world.particle(id).ok()?.bonds)).collect()
    };
    assert_eq!(bonds(&world), [2, 2, 2, 0]);
    world.break_bonds(ids[0]).unwrap();
    assert_eq!(bonds(&world), [0, 1, 1, 0]);
    world.remove_particle(ids[1]).unwrap();
    assert_eq!(bonds(&world), [0, 0, 0]);
}

#[test]
fn removal_takes_just_what_is_named_and_the_last_fills_the_gap() {
    let mut world = pond(Bench::Cpu);
    let drop = world.fill(&Shape::circle([0.5, 0.7], 0.15), WATER).unwrap();
    let mut ids = world.ids().to_vec();
    world.remove_particle(ids.swap_remove(3)).unwrap();
    assert_eq!(world.ids(), ids);

    let bite = Shape::circle([0.5, 0.45], 0.25);
    let bitten = ids_where(&world, |at| bite.contains(at));
    assert_eq!(world.remove_particles_in(&bite).unwrap(), bitten.len());
    let kept = ids_where(&world, |at| at.y < 0.4);
    assert!(!bitten.is_empty() && world.len() == ids.len() - bitten.len());
    world.remove_group(drop).unwrap();
    assert_eq!(sorted(world.ids().to_vec()), kept);
}

#[test]
fn the_cap_refuses_a_whole_fill_and_says_how_large_it_is() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.1).max_particles(101));
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.8]), WATER).unwrap();
    let (count, before) = (world.len(), world.snapshot());
    let outcome = world.fill(&Shape::rect([2.0, 0.0], [3.0, 0.8]), WATER);
    let Err(Error::TooManyParticles { wanted, limit, .. }) = outcome else { panic!("{outcome:?}") };
    assert_eq!((wanted, limit), (2 * count as u64, 101));
    assert!(world.snapshot() == before);
    let spawned = (0..100).filter(|&k| world.spawn([0.2 * k as f32, 5.0], WATER).is_ok()).count();
    assert_eq!((spawned, world.len()), (101 - count, 101));
}

fn a_world_can_be_emptied_and_filled_again(bench: Bench) {
    let mut world = pond(bench);
    let count = world.len();
    while let Some(&id) = world.ids().first() {
        world.remove_particle(id).unwrap();
        if world.len() < 4 || world.len().is_multiple_of(40) {
            world.step(0.005).unwrap();
            assert_eq!(world.blobs().concat().len(), world.len());
        }
    }
    assert!(world.surface().is_empty() && world.graph_edges().count() == 0);
    assert_eq!(world.nearest([0.5, 0.5]).unwrap(), None);
    assert_eq!(world.ray_cast([0.0, 0.1], [1.0, 0.1]).unwrap(), None);
    world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.3]), WATER).unwrap();
    run(&mut world, 0.2);
    assert_eq!(world.len(), count);
    expect("mean height", centre(world.positions()).y, 0.14..0.16);
}

fn a_force_lasts_one_step_and_an_impulse_is_at_once(bench: Bench) {
    let mut world = weightless(bench, 0.1);
    let [pushed, idle, gone] = [0.0, 5.0, 10.0].map(|y| world.spawn([0.0, y], WATER).unwrap());
    // Each weighs 10 kg.
    world.apply_impulse(pushed, [0.0, 5.0]).unwrap();
    assert!(world.particle(pushed).unwrap().velocity.abs_diff_eq(Vec2::new(0.0, 0.5), 1e-6));
    for id in [pushed, pushed, gone] {
        world.apply_force(id, [100.0, 0.0]).unwrap();
    }
    world.remove_particle(gone).unwrap();
    for _ in 0..2 {
        world.step(0.1).unwrap();
        let velocity = world.particle(pushed).unwrap().velocity;
        assert!(velocity.abs_diff_eq(Vec2::new(2.0, 0.5), 1e-4), "{velocity}");
    }
    assert_eq!(world.particle(idle).unwrap().velocity, Vec2::ZERO);
}

fn edits_between_steps_reach_the_solver(bench: Bench) {
    let mut world = pond(bench);
    world.step(0.05).unwrap();
    let id = world.nearest([0.5, 0.1]).unwrap().unwrap();
    world.set_position(id, [0.2, 0.8]).unwrap();
    world.set_velocity(id, [2.0, 0.0]).unwrap();
    assert_eq!(world.nearest([0.2, 0.8]).unwrap(), Some(id));
    world.step(0.1).unwrap();
    let position = world.particle(id).unwrap().position;
    assert!(position.abs_diff_eq(Vec2::new(0.4, 0.8 - 0.005 * G), 5e-3), "{position}");
}

fn gravity_and_density_can_change(bench: Bench) {
    let mut world = pond(bench);
    let mean_pressure = |world: &mut vorofluid::World| {
        run(world, 0.3);
        mean(record(world, 0.2, 12, |world| mean(world.pressures().iter().copied())))
    };
    let mut brine = world.material(WATER).unwrap().clone();
    brine.density = 2000.0;
    world.set_material(WATER, brine).unwrap();
    world.set_gravity([0.0, -4.0]).unwrap();
    expect(
        "mean pressure over ρgh/2",
        mean_pressure(&mut world) / (2000.0 * 4.0 * 0.15),
        0.85..1.15,
    );
}

fn a_crowd_spawned_against_a_thin_wall_stays_on_its_side(bench: Bench) {
    let mut world = weightless(bench, 0.05);
    world.add_body(BodyDef::fixed(Shape::polyline([[0.0, -1.0], [0.0, 1.0]]))).unwrap();
    let points = [[-2e-4, 0.0], [1e-6, 0.5]].repeat(5);
    points.iter().for_each(|&point| _ = world.spawn(point, WATER).unwrap());
    world.step(0.03).unwrap();
    let sides = world.positions().iter().map(|at| at.x > 0.0);
    assert!(sides.eq(points.iter().map(|[x, _]| *x > 0.0)), "{:?}", world.positions());
}
