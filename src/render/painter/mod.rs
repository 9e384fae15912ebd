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
use pipelines::{Pipelines, STORED_BINDINGS};
use resources::{Offscreen, Upload, bind};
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
    pipelines: Pipelines,
    resources: Resources,
}

/// The buffers that are reused from one picture to the next.
#[derive(Debug)]
struct Resources {
    frame: Upload,
    dots: Upload,
    vertices: Upload,
    triangles: Upload,
    figures: Upload,
    drawing: Drawing,
    offscreen: Option<Offscreen>,
}

/// Where the dots' particles come from.
enum Dots<'a> {
    Copied(&'a World),
    /// The solver's buffers, with the pipeline that reads them.
    Stored(GpuBuffers, &'a (wgpu::RenderPipeline, wgpu::BindGroupLayout)),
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
    /// WebGL2's limits are enough for the device.
    ///
    /// A format that is sRGB looks the same as one that is not, and takes one more pass.
    pub fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        format: TextureFormat,
    ) -> Result<Self, Error> {
        let gpu = Gpu::new(device.clone(), queue.clone());
        let pipelines = gpu.guard(|| Ok(Pipelines::new(device, format)))?;
        Ok(Self { gpu, pipelines, resources: Resources::new() })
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
        let Self { gpu, pipelines, resources } = self;
        let outcome = gpu.guard(|| {
            let look = Look::new(world, camera, view);
            let dots = match buffers.zip(pipelines.stored_dots.as_ref()) {
                Some((buffers, pipeline)) => Dots::Stored(buffers, pipeline),
                None => Dots::Copied(world),
            };
            let frame = resources.frame.write(gpu, &[Frame::new(look, &dots, camera, view)]);
            let bound = [(0, frame.as_entire_binding())];
            let group = bind(&gpu.device, "frame", &pipelines.frame_layout, bound);
            resources.drawing.collect(world, camera, view, &look);
            if pipelines.linear.is_some() {
                resources.offscreen.take_if(|offscreen| offscreen.size != camera.size());
                let new = || Offscreen::new(&gpu.device, &pipelines.picture_layout, camera.size());
                resources.offscreen.get_or_insert_with(new);
            }

            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            let first = resources.offscreen.as_ref().map_or(target, |offscreen| &offscreen.view);
            let mut pass = begin(&mut encoder, first, SURROUND, camera, &group);
            let dots = has_dots(view).then_some(dots);
            resources.record(&mut pass, gpu, pipelines, dots, &look, camera);
            drop(pass);
            if let Some((linear, offscreen)) =
                pipelines.linear.as_ref().zip(resources.offscreen.as_ref())
            {
                let surround = ((SURROUND + 0.055) / 1.055).powf(2.4);
                let mut pass = begin(&mut encoder, target, surround, camera, &group);
                pass.set_pipeline(linear);
                pass.set_bind_group(1, &offscreen.group, &[]);
                pass.draw(0..4, 0..1);
            }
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
            dots: Upload::new("dots", BufferUsages::VERTEX),
            vertices: Upload::new("vertices", BufferUsages::VERTEX),
            triangles: Upload::new("triangles", BufferUsages::INDEX),
            figures: Upload::new("figures", BufferUsages::VERTEX),
            drawing: Drawing::default(),
            offscreen: None,
        }
    }

    /// Uploads the drawing, and records it and any `dots`.
    fn record(
        &mut self,
        pass: &mut wgpu::RenderPass,
        gpu: &Gpu,
        pipelines: &Pipelines,
        dots: Option<Dots>,
        look: &Look,
        camera: &Camera,
    ) {
        let (drawing, [width, height]) = (&self.drawing, camera.size());
        let figures = self.figures.write(gpu, &drawing.figures);
        // Browsers warn of a draw of nothing, so there is none.
        let draw_figures = |pass: &mut wgpu::RenderPass, from: usize, to: usize| {
            if from < to {
                pass.set_pipeline(&pipelines.figures);
                pass.set_vertex_buffer(0, figures.slice(..));
                pass.draw(0..4, from as u32..to as u32);
            }
        };
        let (low, high) = look.room(camera.size());
        if low.cmplt(high).all() {
            pass.set_scissor_rect(low.x, low.y, high.x - low.x, high.y - low.y);
            pass.set_pipeline(&pipelines.air);
            pass.draw(0..4, 0..1);
            if !drawing.triangles().is_empty() {
                pass.set_pipeline(&pipelines.matter);
                pass.set_vertex_buffer(0, self.vertices.write(gpu, drawing.vertices()).slice(..));
                let indices = self.triangles.write(gpu, drawing.triangles());
                pass.set_index_buffer(indices.slice(..), wgpu::IndexFormat::Uint32);
                pass.draw_indexed(0..3 * drawing.triangles().len() as u32, 0, 0..1);
            }
            draw_figures(pass, 0, drawing.within_walls);
            pass.set_scissor_rect(0, 0, width, height);
        }
        match dots {
            Some(Dots::Copied(world)) if !world.is_empty() => {
                let particles =
                    world.positions().iter().zip(world.velocities()).zip(world.pressures());
                let dots = particles.map(|((at, velocity), &pressure)| {
                    [at.x, at.y, velocity.x, velocity.y, pressure]
                });
                pass.set_pipeline(&pipelines.dots);
                pass.set_vertex_buffer(0, self.dots.write(gpu, &Vec::from_iter(dots)).slice(..));
                pass.draw(0..4, 0..world.len() as u32);
            }
            Some(Dots::Stored(particles, (pipeline, layout))) if particles.count > 0 => {
                let buffers =
                    [&particles.motions, &particles.cells].map(|it| it.as_entire_binding());
                let group = bind(&gpu.device, "particles", layout, STORED_BINDINGS.zip(buffers));
                pass.set_pipeline(pipeline);
                pass.set_bind_group(1, &group, &[]);
                pass.set_vertex_buffer(0, particles.slots.slice(..));
                pass.draw(0..4, 0..particles.count);
            }
            _ => {}
        }
        draw_figures(pass, drawing.within_walls, drawing.figures.len());
    }
}

/// Whether the shader draws the view's particles itself.
fn has_dots(view: View) -> bool {
    matches!(view, View::Speed | View::Pressure)
}

impl Frame {
    fn new(look: Look, dots: &Dots, camera: &Camera, view: View) -> Self {
        let (origin, scale, pressure_scale) = match dots {
            Dots::Copied(_) => (Vec2::ZERO, 1.0, 1.0),
            Dots::Stored(it, _) => (it.origin, it.scale, it.pressure_scale),
        };
        let shows_pressure = view == View::Pressure;
        Self {
            look,
            size: UVec2::from(camera.size()).as_vec2(),
            origin: camera.to_pixels(origin),
            zoom: camera.scale() * scale,
            speed_scale: if shows_pressure { 0.0 } else { scale },
            pressure_scale: if shows_pressure { pressure_scale } else { 0.0 },
            padding: [0.0; 3],
        }
    }
}

/// Clears all of `view`, and starts a pass on the camera's part of it.
fn begin<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &TextureView,
    Vec3 { x, y, z }: Vec3,
    camera: &Camera,
    frame: &wgpu::BindGroup,
) -> wgpu::RenderPass<'a> {
    let clear = wgpu::Color { r: x.into(), g: y.into(), b: z.into(), a: 1.0 };
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store: wgpu::StoreOp::Store };
    let target =
        wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops };
    let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("picture"),
        color_attachments: &[Some(target)],
        ..Default::default()
    });
    let [width, height] = camera.size();
    pass.set_viewport(0.0, 0.0, width as f32, height as f32, 0.0, 1.0);
    pass.set_scissor_rect(0, 0, width, height);
    pass.set_bind_group(0, frame, &[]);
    pass
}
