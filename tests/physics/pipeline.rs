//! How seldom the CPU and the GPU wait for each other, and how little passes between them.

use crate::support::*;
use vorofluid::{Backend, BodyDef, JointDef, Shape, World, WorldDef};

const FRAME: f64 = 1.0 / 60.0;
const SPACING: f32 = 0.01;

fn dam_break(backend: Backend) -> World {
    let tank = WorldDef::new(SPACING).walls([0.0, 0.0], [1.6, 1.0]);
    let mut world = World::new(tank, backend).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [0.4, 0.5]), WATER).unwrap();
    world
}

#[test]
fn a_started_step_never_waits_and_gives_the_same_bits() {
    let [mut world, mut blocking] = [(); 2].map(|()| dam_break(Backend::gpu()));
    for frame in 0..16 {
        let mut pending = world.start_step(FRAME);
        let outcome;
        (world, outcome) = if frame % 2 == 0 {
            pollster::block_on(pending.into_future())
        } else {
            while !pending.is_ready() {
                std::thread::yield_now();
            }
            pending.collect()
        };
        outcome.unwrap();
        blocking.step(FRAME).unwrap();
    }
    assert!(world.positions() == blocking.positions() && world.time() == blocking.time());
    let [started, stepped] = [&world, &blocking].map(|world| world.stats().gpu.unwrap().waits);
    assert!(started == 0 && stepped > 16, "{started} and {stepped} waits");
    assert!(world.start_step(-1.0).collect().1.is_err());
}

#[test]
fn bodies_and_joints_leave_the_overlap_on() {
    let [(gpu, carried), (cpu, expected)] = [Backend::gpu(), Backend::cpu()].map(|backend| {
        let mut world = dam_break(backend);
        let crate_at = |x: f32| BodyDef::dynamic(Shape::rect([x, 0.0], [x + 0.15, 0.15]), 700.0);
        let [near, far] = [0.6, 0.8].map(|x| world.add_body(crate_at(x)).unwrap());
        world.add_joint(JointDef::hinge(near, far, [0.775, 0.075])).unwrap();
        run(&mut world, 0.5);
        let position = world.body(near).unwrap().position();
        (world, position)
    });
    let (stats, frames) = (gpu.stats(), 30.0);
    let traffic = stats.gpu.unwrap();
    expect("graph updates a frame", stats.graph_updates as f32 / frames, 2.5..);
    expect("stalls a frame", traffic.stalls as f32 / frames, ..=1.5);
    // A frame's end takes 32 bytes a particle. Whole motions would add 16 for each further update.
    let further = (stats.graph_updates as f32 - frames) * gpu.len() as f32;
    let bytes = traffic.bytes_downloaded as f32 - 32.0 * frames * gpu.len() as f32;
    expect("bytes a particle for each further update", bytes / further, ..8.0);
    expect("spacings that the crates are carried", (expected.x - 0.675) / SPACING, 10.0..);
    expect("spacings from the CPU's crates", carried.distance(expected) / SPACING, ..3.0);
    let apart = centre(gpu.positions()).distance(centre(cpu.positions()));
    expect("spacings from the CPU's water", apart / SPACING, ..1.0);
}
