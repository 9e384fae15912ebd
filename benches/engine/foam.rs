//! What foam, the surface's mesh and a picture add to a frame.

use crate::race::*;
use std::time::Instant;
use vorofluid::render::{Camera, Picture, View};
use vorofluid::{Backend, Scene, SurfaceMesh, World};

/// The middle of eleven timings, in milliseconds.
fn median(mut work: impl FnMut()) -> f64 {
    let mut times = [(); 11].map(|()| {
        let start = Instant::now();
        work();
        1e3 * start.elapsed().as_secs_f64()
    });
    times.sort_by(f64::total_cmp);
    times[5]
}

pub fn run() {
    for (name, frames) in [("playground", 360), ("dam-break", 150), ("dam-break-20k", 120)] {
        let scene = Scene::builtin(name).unwrap();
        let worlds = [0.0, 1.0].map(|amount| {
            let mut world = scene.build(Backend::cpu().threads(2)).unwrap();
            world.set_foam_amount(amount).unwrap();
            world
        });
        let [plain, foamy] = race(worlds, frames);
        let world: &World = &foamy.world;
        let area = scene.view().unwrap_or_else(|| Camera::area_of(world));
        let (camera, mut mesh) = (Camera::fit(area, [1280, 720]), SurfaceMesh::new());
        println!(
            "  {name}: {} particles and {} flecks. A frame takes {:.2} ms, and {:.3}× that with \
             foam; the mesh {:.2} ms; a CPU picture {:.1} ms",
            world.len(),
            world.foam().count(),
            1e3 * plain.seconds / frames as f64,
            foamy.seconds / plain.seconds,
            median(|| world.surface_mesh(&mut mesh)),
            median(|| _ = Picture::draw(world, &camera, View::Liquid)),
        );
    }
}
