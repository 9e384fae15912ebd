//! What is asked of the GPU, and what happens when it fails.

use crate::support::*;
use vorofluid::{Backend, Error, Shape, World, WorldDef, wgpu};

/// A device of its own, which a test may break.
fn device(limits: wgpu::Limits) -> (wgpu::Device, wgpu::Queue) {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let descriptor = wgpu::DeviceDescriptor { required_limits: limits, ..Default::default() };
    pollster::block_on(adapter.request_device(&descriptor)).unwrap()
}

fn dam_break(spacing: f32, backend: Backend) -> World {
    let mut world =
        World::new(WorldDef::new(spacing).walls([0.0, 0.0], [2.0, 1.0]), backend).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.6]), WATER).unwrap();
    world
}

#[test]
fn a_world_goes_on_from_a_lost_device_on_the_cpu() {
    let (device, queue) = device(wgpu::Limits::default());
    let mut world = dam_break(0.02, Backend::device(&device, &queue));
    run(&mut world, 0.2);
    let (positions, time) = (world.positions().to_vec(), world.time());
    device.destroy();
    for _ in 0..2 {
        assert!(matches!(world.step(0.1), Err(Error::Backend(_))));
        assert!(world.positions() == positions && world.time() == time);
    }

    world.set_backend(Backend::cpu()).unwrap();
    run(&mut world, 0.3);
    let mut unharmed = dam_break(0.02, Backend::cpu());
    run(&mut unharmed, 0.5);
    let error = centre(world.positions()).distance(centre(unharmed.positions()));
    expect("spacings from an unharmed run", error / 0.02, ..0.5);
}

#[test]
fn a_device_lost_in_mid_step_gives_a_true_step_or_an_error() {
    let (device, queue) = device(wgpu::Limits::default());
    let backend = Backend::device(&device, &queue);
    let [mut world, mut unharmed] =
        [backend, Backend::gpu()].map(|backend| dam_break(0.02, backend));
    run(&mut world, 0.2);
    run(&mut unharmed, 0.2);
    let steps = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(30));
            device.destroy();
        });
        // A step of many batches, so that the loss falls among them.
        let steps =
            (0..1000).map_while(|_| world.step(0.05).ok().map(|()| world.positions().to_vec()));
        steps.collect::<Vec<_>>()
    });
    assert!(matches!(world.step(0.05), Err(Error::Backend(_))));
    for positions in steps {
        unharmed.step(0.05).unwrap();
        assert!(positions == unharmed.positions());
    }
    world.set_backend(Backend::cpu()).unwrap();
    run(&mut world, 0.1);
}

#[test]
fn passes_are_timed_only_on_request() {
    let [untimed, timed] = [Backend::gpu(), Backend::gpu().timed(true)].map(|backend| {
        let mut world = dam_break(0.04, backend);
        run(&mut world, 0.05);
        world
    });
    assert!(untimed.stats().gpu.unwrap().pass_seconds.is_none());
    let [cells, _, substeps] = timed.stats().gpu.unwrap().pass_seconds.unwrap();
    assert!(cells > 0.0 && substeps > 0.0 && timed.positions() == untimed.positions());
}

#[test]
fn more_than_a_device_holds_is_refused_by_count() {
    let limits = wgpu::Limits { max_storage_buffer_binding_size: 1 << 20, ..Default::default() };
    let (device, queue) = device(limits);
    let mut world = dam_break(0.004, Backend::device(&device, &queue));
    let message = world.step(1e-3).unwrap_err().to_string();
    assert!(message.contains("this GPU holds 10752 particles"), "{message}");
    world.set_backend(Backend::cpu()).unwrap();
    world.step(1e-3).unwrap();
}

#[test]
fn a_million_particles_fit_in_the_default_limits() {
    let (device, queue) = device(wgpu::Limits::default());
    let mut world = dam_break(0.000_489, Backend::device(&device, &queue));
    assert!(world.len() >= 1_000_000);
    let dt = 2.5 / world.substeps_for(1.0);
    world.step(dt).unwrap();
    // The floor's push has not yet reached any but the lowest rows, so the rest fall freely.
    let falls = world.positions().iter().zip(world.velocities());
    let inner = falls.filter(|(at, _)| at.min_element() > 0.01);
    let errors = inner.map(|(_, velocity)| (velocity.y / (G * dt as f32) + 1.0).abs());
    expect("mean departure from free fall", mean(errors), ..0.05);
}

#[test]
fn calm_flow_waits_once_a_step_and_sends_few_rings() {
    let mut world = Bench::Gpu.pool(0.02, [1.2, 1.0], 0.5);
    world.set_gravity([0.3, -G]).unwrap();
    run(&mut world, 0.5);
    let before = world.stats();
    run(&mut world, 0.5);
    let (after, steps) = (world.stats(), 30.0);
    assert!(!world.is_at_rest());
    expect(
        "waits a step",
        (after.gpu.unwrap().waits - before.gpu.unwrap().waits) as f32 / steps,
        ..=1.0,
    );
    let rings = (after.rings_sent - before.rings_sent) as f32 / steps;
    expect("share of the rings sent in a step", rings / world.len() as f32, ..0.05);
}

#[test]
fn violent_flow_keeps_the_device_busy_while_the_graph_is_repaired() {
    let mut world = dam_break(0.01, Backend::gpu());
    run(&mut world, 0.8);
    let (stats, steps) = (world.stats(), 48.0);
    expect("graph updates a step", stats.graph_updates as f32 / steps, 2.0..);
    // A step's last batch always stalls, and so do those before a sort and those that cannot lag.
    let stalls = stats.gpu.unwrap().stalls as f32;
    expect("further stalls for each update", (stalls - steps) / stats.graph_updates as f32, ..0.15);
}
