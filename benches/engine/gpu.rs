//! The shaders beside the CPU back end, and their traffic.

use crate::race::*;
use vorofluid::{Backend, Vec2, World, wgpu};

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
    let [cpu, gpu] =
        race([Backend::cpu(), Backend::gpu()].map(|backend| dam_break(20_000, backend)), 120);
    cpu.print("CPU");
    gpu.print("GPU");
    print_traffic(&gpu.world, 120.0);
    println!("  the GPU's time against the CPU's: {:.2}×", gpu.seconds / cpu.seconds);

    let [pool] = race([tank(vorofluid::WorldDef::new(0.01), 5.36, Backend::gpu())], 30);
    pool.print("a calm pool, not yet asleep");
    print_traffic(&pool.world, 30.0);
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
