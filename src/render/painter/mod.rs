//! Drawing on the GPU.

mod pipelines;
mod resources;

use super::camera::Camera;
use super::drawing::Drawing;
use super::look::{Look, SURROUND};
use super::view::View;
use crate::solver::gpu::Gpu;
use crate::{Error, GpuBuffers, World};
use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec3};
use pipelines::Pipelines;
use resources::{Upload, bind};
use wgpu::{BufferUsages, TextureFormat, TextureView};

/// Draws worlds into textures of your own device, as [`Picture`](super::Picture) does on the CPU.
///
/// ```no_run
/// use vorofluid::render::{Camera, Painter, View};
/// use vorofluid::{Backend, Scene, wgpu};
/// # fn game(device: &wgpu::Device, queue: &wgpu::Queue, target: &wgpu::TextureView)
/// #     -> Result<(), vorofluid::Error> {
///
/// let mut world = Scene::builtin("dam-break")?.build(Backend::device(device, queue))?;
/// let mut painter = Painter::new(device, queue, wgpu::TextureFormat::Bgra8Unorm)?;
/// let camera = Camera::fit(Camera::area_of(&world), [1280, 720]);
/// world.step(1.0 / 60.0)?;
/// painter.draw_in_place(&mut world, &camera, View::Liquid, target)?;
/// # Ok(())
/// # }
/// ```
#[derive(Debug)]
pub struct Painter {
    gpu: Gpu,
    format: TextureFormat,
    pipelines: Pipelines,
    resources: Resources,
}

/// The buffers that are reused from one picture to the next.
#[derive(Debug)]
struct Resources {
    frame: Upload,
    slots: Upload,
    motions: Upload,
    cells: Upload,
    vertices: Upload,
    triangles: Upload,
    figures: Upload,
    drawing: Drawing,
}

/// As `shaders/draw.wgsl` declares it.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Frame {
    look: Look,
    size: Vec2,
    origin: Vec2,
    zoom: f32,
    speed_scale: f32,
    pressure_scale: f32,
    padding: [f32; 3],
}

impl Painter {
    /// Compiles the shaders for targets of `format`, which must be one that can be blended into.
    /// The device needs wgpu's default limits.
    ///
    /// Edges are blended as the format has it, so one that is not sRGB matches a `Picture` best.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        format: TextureFormat,
    ) -> Result<Self, Error> {
        let gpu = Gpu::new(device.clone(), queue.clone());
        let pipelines = gpu.guard(|| Ok(Pipelines::new(device, format)))?;
        Ok(Self { gpu, format, pipelines, resources: Resources::new() })
    }

    /// Draws `world`, on any back end, from a copy of its particles, and submits the work.
    ///
    /// `target` is a view of a whole texture with one sample a pixel. All of it is cleared, and
    /// the picture goes in its top left corner. One that is smaller than the camera's picture is
    /// an error, and so is whatever wgpu refuses.
    pub fn draw(
        &mut self,
        world: &World,
        camera: &Camera,
        view: View,
        target: &TextureView,
    ) -> Result<(), Error> {
        self.paint(world, None, camera, view, target)
    }

    /// As [`draw`](Self::draw), but the views of speed and pressure read the particles where the
    /// solver keeps them. The world must run on this painter's device, through
    /// [`Backend::device`](crate::Backend::device).
    ///
    /// The other views need the graph, which lives on the CPU, and are still uploaded.
    pub fn draw_in_place(
        &mut self,
        world: &mut World,
        camera: &Camera,
        view: View,
        target: &TextureView,
    ) -> Result<(), Error> {
        let buffers = world.gpu_buffers()?;
        self.paint(world, Some(buffers), camera, view, target)
    }

    fn paint(
        &mut self,
        world: &World,
        buffers: Option<GpuBuffers>,
        camera: &Camera,
        view: View,
        target: &TextureView,
    ) -> Result<(), Error> {
        let ([width, height], texture) = (camera.size(), target.texture());
        if texture.width() < width || texture.height() < height {
            let problem = format!("must be at least the camera's {width} × {height} pixels");
            return Err(Error::invalid("target", problem));
        }
        let Self { gpu, format, pipelines, resources } = self;
        let outcome = gpu.guard(|| {
            let look = Look::new(world, camera, view);
            let particles = buffers.unwrap_or_else(|| resources.copy_particles(gpu, world, view));
            let frame = resources.frame.write(gpu, &[Frame::new(look, &particles, camera, view)]);
            let bound = [&frame, &particles.motions, &particles.cells];
            let bound = bound.into_iter().map(wgpu::Buffer::as_entire_binding);
            let group = bind(&gpu.device, "frame", &pipelines.frame_layout, bound);
            let Resources { vertices, triangles, figures, drawing, .. } = resources;
            drawing.collect(world, camera, view, &look);
            let figures = figures.write(gpu, &drawing.figures);
            let draw_figures = |pass: &mut wgpu::RenderPass, from: usize, to: usize| {
                pass.set_pipeline(&pipelines.figures);
                pass.set_vertex_buffer(0, figures.slice(..));
                pass.draw(0..4, from as u32..to as u32);
            };

            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            let mut pass = begin(&mut encoder, target, surround(*format));
            pass.set_viewport(0.0, 0.0, width as f32, height as f32, 0.0, 1.0);
            pass.set_bind_group(0, &group, &[]);
            let (low, high) = look.room(camera.size());
            if low.cmplt(high).all() {
                pass.set_scissor_rect(low.x, low.y, high.x - low.x, high.y - low.y);
                pass.set_pipeline(&pipelines.air);
                pass.draw(0..4, 0..1);
                pass.set_pipeline(&pipelines.matter);
                pass.set_vertex_buffer(0, vertices.write(gpu, drawing.vertices()).slice(..));
                let indices = triangles.write(gpu, drawing.triangles());
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..3 * drawing.triangles().len() as u32, 0, 0..1);
                draw_figures(&mut pass, 0, drawing.within_walls);
            }
            pass.set_scissor_rect(0, 0, width, height);
            if has_dots(view) {
                pass.set_pipeline(&pipelines.dots);
                pass.set_vertex_buffer(0, particles.slots.slice(..));
                pass.draw(0..4, 0..particles.count);
            }
            draw_figures(&mut pass, drawing.within_walls, drawing.figures.len());
            drop(pass);
            gpu.queue.submit([encoder.finish()]);
            Ok(())
        });
        // What wgpu failed to allocate stays invalid, and would spoil every later picture.
        outcome.inspect_err(|_| self.resources = Resources::new())
    }
}

impl Resources {
    fn new() -> Self {
        Self {
            frame: Upload::new("frame", BufferUsages::UNIFORM),
            slots: Upload::new("slots", BufferUsages::VERTEX),
            motions: Upload::new("motions", BufferUsages::STORAGE),
            cells: Upload::new("cells", BufferUsages::STORAGE),
            vertices: Upload::new("vertices", BufferUsages::VERTEX),
            triangles: Upload::new("triangles", BufferUsages::INDEX),
            figures: Upload::new("figures", BufferUsages::VERTEX),
            drawing: Drawing::default(),
        }
    }

    /// Uploads the particles in the solver's layout, so that one shader reads both.
    fn copy_particles(&mut self, gpu: &Gpu, world: &World, view: View) -> GpuBuffers {
        let count = if has_dots(view) { world.len() } else { 0 };
        let motions = world.positions()[..count].iter().zip(world.velocities());
        let motions: Vec<_> = motions.map(|(&position, &velocity)| [position, velocity]).collect();
        let cells: Vec<_> = world.pressures()[..count].iter().map(|&value| [value; 4]).collect();
        GpuBuffers {
            slots: self.slots.write(gpu, &Vec::from_iter(0..count as u32)),
            motions: self.motions.write(gpu, &motions),
            cells: self.cells.write(gpu, &cells),
            count: count as u32,
            origin: Vec2::ZERO,
            scale: 1.0,
            pressure_scale: 1.0,
        }
    }
}

/// Whether the shader draws the view's particles itself.
fn has_dots(view: View) -> bool {
    matches!(view, View::Speed | View::Pressure)
}

impl Frame {
    fn new(look: Look, particles: &GpuBuffers, camera: &Camera, view: View) -> Self {
        let shows_pressure = view == View::Pressure;
        Self {
            look,
            size: UVec2::from(camera.size()).as_vec2(),
            origin: camera.to_pixels(particles.origin),
            zoom: camera.scale() * particles.scale,
            speed_scale: if shows_pressure { 0.0 } else { particles.scale },
            pressure_scale: if shows_pressure { particles.pressure_scale } else { 0.0 },
            padding: [0.0; 3],
        }
    }
}

fn surround(format: TextureFormat) -> wgpu::Color {
    let linear = ((SURROUND + 0.055) / 1.055).powf(2.4);
    let Vec3 { x, y, z } = if format.is_srgb() { linear } else { SURROUND };
    wgpu::Color { r: x.into(), g: y.into(), b: z.into(), a: 1.0 }
}

fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &TextureView,
    clear: wgpu::Color,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store: wgpu::StoreOp::Store };
    let target =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("picture"),
        color_attachments: &[Some(target)],
        ..Default::default()
    })
}
