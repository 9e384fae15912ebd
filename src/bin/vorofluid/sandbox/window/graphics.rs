//! Making a frame, in the same way on a desktop and in a page.

use super::fingers::Fingers;
use super::input_queue::InputQueue;
use super::interface;
use super::renderer::Renderer;
use crate::sandbox::platform::Instant;
use crate::sandbox::state::Sandbox;
use crate::sandbox::{actions, ui};
use std::sync::Arc;
use std::time::Duration;
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

/// The graphics are restarted at most this many times with no good frame in between.
pub const MAX_RESTARTS: u32 = 4;

/// What must be made again after a lost device. That includes egui, whose textures were on it.
pub struct Graphics {
    pub renderer: Renderer,
    pub input: egui_winit::State,
    fingers: Fingers,
}

pub struct Frame {
    /// Whether the surface was ready for it.
    pub is_shown: bool,
    /// When the next is wanted, if ever.
    pub next: Option<Instant>,
}

impl Graphics {
    /// Opens a device on one of `backends`, and offers it to the solver.
    pub async fn open(
        window: &Arc<Window>,
        display: OwnedDisplayHandle,
        backends: wgpu::Backends,
        sandbox: &mut Sandbox,
    ) -> Result<Self, String> {
        let renderer = Renderer::new(window, display, backends).await?;
        let mut input = egui_winit::State::new(
            ui::context(),
            egui::ViewportId::ROOT,
            window,
            Some(window.scale_factor() as f32),
            None,
            Some(renderer.max_texture_side() as usize),
        );
        // A window that already has the focus gets no new focus event.
        input.egui_input_mut().focused = window.has_focus();
        sandbox.document.backends.set_device(renderer.backend(), renderer.is_software());
        sandbox.notices.report(sandbox.document.apply_backend());
        Ok(Self { renderer, input, fingers: Fingers::default() })
    }

    /// The least time between two frames. A software adapter draws on the solver's cores, so it
    /// gets few. Hardware waits for vsync, and its limit matters only where vsync does not work.
    pub fn min_interval(&self) -> Duration {
        Duration::from_secs(1) / if self.renderer.is_software() { 30 } else { 250 }
    }

    /// Runs the interface, steps the world and draws both. An error is why the graphics must be
    /// restarted.
    pub async fn frame(
        &mut self,
        window: &Window,
        queue: &mut InputQueue,
        sandbox: &mut Sandbox,
    ) -> Result<Frame, String> {
        if let Some(cause) = self.renderer.failure() {
            return Err(cause);
        }
        let start = Instant::now();
        let mut input = self.input.take_egui_input(window);
        input.events = queue.next_batch(self.fingers.filter(input.events, start));

        let context = self.input.egui_ctx().clone();
        let mut output = context.run_ui(input, |root| interface::run(root, sandbox));
        self.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        let wait = output.viewport_output.get(&egui::ViewportId::ROOT).map(|it| it.repaint_delay);
        let interface_time = start.elapsed();
        actions::advance(sandbox).await;

        let Some(time) = self.renderer.draw(window, sandbox, &context, output)? else {
            return Ok(Frame { is_shown: false, next: Some(start) });
        };
        sandbox.timings.drawing = (interface_time + time).as_secs_f64();
        let is_busy = sandbox.is_simulating() || queue.needs_frame() || self.fingers.needs_frame();
        let next = start.checked_add(wait.filter(|_| !is_busy).unwrap_or_default());
        Ok(Frame { is_shown: true, next })
    }
}
