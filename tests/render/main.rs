//! Pictures: what the CPU painter shows, and that the GPU painter shows the same. Also what
//! they are made from: the surface's mesh, and foam.

#[cfg(feature = "export")]
mod files;
mod foam;
mod games;
mod mesh;
#[cfg(feature = "gpu")]
mod painter;
mod pictures;
mod vorticity;

use vorofluid::{Backend, Scene, World};

/// A little of everything that can be drawn, away from the origin and in motion.
fn busy_world(backend: Backend) -> World {
    let scene = r#"
        version = 1
        world = { spacing = 0.05, walls = [[10.0, 5.0], [13.0, 7.0]], foam = 3.0 }
        material = [{ name = "sand", kind = "granular" }, { name = "jelly", kind = "solid" }]
        obstacle = [{ polyline = [[11.6, 5.0], [11.8, 5.5], [12.2, 5.6]] }]
        body = [{ circle = { center = [10.5, 6.4], radius = 0.2 }, density = 500.0 }]
        emitter = [{ position = [11.2, 6.7], width = 0.15, velocity = [1.0, -1.0] }]
        drain = [{ box = [[12.7, 5.0], [13.0, 5.2]] }]
        field = [{ kind = "vortex", center = [12.4, 6.4], strength = 1.0, box = [[12.0, 6.0], [12.9, 6.9]] }]
        fill = [
            { box = [[10.0, 5.0], [11.0, 6.0]] },
            { material = "sand", box = [[12.0, 5.0], [12.5, 5.4]] },
            { material = "jelly", box = [[12.3, 6.2], [12.7, 6.6]] },
        ]"#;
    let mut world = Scene::parse(scene).unwrap().build(backend).unwrap();
    world.step(0.15).unwrap();
    world
}
