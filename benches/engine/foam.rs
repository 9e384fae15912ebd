//! What foam, the surface's mesh and a picture add to a frame, in processor time on one thread.

use crate::race::FRAME;
use cpu_time::ProcessTime;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, Scene, SurfaceMesh, World};

const FRAMES: usize = 60;

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = ProcessTime::now();
    work();
    1e3 * start.elapsed().as_secs_f64()
}

/// Each scene is timed for a second, once it is foaming. Its two worlds have the same flow, and
/// take turns to go first.
pub fn run() {
    for (name, start) in [("playground", 240), ("dam-break", 120), ("dam-break-20k", 120)] {
        let (scene, backend) = (Scene::builtin(name).unwrap(), Backend::cpu().threads(1));
        let mut world = scene.build(backend.clone()).unwrap();
        world.set_foam_amount(1.0).unwrap();
        (0..start).for_each(|_| world.step(FRAME).unwrap());
        let mut worlds = [0.0, 1.0].map(|amount| {
            let mut copy = World::from_snapshot(&world.snapshot(), backend.clone()).unwrap();
            copy.set_foam_amount(amount).unwrap();
            copy
        });
        let area = scene.view().unwrap_or_else(|| Camera::area_of(&world));
        let (camera, mut mesh) = (Camera::fit(area, [1280, 720]), SurfaceMesh::new());
        let mut totals = [0.0; 4];
        for frame in 0..FRAMES {
            for at in [frame % 2, 1 - frame % 2] {
                totals[at] += milliseconds(|| worlds[at].step(FRAME).unwrap());
            }
            totals[2] += milliseconds(|| worlds[1].surface_mesh(&mut mesh));
            totals[3] += milliseconds(|| _ = Picture::draw(&worlds[1], &camera, View::Liquid));
        }
        let [plain, foamy, mesh, picture] = totals.map(|total| total / FRAMES as f64);
        println!(
            "  {name}, {} particles: a frame takes {plain:.1} ms, and {:.3}× that with {} flecks; \
             the mesh {mesh:.2} ms; a CPU picture {picture:.1} ms",
            world.len(),
            foamy / plain,
            worlds[1].foam().count(),
        );
    }
}
