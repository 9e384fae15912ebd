//! The same run twice, on any number of threads, and through a snapshot.

use crate::support::*;
use vorofluid::{Backend, Material, Scene, Shape, World};

on_each_backend!(runs_repeat_to_the_bit, a_snapshot_resumes_to_the_bit);

/// Every kind of material, body and flow at once.
fn everything(backend: Backend) -> World {
    let mut world = Scene::builtin("playground").unwrap().build(backend).unwrap();
    let mut syrup = Material::liquid("syrup");
    (syrup.viscosity, syrup.surface_tension, syrup.mixing) = (0.01, 5.0, 2.0);
    for (material, x) in [(syrup, 1.8), (Material::granular("sand"), 3.5)] {
        let material = world.add_material(material).unwrap();
        world.fill(&Shape::circle([x, 1.2], 0.25), material).unwrap();
    }
    world
}

fn assert_same(a: &World, b: &World) {
    assert!(
        a.ids() == b.ids() && a.positions() == b.positions() && a.velocities() == b.velocities()
    );
    assert!(a.pressures() == b.pressures() && a.colours() == b.colours());
    assert!(
        a.bodies()
            .zip(b.bodies())
            .all(|((_, a), (_, b))| a.position() == b.position() && a.angle() == b.angle())
    );
}

fn after(seconds: f32, backend: Backend) -> World {
    let mut world = everything(backend);
    run(&mut world, seconds);
    world
}

fn runs_repeat_to_the_bit(bench: Bench) {
    let first = after(0.8, bench.backend());
    for threads in bench.size(&[2, 5][..], &[2]) {
        assert_same(&first, &after(0.8, bench.backend().threads(*threads)));
    }
}

fn a_snapshot_resumes_to_the_bit(bench: Bench) {
    let mut world = after(0.5, bench.backend());
    for _ in 0..3 {
        let mut resumed = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
        assert_same(&world, &resumed);
        run(&mut world, 0.25);
        run(&mut resumed, 0.25);
        assert_same(&world, &resumed);
    }
}

/// From one state in mid-splash, one substep's change of velocity is the force.
#[cfg(feature = "gpu")]
#[test]
fn both_backends_find_the_same_forces() {
    let dam_break = Scene::builtin("dam-break").unwrap().build(Backend::cpu()).unwrap();
    for (mut world, makers) in [(dam_break, Bench::Cpu), (everything(Backend::gpu()), Bench::Gpu)] {
        run(&mut world, 1.0);
        let dt = 0.9 / world.substeps_for(1.0);
        let [cpu, gpu] = [Bench::Cpu, Bench::Gpu].map(|bench| {
            let mut copy = World::from_snapshot(&world.snapshot(), bench.backend()).unwrap();
            assert_same(&world, &copy);
            copy.step(dt).unwrap();
            assert_eq!(copy.stats().particle_substeps, copy.len() as u64, "one substep of each");
            copy.velocities()
                .iter()
                .zip(world.velocities())
                .map(|(after, before)| after - before)
                .collect::<Vec<_>>()
        });
        let usual = mean(cpu.iter().map(|kick| kick.length_squared())).sqrt();
        let errors = || cpu.iter().zip(&gpu).map(|(cpu, gpu)| cpu.distance(*gpu) / usual);
        expect(
            &format!("mean difference in thousandths, from the {makers:?}"),
            1e3 * mean(errors()),
            ..0.5,
        );
        expect("largest difference in thousandths", 1e3 * most(errors()), ..10.0);
    }
}
