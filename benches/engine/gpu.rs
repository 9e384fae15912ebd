//! The shaders beside the CPU back end, and their traffic.

use crate::race::*;
use std::collections::HashMap;
use vorofluid::{Backend, Scene, Vec2, World, wgpu};

const TABLE_FRAMES: usize = 30;
/// As in the library's own check of a new device.
const MOST_DISAGREEMENT: f32 = 0.01;

fn print_traffic(world: &World, frames: f64) {
    let stats = world.stats().gpu.expect("the world is on a GPU");
    let [dispatches, waits, stalls, up, down] =
        [stats.dispatches, stats.waits, stats.stalls, stats.bytes_uploaded, stats.bytes_downloaded]
            .map(|total| total as f64 / frames);
    println!(
        "    a frame: {dispatches:.0} dispatches, {waits:.2} waits ({stalls:.2} with the GPU idle), \
         {:.0} kB up, {:.0} kB down",
        up / 1e3,
        down / 1e3
    );
    if let Some([cells, bodies, forces]) =
        stats.pass_seconds.map(|all| all.map(|pass| 1e3 * pass / frames))
    {
        println!("    passes: cells {cells:.2} ms, bodies {bodies:.2} ms, forces {forces:.2} ms");
    }
}

pub fn against_cpu() {
    // Compiling the shaders is not part of stepping.
    dam_break(100, Backend::gpu()).step(FRAME).unwrap();
    let [cpu, gpu] = race(
        [Backend::cpu(), Backend::gpu().timed(true)].map(|backend| dam_break(20_000, backend)),
        120,
    );
    cpu.print("CPU");
    gpu.print("GPU");
    print_traffic(&gpu.world, 120.0);
    println!("  the GPU's time against the CPU's: {:.2}×", gpu.seconds / cpu.seconds);

    let [pool] = race([tank(vorofluid::WorldDef::new(0.01), 5.36, Backend::gpu().timed(true))], 30);
    pool.print("a calm pool, not yet asleep");
    print_traffic(&pool.world, 30.0);
    scenes();
}

/// Islands share their stiffness on a GPU and not on the CPU, so only one can be compared.
fn keep_largest_island(world: &mut World) {
    let islands = world.islands();
    let largest = (0..islands.len()).max_by_key(|&number| islands[number].particles);
    for (id, number) in world.ids().to_vec().into_iter().zip(world.particle_islands()) {
        if Some(number) != largest {
            world.remove_particle(id).unwrap();
        }
    }
}

/// The mean difference between the back ends' changes of velocity in two substeps from
/// `world`'s state, over the mean change or gravity's own, whichever is more. In still water the forces
/// cancel, and the change alone is little more than the faces' rounding.
fn disagreement(world: &World) -> f32 {
    let mut world = World::from_snapshot(&world.snapshot(), Backend::cpu()).unwrap();
    keep_largest_island(&mut world);
    // That is two on either, though the CPU's may be longer.
    let dt = 1.9 / world.substeps_for(1.0);
    let [cpu, gpu] = [Backend::cpu(), Backend::gpu()].map(|backend| {
        let mut copy = World::from_snapshot(&world.snapshot(), backend).unwrap();
        copy.step(dt).unwrap();
        copy.ids().iter().copied().zip(copy.velocities().to_vec()).collect::<HashMap<_, _>>()
    });
    let (mut error, mut change) = (0.0, 0.0);
    for (id, before) in world.ids().iter().zip(world.velocities()) {
        // A drain may have taken it.
        if let Some((cpu, gpu)) = cpu.get(id).zip(gpu.get(id)) {
            error += cpu.distance(*gpu);
            change += cpu.distance(*before);
        }
    }
    error / f32::max(change, world.gravity().length() * dt as f32 * world.len() as f32)
}

/// A table of the built-in scenes. Panics if the back ends disagree on any.
fn scenes() {
    println!("\n| Scene | Particles | CPU, ms a frame | GPU | Ratio | Dispatches | Disagreement |");
    println!("|---|--:|--:|--:|--:|--:|--:|");
    let mut wrong = Vec::new();
    for name in Scene::builtin_names() {
        let worlds = [Backend::cpu(), Backend::gpu()].map(|backend| {
            let mut world = Scene::builtin(name).unwrap().build(backend).unwrap();
            // The shaders are compiled in these frames.
            (0..6).for_each(|_| world.step(FRAME).unwrap());
            world
        });
        let dispatches = |world: &World| world.stats().gpu.map_or(0, |gpu| gpu.dispatches);
        let before = dispatches(&worlds[1]);
        let [cpu, gpu] = race(worlds, TABLE_FRAMES);
        let [cpu_ms, gpu_ms] =
            [&cpu, &gpu].map(|runner| 1e3 * runner.seconds / TABLE_FRAMES as f64);
        let error = disagreement(&cpu.world);
        println!(
            "| `{name}` | {} | {cpu_ms:.2} | {gpu_ms:.2} | {:.1} | {} | {error:.0e} |",
            cpu.world.len(),
            gpu_ms / cpu_ms,
            (dispatches(&gpu.world) - before) / TABLE_FRAMES as u64,
        );
        if !(..MOST_DISAGREEMENT).contains(&error) {
            wrong.push(name);
        }
    }
    assert!(wrong.is_empty(), "the GPU disagrees with the CPU on {}", wrong.join(", "));
    println!("\nThe GPU agrees with the CPU on every scene.");
}

/// A million particles on a device with wgpu's default limits, checked against the CPU.
pub fn million() {
    let instance =
        wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = pollster::block_on(instance.request_adapter(&Default::default())).unwrap();
    let (device, queue) = pollster::block_on(adapter.request_device(&Default::default())).unwrap();
    let [cpu, gpu] = [Backend::cpu(), Backend::device(&device, &queue)].map(|backend| {
        let mut runner = Runner::new(dam_break(1_000_000, backend));
        runner.step(FRAME);
        runner.print("dam break");
        runner.world
    });
    let rms = |a: &[Vec2], b: &[Vec2]| {
        let total: f64 = a.iter().zip(b).map(|(a, b)| f64::from(a.distance_squared(*b))).sum();
        (total / a.len() as f64).sqrt()
    };
    let start = dam_break(1_000_000, Backend::cpu());
    println!(
        "  rms distance between the back ends: {:.4} spacings, of {:.1} moved",
        rms(cpu.positions(), gpu.positions()) / f64::from(cpu.spacing()),
        rms(cpu.positions(), start.positions()) / f64::from(cpu.spacing()),
    );
}
