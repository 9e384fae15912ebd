//! Writing a world as a scene.

use crate::support::*;
use crate::worlds::*;
use vorofluid::graph::{Retriangulation, Strategy};
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{BodyDef, Material, Matter, Particle, Scene, Shape, Vec2, World, WorldDef};

fn rebuilt(world: &World) -> World {
    build(Scene::capture(world).text()).unwrap()
}

/// In the order that a capture lists them.
fn particles(world: &World) -> Vec<Particle> {
    let mut all: Vec<_> = world.ids().iter().map(|&id| world.particle(id).unwrap()).collect();
    all.sort_by_key(|particle| particle.material);
    all
}

fn assert_same_bodies(a: &World, b: &World, count: usize) {
    assert_eq!(a.bodies().count(), b.bodies().count());
    for ((_, a), (_, b)) in a.bodies().zip(b.bodies()).take(count) {
        assert_eq!(a.kind(), b.kind());
        let corners = a.shape().outline().into_iter().zip(b.shape().outline());
        expect("metres between corners", most(corners.map(|(a, b)| a.distance(b))), ..1e-4);
    }
}

#[test]
fn a_captured_world_has_the_same_particles_and_picture() {
    let mut world = everything(Bench::Cpu);
    run(&mut world, 0.8);
    let mut copy = rebuilt(&world);
    assert_eq!(copy.len(), world.len());
    for (a, b) in particles(&world).into_iter().zip(particles(&copy)) {
        assert!(a.position.abs_diff_eq(b.position, 1e-6), "{a:?} {b:?}");
        assert!(a.velocity.abs_diff_eq(b.velocity, 1e-5));
        assert_eq!(
            (a.material, a.colour, a.bonds, a.lifetime, a.user_data),
            (b.material, b.colour, b.bonds, b.lifetime, b.user_data)
        );
    }
    assert!(world.materials().eq(copy.materials()));
    assert!(world.emitters().eq(copy.emitters()) && world.drains().eq(copy.drains()));
    assert_eq!((copy.compression(), copy.max_particles()), (0.04, 2000));
    assert_same_bodies(&world, &copy, usize::MAX);

    // How fast counts as frothing is measured in a step.
    copy.step(1e-6).unwrap();
    let camera = Camera::fit(Camera::area_of(&world), [200, 120]);
    let [before, after] = [&world, &copy].map(|world| Picture::draw(world, &camera, View::Liquid));
    let channels = before.pixels().as_flattened().iter().zip(after.pixels().as_flattened());
    expect("mean difference in 255", mean(channels.map(|(&a, &b)| a.abs_diff(b).into())), ..1.0);
}

#[test]
fn captured_obstacles_move_on_as_they_would_have() {
    let mut world = everything(Bench::Cpu);
    run(&mut world, 0.8);
    let mut copy = rebuilt(&world);
    run(&mut world, 0.4);
    run(&mut copy, 0.4);
    assert_same_bodies(&world, &copy, 4);
    expect("rms speed over the original's", rms_speed(&copy) / rms_speed(&world), 0.7..1.4);
}

#[test]
fn the_graphs_settings_are_kept() {
    let tuned = Strategy::default().with_x(0.7).and_then(|tuned| tuned.with_padding(2));
    let tuned = tuned.and_then(|tuned| tuned.with_key_frames(9)).unwrap();
    for strategy in Strategy::all().chain(tuned.with_retriangulation(Retriangulation::Cold)) {
        let world = Bench::Cpu.world(WorldDef::new(0.1).strategy(strategy));
        assert_eq!(rebuilt(&world).strategy(), strategy);
    }
}

#[test]
fn a_cut_solid_does_not_heal() {
    let mut world = Bench::Cpu.tank(0.05, [1.0, 1.0]);
    let jelly = world.add_material(Material::solid("jelly")).unwrap();
    world.fill(&Shape::rect([0.2, 0.0], [0.8, 0.3]), jelly).unwrap();
    let cut = world.particles_in(&Shape::rect([0.45, 0.0], [0.55, 0.3])).unwrap();
    cut.iter().for_each(|&id| world.break_bonds(id).unwrap());
    let loose = particles(&rebuilt(&world)).iter().filter(|particle| particle.bonds == 0).count();
    assert!(loose == cut.len() && loose > 0);
}

#[test]
fn odd_names_and_large_numbers_survive_a_file() {
    let mut world = Bench::Cpu.world(WorldDef::new(1e-5).gravity([1e-7, 0.0]));
    let odd = world.add_material(Material::liquid("a \"b\" \\ # [[fill]] 水")).unwrap();
    world.spawn([0.0, 0.0], Matter::new(odd).user_data(u64::MAX)).unwrap();
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved.toml");
    Scene::capture(&world).save(&path).unwrap();
    let copy = Scene::load(&path).unwrap().build(Bench::Cpu.backend()).unwrap();
    assert!(world.materials().eq(copy.materials()));
    assert_eq!((copy.gravity(), particles(&copy)[0].user_data), (world.gravity(), u64::MAX));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn what_has_flown_out_of_range_is_left_out() {
    let mut world = Bench::Cpu.world(WorldDef::new(0.01).gravity([0.0, 0.0]));
    world.spawn([0.0, 0.0], WATER).unwrap();
    world.spawn([9999.0, 0.0], Matter::new(WATER).velocity([10.0, 0.0])).unwrap();
    let ball = BodyDef::kinematic(Shape::circle([0.0, 9999.0], 0.1)).velocity([0.0, 10.0]);
    world.add_body(ball).unwrap();
    world.step(0.2).unwrap();
    let copy = rebuilt(&world);
    assert!(copy.len() == 1 && copy.positions()[0].abs_diff_eq(Vec2::ZERO, 1e-3));
    assert_eq!(copy.bodies().count(), 0);
}
