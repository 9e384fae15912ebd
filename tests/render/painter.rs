//! The GPU painter against the CPU's pictures. Any adapter will do, a software one included.

use crate::busy_world;
use vorofluid::render::{Camera, Painter, Picture, View};
use vorofluid::wgpu::{self, TextureFormat};
use vorofluid::{Backend, Error, Shape, Vec2, World};

/// The target's size. Its rows are a multiple of 256 bytes, as a copy needs.
const SIZE: [u32; 2] = [384, 256];

struct Easel {
    device: wgpu::Device,
    queue: wgpu::Queue,
    target: wgpu::TextureView,
    painter: Painter,
}

impl Easel {
    fn new(format: TextureFormat) -> Self {
        let adapter = wgpu::Instance::default().request_adapter(&Default::default());
        let adapter = pollster::block_on(adapter).expect("these tests need a GPU or lavapipe");
        let (device, queue) =
            pollster::block_on(adapter.request_device(&Default::default())).unwrap();
        let texture = device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        let painter = Painter::new(&device, &queue, format).unwrap();
        Self { target: texture.create_view(&Default::default()), device, queue, painter }
    }

    /// The share of the camera's pixels that are more than 6 levels off the CPU's picture.
    fn mismatch(&self, world: &World, camera: &Camera, view: View) -> f32 {
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: (4 * SIZE[0] * SIZE[1]).into(),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let layout =
            wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIZE[0]), ..Default::default() };
        let (texture, copy) =
            (self.target.texture(), wgpu::TexelCopyBufferInfo { buffer: &buffer, layout });
        encoder.copy_texture_to_buffer(texture.as_image_copy(), copy, texture.size());
        self.queue.submit([encoder.finish()]);
        buffer.map_async(wgpu::MapMode::Read, .., Result::unwrap);
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();

        let (bytes, picture) =
            (buffer.get_mapped_range(..).unwrap(), Picture::draw(world, camera, view));
        let rows = picture
            .pixels()
            .chunks(camera.size()[0] as usize)
            .zip(bytes.chunks(4 * SIZE[0] as usize));
        let pairs = rows.flat_map(|(expected, drawn)| expected.iter().zip(drawn.chunks(4)));
        let wrong = pairs.filter(|(a, b)| (0..3).any(|part| a[part].abs_diff(b[part]) > 6));
        wrong.count() as f32 / picture.pixels().len() as f32
    }

    fn assert_like_pictures(&mut self, world: &mut World, camera: &Camera) {
        for &view in View::ALL {
            if world.is_on_gpu() {
                self.painter.draw_in_place(world, camera, view, &self.target).unwrap();
            } else {
                self.painter.draw(world, camera, view, &self.target).unwrap();
            }
            let mismatch = self.mismatch(world, camera, view);
            assert!(mismatch < 0.002, "{view:?} differs in {mismatch} of its pixels");
        }
    }
}

#[test]
fn every_view_matches_the_cpu_picture_near_far_and_empty() {
    let (mut easel, mut world) =
        (Easel::new(TextureFormat::Rgba8Unorm), busy_world(Backend::cpu()));
    let camera = Camera::fit(Camera::area_of(&world), SIZE);
    easel.assert_like_pictures(&mut world, &camera);
    easel.assert_like_pictures(&mut world, &camera.zoomed(6.0, Vec2::new(120.0, 180.0)));
    easel.assert_like_pictures(&mut world, &camera.resized([201, 133]).zoomed(0.2, Vec2::ZERO));
    for camera in [camera.zoomed(300.0, Vec2::new(60.0, 200.0)), camera.panned(Vec2::splat(1e4))] {
        easel.painter.draw(&world, &camera, View::Liquid, &easel.target).unwrap();
        assert!(easel.mismatch(&world, &camera, View::Liquid) < 0.002);
    }
    world.remove_particles_in(&Shape::circle([11.0, 6.0], 5.0)).unwrap();
    easel.assert_like_pictures(&mut world, &camera);
}

#[test]
fn the_solvers_own_buffers_give_the_same_pictures_also_just_after_edits() {
    let mut easel = Easel::new(TextureFormat::Rgba8Unorm);
    let mut world = busy_world(Backend::device(&easel.device, &easel.queue));
    let camera = Camera::fit(Camera::area_of(&world), SIZE);
    easel.assert_like_pictures(&mut world, &camera);
    assert!(world.remove_particles_in(&Shape::circle([10.4, 5.3], 0.25)).unwrap() > 50);
    world.fill(&Shape::circle([11.8, 6.2], 0.3), world.find_material("sand").unwrap()).unwrap();
    easel.assert_like_pictures(&mut world, &camera);
    world.remove_particles_in(&Shape::circle([11.0, 6.0], 5.0)).unwrap();
    easel.assert_like_pictures(&mut world, &camera);
}

#[test]
fn an_srgb_target_gets_the_same_pictures() {
    let (mut easel, mut world) =
        (Easel::new(TextureFormat::Rgba8UnormSrgb), busy_world(Backend::cpu()));
    let camera = Camera::fit(Camera::area_of(&world), SIZE);
    easel.assert_like_pictures(&mut world, &camera.resized([201, 133]));
    world.step(0.6).unwrap();
    assert!(world.foam().count() > 20);
    easel.painter.draw(&world, &camera, View::Liquid, &easel.target).unwrap();
    assert!(easel.mismatch(&world, &camera, View::Liquid) < 0.002);
}

#[test]
fn misuse_is_an_error_and_the_painter_goes_on() {
    let (mut easel, mut world) =
        (Easel::new(TextureFormat::Rgba8Unorm), busy_world(Backend::cpu()));
    let (camera, view) = (Camera::fit(Camera::area_of(&world), SIZE), View::Liquid);
    let error =
        easel.painter.draw(&world, &camera.resized([385, 9]), view, &easel.target).unwrap_err();
    assert_eq!(error.to_string(), "target must be at least the camera's 385 × 9 pixels");
    let outcome = easel.painter.draw_in_place(&mut world, &camera, view, &easel.target);
    assert!(matches!(outcome, Err(Error::Backend(_))));
    let outcome = Painter::new(&easel.device, &easel.queue, TextureFormat::Depth32Float);
    assert!(matches!(outcome, Err(Error::Backend(_))));
    let mut other = Painter::new(&easel.device, &easel.queue, TextureFormat::Bgra8Unorm).unwrap();
    assert!(matches!(other.draw(&world, &camera, view, &easel.target), Err(Error::Backend(_))));

    easel.painter.draw(&world, &camera, view, &easel.target).unwrap();
    assert!(easel.mismatch(&world, &camera, view) < 0.002);
}
