//! What foam, the surface's mesh and a picture add to a frame.

use crate::race::*;
use std::time::Instant;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, Scene, SurfaceMesh, World};

fn milliseconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    1e3 * start.elapsed().as_secs_f64()
}

fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Each scene is timed for a second, from when it has begun to foam. Its two worlds have the same
/// flow and take turns, so the median ratio of their frames is little upset by other load.
pub fn run() {
    for (name, start) in [("playground", 240), ("dam-break", 120), ("dam-break-20k", 120)] {
        let scene = Scene::builtin(name).unwrap();
        let mut foamy = scene.build(Backend::cpu().threads(1)).unwrap();
        foamy.set_foam_amount(1.0).unwrap();
        (0..start).for_each(|_| foamy.step(FRAME).unwrap());
        for threads in [1, 2] {
            let [mut plain, mut foamy] = [0.0, 1.0].map(|amount| {
                let backend = Backend::cpu().threads(threads);
                let mut world = World::from_snapshot(&foamy.snapshot(), backend).unwrap();
                world.set_foam_amount(amount).unwrap();
                world
            });
            let step = |world: &mut World| milliseconds(|| world.step(FRAME).unwrap());
            let frames = [(); 60].map(|()| (step(&mut plain), step(&mut foamy)));
            println!(
                "  {name} on {}: a frame takes {:.2} ms, and {:.3}× that with {} flecks",
                plain.adapter(),
                median(frames.iter().map(|frame| frame.0)),
                median(frames.iter().map(|frame| frame.1 / frame.0)),
                foamy.foam().count(),
            );
        }
        let area = scene.view().unwrap_or_else(|| Camera::area_of(&foamy));
        let (camera, mut mesh) = (Camera::fit(area, [1280, 720]), SurfaceMesh::new());
        let draw = || _ = Picture::draw(&foamy, &camera, View::Liquid);
        println!(
            "    of its {} particles, the mesh takes {:.2} ms and a CPU picture {:.1} ms",
            foamy.len(),
            median((0..21).map(|_| milliseconds(|| foamy.surface_mesh(&mut mesh)))),
            median((0..21).map(|_| milliseconds(draw))),
        );
    }
}
