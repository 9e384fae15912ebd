//! The window's surface and device, and putting a frame on them.

use crate::sandbox::platform::{IN_BROWSER, Instant};
use crate::sandbox::state::Sandbox;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, OnceLock};
use std::time::Duration;
use vorofluid::Backend;
use vorofluid::render::Painter;
use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

const NO_ADAPTER: &str = if IN_BROWSER {
    "this browser has neither WebGPU nor WebGL2; turn on its graphics acceleration, or try another"
} else {
    "there is no GPU adapter that can draw in a window; install a driver (Mesa's lavapipe runs in \
     software)"
};

pub struct Renderer {
    surface: wgpu::Surface<'static>,
    device: wgpu::Device,
    queue: wgpu::Queue,
    config: wgpu::SurfaceConfiguration,
    is_configured: bool,
    painter: Painter,
    interface: egui_wgpu::Renderer,
    /// The first thing that went wrong on the device, after which it is not trusted.
    failure: Arc<OnceLock<String>>,
}

impl Renderer {
    pub async fn new(
        window: &Arc<Window>,
        display: OwnedDisplayHandle,
        backends: wgpu::Backends,
    ) -> Result<Self, String> {
        let descriptor = wgpu::InstanceDescriptor {
            backends,
            flags: wgpu::InstanceFlags::empty(),
            ..wgpu::InstanceDescriptor::new_with_display_handle(Box::new(display))
        };
        let instance = wgpu::util::new_instance_with_webgpu_detection(descriptor.with_env()).await;
        let surface = instance.create_surface(window.clone()).map_err(|_| NO_ADAPTER)?;
        let adapter = instance.request_adapter(&wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::HighPerformance,
            compatible_surface: Some(&surface),
            ..Default::default()
        });
        let adapter = adapter.await.map_err(|_| NO_ADAPTER)?;
        let device = adapter.request_device(&wgpu::DeviceDescriptor {
            label: Some("sandbox"),
            required_limits: adapter.limits(),
            ..Default::default()
        });
        let (device, queue) =
            device.await.map_err(|error| format!("cannot open the GPU: {error}"))?;

        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error| _ = on_error.set(format!("{error}"))));
        device.set_device_lost_callback(move |_, _| _ = on_loss.set("the device was lost".into()));

        let mut config = surface.get_default_config(&adapter, 1, 1).ok_or(NO_ADAPTER)?;
        // The painter and egui blend sRGB-encoded values, so the surface must not convert them.
        let is_unorm = |format: &TextureFormat| {
            matches!(format, TextureFormat::Bgra8Unorm | TextureFormat::Rgba8Unorm)
        };
        let formats = surface.get_capabilities(&adapter).formats;
        config.format = formats.into_iter().find(is_unorm).unwrap_or(config.format);
        config.present_mode = wgpu::PresentMode::AutoVsync;
        let painter = Painter::new(&device, &queue, config.format).map_err(|it| it.to_string())?;
        let options = egui_wgpu::RendererOptions { dithering: false, ..Default::default() };
        let interface = egui_wgpu::Renderer::new(&device, config.format, options);
        Ok(Self {
            surface,
            device,
            queue,
            config,
            is_configured: false,
            painter,
            interface,
            failure,
        })
    }

    /// The back end that runs the solver on this device, unless it has no compute shaders.
    pub fn backend(&self) -> Option<Backend> {
        let can_compute = self.device.limits().max_compute_workgroups_per_dimension > 0;
        can_compute.then(|| Backend::device(&self.device, &self.queue))
    }

    pub fn is_software(&self) -> bool {
        self.device.adapter_info().device_type == wgpu::DeviceType::Cpu
    }

    pub fn max_texture_side(&self) -> u32 {
        self.device.limits().max_texture_dimension_2d
    }

    /// Why the device can no longer be used, if it cannot.
    pub fn failure(&self) -> Option<String> {
        // A loss is reported only when the device is polled, and polling a lost one may panic.
        let polled = catch_unwind(AssertUnwindSafe(|| self.device.poll(wgpu::PollType::Poll)));
        self.failure.get().cloned().or(polled.err().map(|_| "the device was lost".to_owned()))
    }

    /// Loses the device on purpose, so that a new one is opened just as after a real loss.
    pub fn abandon_device(&self) {
        self.device.destroy();
        _ = self.failure.set("as asked".to_owned());
    }

    /// Shows the world with the interface over it. Returns the time that took, not counting the
    /// wait for the display, or `None` if the surface has no frame available yet.
    pub fn draw(
        &mut self,
        window: &Window,
        sandbox: &mut Sandbox,
        context: &egui::Context,
        mut output: egui::FullOutput,
    ) -> Result<Option<Duration>, String> {
        let textures = std::mem::take(&mut output.textures_delta.set);
        let unused = std::mem::take(&mut output.textures_delta.free);
        // egui's renderer panics if the device is lost in the middle of a frame.
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            for (&id, changes) in &textures {
                for change in changes {
                    self.interface.update_texture(&self.device, &self.queue, id, change);
                }
            }
            let Some(frame) = self.next_frame(window)? else { return Ok(None) };
            let start = Instant::now();
            let target = frame.texture.create_view(&Default::default());
            self.draw_world(sandbox, &target).map_err(|error| error.to_string())?;
            self.draw_interface(context, output, &target);
            window.pre_present_notify();
            self.queue.present(frame);
            Ok(Some(start.elapsed()))
        }));
        unused.iter().for_each(|id| self.interface.free_texture(id));
        match self.failure.get() {
            Some(cause) => Err(cause.clone()),
            None => outcome.unwrap_or_else(|_| Err("drawing failed".to_owned())),
        }
    }

    fn next_frame(&mut self, window: &Window) -> Result<Option<wgpu::SurfaceTexture>, String> {
        let size =
            <[u32; 2]>::from(window.inner_size()).map(|it| it.clamp(1, self.max_texture_side()));
        if !self.is_configured || size != [self.config.width, self.config.height] {
            [self.config.width, self.config.height] = size;
            self.surface.configure(&self.device, &self.config);
            self.is_configured = true;
        }
        match self.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) => Ok(Some(frame)),
            CurrentSurfaceTexture::Suboptimal(frame) => {
                self.is_configured = false;
                Ok(Some(frame))
            }
            CurrentSurfaceTexture::Outdated => {
                self.is_configured = false;
                Ok(None)
            }
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Occluded => Ok(None),
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                Err("the surface was lost".to_owned())
            }
        }
    }

    fn draw_world(
        &mut self,
        sandbox: &mut Sandbox,
        target: &wgpu::TextureView,
    ) -> Result<(), vorofluid::Error> {
        // The window may have shrunk since the interface was laid out.
        let ([width, height], view) = (sandbox.viewport.camera().size(), sandbox.view);
        let size = [width.min(self.config.width), height.min(self.config.height)];
        let (camera, world) =
            (sandbox.viewport.camera().resized(size), &mut sandbox.document.world);
        // If the GPU solver has failed, the next step reports it. Until then the host's copy of the
        // particles is drawn.
        if world.is_on_gpu() && self.painter.draw_in_place(world, &camera, view, target).is_ok() {
            return Ok(());
        }
        self.painter.draw(world, &camera, view, target)
    }

    fn draw_interface(
        &mut self,
        context: &egui::Context,
        output: egui::FullOutput,
        target: &wgpu::TextureView,
    ) {
        let meshes = context.tessellate(output.shapes, output.pixels_per_point);
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: [self.config.width, self.config.height],
            pixels_per_point: output.pixels_per_point,
        };
        let mut encoder = self.device.create_command_encoder(&Default::default());
        let uploads = self.interface.update_buffers(
            &self.device,
            &self.queue,
            &mut encoder,
            &meshes,
            &screen,
        );
        let pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("interface"),
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Load, store: wgpu::StoreOp::Store },
            })],
            ..Default::default()
        });
        self.interface.render(&mut pass.forget_lifetime(), &meshes, &screen);
        self.queue.submit(uploads.into_iter().chain([encoder.finish()]));
    }
}
