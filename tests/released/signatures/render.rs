//! `vorofluid::render`, as released.

use vorofluid::render::*;
use vorofluid::{Colour, Error, Vec2, World};

functions! {
    Camera::fit(argument_0: (Vec2, Vec2), size: [u32; 2]) -> Camera;
    Camera::area_of(world: &World) -> (Vec2, Vec2);
    Camera::size(this: &Camera) -> [u32; 2];
    Camera::scale(this: &Camera) -> f32;
    Camera::to_pixels(this: &Camera, point: Vec2) -> Vec2;
    Camera::to_metres(this: &Camera, pixel: Vec2) -> Vec2;
    Camera::resized(this: Camera, size: [u32; 2]) -> Camera;
    Camera::panned(this: Camera, pixels: Vec2) -> Camera;
    Camera::zoomed(this: Camera, factor: f32, pixel: Vec2) -> Camera;
    Painter::new(
        device: &vorofluid::wgpu::Device,
        queue: &vorofluid::wgpu::Queue,
        format: vorofluid::wgpu::TextureFormat
    ) -> Result<Painter, Error>;
    Painter::draw(
        this: &mut Painter,
        world: &World,
        camera: &Camera,
        view: View,
        target: &vorofluid::wgpu::TextureView
    ) -> Result<(), Error>;
    Painter::draw_in_place(
        this: &mut Painter,
        world: &mut World,
        camera: &Camera,
        view: View,
        target: &vorofluid::wgpu::TextureView
    ) -> Result<(), Error>;
    Picture::draw(world: &World, camera: &Camera, view: View) -> Picture;
    Picture::size(this: &Picture) -> [u32; 2];
    Picture::pixels(this: &Picture) -> &[[u8; 3]];
    View::name(this: View) -> &'static str;
    View::legend(this: View, world: &World) -> Vec<(f32, Colour)>;
}

values! {
    View::ALL: &[View];
}
