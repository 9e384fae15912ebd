//! A raft drops into a pool. Hold a mouse button to pour red ink.

use macroquad::prelude::*;
use vorofluid::{AsArrays, Backend, BodyDef, Emitter, Error, MaterialId, Matter, Shape};
use vorofluid::{SurfaceMesh, World, WorldDef};

/// In metres.
const TANK: Vec2 = vec2(4.0, 3.0);

#[macroquad::main("vorofluid")]
async fn main() -> Result<(), Error> {
    let tank = WorldDef::new(0.05).walls([0.0, 0.0], TANK.to_array());
    let mut world = World::new(tank, Backend::auto())?;
    world.fill(&Shape::rect([0.0, 0.0], [TANK.x, 1.0]), MaterialId::WATER)?;
    let raft = world.add_body(BodyDef::dynamic(Shape::rect([2.4, 2.0], [3.2, 2.3]), 400.0))?;
    let ink = Matter::new(MaterialId::WATER).colour([0.9, 0.1, 0.2, 1.0]).lifetime(20.0);
    let tap = world.add_emitter(Emitter::new([0.0, 0.0], 0.2, ink))?;
    let camera = Camera2D::from_display_rect(Rect::new(0.0, 0.0, TANK.x, TANK.y));
    let mut mesh = SurfaceMesh::new();

    loop {
        let pointer = camera.screen_to_world(mouse_position().into());
        let speed = if is_mouse_button_down(MouseButton::Left) { 2.0 } else { 0.0 };
        world
            .set_emitter(tap, Emitter::new(pointer.to_array(), 0.2, ink.velocity([0.0, -speed])))?;
        // A slow machine gets slow motion, rather than ever longer steps.
        world.step(get_frame_time().clamp(0.0, 1.0 / 30.0))?;

        set_camera(&camera);
        world.surface_mesh(&mut mesh);
        draw_surface(&mesh);
        let outline = world.body(raft)?.shape().outline();
        for pair in outline.as_arrays()[1..].windows(2) {
            draw_triangle(outline[0].to_array().into(), pair[0].into(), pair[1].into(), ORANGE);
        }
        next_frame().await;
    }
}

fn draw_surface(mesh: &SurfaceMesh) {
    let vertex = |&index: &u32| {
        let [x, y] = mesh.positions().as_arrays()[index as usize];
        Vertex::new(x, y, 0.0, 0.0, 0.0, mesh.colours()[index as usize].into())
    };
    // A draw call takes under 5,000 indices.
    for triangles in mesh.triangles().chunks(1000) {
        let vertices: Vec<_> = triangles.as_flattened().iter().map(vertex).collect();
        draw_mesh(&Mesh { indices: (0..vertices.len() as u16).collect(), vertices, texture: None });
    }
}
