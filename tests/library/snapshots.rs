//! Saving a world and resuming it.

use crate::support::*;
use crate::worlds::*;
use vorofluid::graph::Strategy;
use vorofluid::{Backend, BodyKind, Error, Shape, World};

on_each_backend!(a_snapshot_resumes_to_the_bit_with_edits_pending, a_snapshot_opens_on_any_backend);

/// `fixtures/version-1.toml` after 0.2 s, which every later release must still resume.
const VERSION_1: &[u8] = include_bytes!("fixtures/version-1.snapshot");

fn a_snapshot_resumes_to_the_bit_with_edits_pending(bench: Bench) {
    let mut world = everything(bench);
    world.add_region(Shape::rect([0.2, 0.2], [1.0, 1.0])).unwrap();
    for _ in 0..3 {
        let ids = world.ids().to_vec();
        let handle = world.bodies().nth(3).unwrap().0;
        world.apply_force(ids[3], [0.0, 200.0]).unwrap();
        world.set_velocity(ids[9], [1.0, 1.0]).unwrap();
        world.remove_particle(ids[20]).unwrap();
        world.fill(&Shape::circle([0.7, 1.0], 0.12), WATER).unwrap();
        world.move_body(handle, [1.8, 0.3 + 0.1 * world.time() as f32], 0.0).unwrap();
        let mut copy = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
        for _ in 0..2 {
            world.step(0.04).unwrap();
            copy.step(0.04).unwrap();
            assert_same(&world, &copy);
        }
        assert_eq!(world.spawn([1.9, 1.1], WATER).unwrap(), copy.spawn([1.9, 1.1], WATER).unwrap());
    }
}

#[test]
fn every_strategy_resumes_to_the_bit() {
    for strategy in Strategy::all() {
        let mut world = everything(Bench::Cpu);
        world.set_strategy(strategy);
        world.step(0.1).unwrap();
        let mut copy = World::from_snapshot(&world.snapshot(), Bench::Cpu.backend()).unwrap();
        assert_eq!(copy.strategy(), strategy);
        world.step(0.1).unwrap();
        copy.step(0.1).unwrap();
        assert!(world.positions() == copy.positions(), "{}", strategy.name());
    }
}

fn a_snapshot_opens_on_any_backend(bench: Bench) {
    for (from, to) in [(bench, Bench::Cpu), (Bench::Cpu, bench)] {
        let mut world = everything(from);
        world.step(0.05).unwrap();
        let mut copy = World::from_snapshot(&world.snapshot(), to.backend()).unwrap();
        let mut moved = World::from_snapshot(&world.snapshot(), from.backend()).unwrap();
        moved.set_backend(to.backend()).unwrap();
        assert!(copy.positions() == world.positions() && copy.is_on_gpu() == (to != Bench::Cpu));
        for world in [&mut world, &mut copy, &mut moved] {
            world.step(0.03).unwrap();
        }
        assert_same(&copy, &moved);
        assert_eq!(world.ids(), copy.ids());
        let gaps = world.positions().iter().zip(copy.positions()).map(|(a, b)| a.distance(*b));
        expect("mean gap in spacings", mean(gaps) / world.spacing(), ..0.02);
    }
}

#[test]
fn a_version_1_snapshot_still_resumes() {
    let mut world = World::from_snapshot(VERSION_1, Bench::Cpu.backend()).unwrap();
    let mut fresh = everything(Bench::Cpu);
    assert!((world.time() - 0.2).abs() < 1e-9 && world.materials().eq(fresh.materials()));
    assert_eq!(world.bodies().filter(|(_, body)| body.kind() == BodyKind::Kinematic).count(), 3);
    run(&mut world, 0.1);
    run(&mut fresh, 0.3);
    assert!(world.len().abs_diff(fresh.len()) <= 2 && world.drains().eq(fresh.drains()));
    let gap = centre(world.positions()).distance(centre(fresh.positions()));
    expect("spacings between the centres", gap / world.spacing(), ..0.5);
}

#[test]
fn a_newer_or_foreign_file_is_refused_by_name() {
    let open = |bytes: &[u8]| World::from_snapshot(bytes, Backend::cpu());
    let mut newer = VERSION_1.to_vec();
    newer[12] = 3;
    assert_refused(open(&newer), "version 3, and this release reads up to version 2");
    assert_refused(open(EVERYTHING.as_bytes()), "not a vorofluid snapshot");
    assert_refused(open(&VERSION_1[..14]), "cut short");
    assert_refused(open(&VERSION_1[..5000]), "checksum");
}

#[test]
fn a_file_is_replaced_whole_or_not_at_all() {
    let (folder, mut world) = (tempfile::tempdir().unwrap(), pond(Bench::Cpu));
    let path = folder.path().join("pond.snapshot");
    world.save(&path).unwrap();
    let (first, link) = (world.snapshot(), folder.path().join("link"));
    std::fs::hard_link(&path, &link).unwrap();
    world.step(0.02).unwrap();
    world.save(&path).unwrap();
    assert_same(&world, &World::load(&path, Backend::cpu()).unwrap());
    // Had the file been written in place, its other name would show the change.
    assert!(std::fs::read(&link).unwrap() == first);
    std::fs::remove_file(link).unwrap();

    for target in [folder.path(), &folder.path().join("missing/pond.snapshot")] {
        assert!(matches!(world.save(target), Err(Error::Write { .. })));
        assert!(matches!(World::load(target, Backend::cpu()), Err(Error::Read { .. })));
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 1);
}

#[cfg(feature = "gpu")]
#[test]
fn a_world_outlives_its_device() {
    let instance = wgpu::Instance::default();
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let mut world = pond(Bench::Cpu);
    world.set_backend(Backend::device(&device, &queue)).unwrap();
    world.step(0.02).unwrap();
    let before = world.positions().to_vec();
    device.destroy();
    assert!(matches!(world.step(0.02), Err(Error::Backend(_))));
    assert!(world.positions() == before && world.time() == 0.02);
    world.set_backend(Backend::cpu()).unwrap();
    run(&mut world, 0.2);
    expect("mean height", centre(world.positions()).y, 0.14..0.16);
}
