//! A game with its own wgpu device and shader, drawing particles where the solver keeps them.
//!
//! `cargo run --release --example own_device`, and click to make a splash. For the sandbox's look
//! with no shader of your own, use `vorofluid::render::Painter` instead.

use std::error::Error;
use std::sync::Arc;
use std::time::Instant;
use vorofluid::{Backend, MaterialId, Shape, Vec2, World, WorldDef, wgpu};
use winit::application::ApplicationHandler;
use winit::event::{ElementState, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowId};

/// The tank fills the window. In metres.
const TANK: Vec2 = Vec2::new(4.0, 3.0);

const SHADER: &str = "
@group(0) @binding(0) var<uniform> to_clip: vec4f; // a scale in xy, an offset in zw
@group(0) @binding(1) var<storage> slots: array<u32>;
@group(0) @binding(2) var<storage> motions: array<vec4f>;

struct Dot {
    @builtin(position) position: vec4f,
    @location(0) corner: vec2f,
    @location(1) speed: f32,
}

@vertex fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) particle: u32) -> Dot {
    let motion = motions[slots[particle]];
    let corner = 2.0 * vec2f(f32(vertex & 1u), f32(vertex >> 1u)) - 1.0;
    let clip = (motion.xy + 0.6 * corner) * to_clip.xy + to_clip.zw;
    return Dot(vec4f(clip, 0.0, 1.0), corner, length(motion.zw * to_clip.xy));
}

@fragment fn fill(in: Dot) -> @location(0) vec4f {
    if length(in.corner) > 1.0 { discard; }
    return mix(vec4f(0.02, 0.2, 0.8, 1.0), vec4f(1.0), saturate(0.2 * in.speed));
}";

struct Game {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    pipeline: wgpu::RenderPipeline,
    to_clip: wgpu::Buffer,
    world: World,
    pointer: Vec2,
    last_frame: Instant,
}

impl Game {
    fn new(events: &ActiveEventLoop) -> Result<Self, Box<dyn Error>> {
        let window = Arc::new(events.create_window(Window::default_attributes())?);
        let instance = wgpu::Instance::default();
        let surface = instance.create_surface(window.clone())?;
        let wishes = wgpu::RequestAdapterOptions {
            compatible_surface: Some(&surface),
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&wishes))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        let config =
            surface.get_default_config(&adapter, 1, 1).ok_or("the surface has no format")?;
        let to_clip = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("to clip"),
            size: 16,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });

        // This is all it takes for the solver to share the game's device.
        let backend = Backend::device(&device, &queue);
        let mut world = World::new(WorldDef::new(0.04).walls(Vec2::ZERO, TANK), backend)?;
        world.fill(&Shape::rect([0.0, 0.0], [1.5, 2.0]), MaterialId::WATER)?;

        let pipeline = pipeline(&device, config.format);
        let (pointer, last_frame) = (Vec2::ZERO, Instant::now());
        Ok(Self {
            window,
            surface,
            config,
            device,
            queue,
            pipeline,
            to_clip,
            world,
            pointer,
            last_frame,
        })
    }

    fn handle(&mut self, event: WindowEvent) -> Result<(), Box<dyn Error>> {
        let size = self.window.inner_size();
        match event {
            WindowEvent::CursorMoved { position, .. } => {
                let share =
                    Vec2::from(<[f32; 2]>::from(position)) / Vec2::from(<[f32; 2]>::from(size));
                self.pointer = TANK * Vec2::new(share.x, 1.0 - share.y);
            }
            WindowEvent::MouseInput { state: ElementState::Pressed, .. } => {
                self.world.fill(&Shape::circle(self.pointer, 0.25), MaterialId::WATER)?;
            }
            WindowEvent::RedrawRequested if size.width > 0 && size.height > 0 => {
                let dt = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
                self.world.step(dt.as_secs_f64().min(1.0 / 30.0))?;
                if (self.config.width, self.config.height) != size.into() {
                    (self.config.width, self.config.height) = size.into();
                    self.surface.configure(&self.device, &self.config);
                }
                match self.surface.get_current_texture() {
                    wgpu::CurrentSurfaceTexture::Success(frame)
                    | wgpu::CurrentSurfaceTexture::Suboptimal(frame) => {
                        self.draw(&frame.texture.create_view(&Default::default()))?;
                        self.queue.present(frame);
                    }
                    _ => self.surface.configure(&self.device, &self.config),
                }
                self.window.request_redraw();
            }
            _ => {}
        }
        Ok(())
    }

    fn draw(&mut self, target: &wgpu::TextureView) -> Result<(), vorofluid::Error> {
        // The buffers and their origin may change at any step, so ask for them every frame.
        let particles = self.world.gpu_buffers()?;
        let to_clip = [2.0 * particles.scale / TANK, 2.0 * particles.origin / TANK - 1.0];
        self.queue.write_buffer(&self.to_clip, 0, bytemuck::cast_slice(&to_clip));
        let buffers = [(0, &self.to_clip), (1, &particles.slots), (2, &particles.motions)];
        let group = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("particles"),
            layout: &self.pipeline.get_bind_group_layout(0),
            entries: &buffers.map(|(binding, buffer)| wgpu::BindGroupEntry {
                binding,
                resource: buffer.as_entire_binding(),
            }),
        });
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..4, 0..particles.count);
        drop(pass);
        self.queue.submit([encoder.finish()]);
        Ok(())
    }
}

fn pipeline(device: &wgpu::Device, format: wgpu::TextureFormat) -> wgpu::RenderPipeline {
    let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor {
        label: Some("dots"),
        source: wgpu::ShaderSource::Wgsl(SHADER.into()),
    });
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some("dots"),
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(format.into())],
        }),
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        multiview_mask: None,
        cache: None,
    })
}

/// No game until winit allows a window, and an error once the game has failed.
struct App(Result<Option<Game>, Box<dyn Error>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Ok(None) = self.0 {
            self.0 = Game::new(events).map(Some).inspect_err(|_| events.exit());
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(Some(game)) = &mut self.0 else { return };
        let is_over = event == WindowEvent::CloseRequested;
        let outcome = game.handle(event);
        if is_over || outcome.is_err() {
            self.0 = outcome.map(|()| None);
            events.exit();
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}
