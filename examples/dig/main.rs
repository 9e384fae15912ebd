//! A game: dig through the earth to lead the pond over the wheel, which winds up the gate to the well.
//!
//! `cargo run --release --example dig`. Drag to dig, and press R to start again.

mod game;
#[cfg(test)]
mod tests;

use game::{Game, SIZE};
use std::error::Error;
use std::sync::Arc;
use std::time::Instant;
use vorofluid::render::{Camera, Painter, View};
use vorofluid::{Vec2, wgpu};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::{MouseButton, WindowEvent};
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::keyboard::Key;
use winit::window::{Window, WindowId};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

struct Screen {
    window: Arc<Window>,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    device: wgpu::Device,
    queue: wgpu::Queue,
    painter: Painter,
    game: Game,
    /// In metres.
    pointer: Vec2,
    is_digging: bool,
    last_frame: Instant,
}

impl Screen {
    fn new(events: &ActiveEventLoop) -> Outcome<Self> {
        let attributes = Window::default_attributes().with_inner_size(LogicalSize::new(960, 720));
        let window = Arc::new(events.create_window(attributes)?);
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
        surface.configure(&device, &config);
        Ok(Self {
            painter: Painter::new(&device, &queue, config.format)?,
            window,
            surface,
            config,
            device,
            queue,
            game: Game::new()?,
            pointer: Vec2::ZERO,
            is_digging: false,
            last_frame: Instant::now(),
        })
    }

    fn handle(&mut self, event: WindowEvent) -> Outcome {
        let camera = Camera::fit((Vec2::ZERO, SIZE), self.window.inner_size().into());
        let before = self.pointer;
        match event {
            WindowEvent::CursorMoved { position, .. } => {
                let pixel = Vec2::from(<[f32; 2]>::from(position));
                self.pointer = camera.to_metres(pixel).clamp(Vec2::ZERO, SIZE);
            }
            WindowEvent::MouseInput { button: MouseButton::Left, state, .. } => {
                self.is_digging = state.is_pressed();
            }
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() => {
                if let Key::Character("r" | "R") = event.logical_key.as_ref() {
                    self.game = Game::new()?;
                }
            }
            WindowEvent::RedrawRequested => return self.frame(&camera),
            _ => {}
        }
        if self.is_digging {
            self.game.dig(before, self.pointer)?;
        }
        Ok(())
    }

    fn frame(&mut self, camera: &Camera) -> Outcome {
        let dt = std::mem::replace(&mut self.last_frame, Instant::now()).elapsed();
        self.game.step(dt.as_secs_f32().min(1.0 / 30.0))?;
        self.window.set_title(&self.game.status()?);
        if [self.config.width, self.config.height] != camera.size() {
            [self.config.width, self.config.height] = camera.size();
            self.surface.configure(&self.device, &self.config);
        }
        match self.surface.get_current_texture() {
            wgpu::CurrentSurfaceTexture::Success(frame)
            | wgpu::CurrentSurfaceTexture::Suboptimal(frame) => {
                let target = frame.texture.create_view(&Default::default());
                self.painter.draw(&self.game.world, camera, View::Liquid, &target)?;
                self.queue.present(frame);
            }
            _ => self.surface.configure(&self.device, &self.config),
        }
        self.window.request_redraw();
        Ok(())
    }
}

/// No screen until winit allows a window, and an error once the game has failed.
struct App(Outcome<Option<Screen>>);

impl ApplicationHandler for App {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if let Ok(None) = self.0 {
            self.0 = Screen::new(events).map(Some).inspect_err(|_| events.exit());
        }
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Ok(Some(screen)) = &mut self.0 else { return };
        let is_over = event == WindowEvent::CloseRequested;
        let outcome = screen.handle(event);
        if is_over || outcome.is_err() {
            self.0 = outcome.map(|()| None);
            events.exit();
        }
    }
}

fn main() -> Outcome {
    let mut app = App(Ok(None));
    EventLoop::new()?.run_app(&mut app)?;
    app.0.map(drop)
}
