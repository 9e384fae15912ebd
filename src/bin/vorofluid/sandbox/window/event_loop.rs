//! A desktop's event loop: when to make a frame, and what to do when the graphics fail.

use super::graphics::{Graphics, MAX_RESTARTS};
use super::input_queue::InputQueue;
use super::mac;
use crate::failure::Failure;
use crate::print::print_stderr;
use crate::sandbox::actions::{self, Action};
use crate::sandbox::state::{FILE_POLL_INTERVAL, Sandbox, WindowRequest};
use std::fmt::Display;
use std::sync::Arc;
use std::time::Instant;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

/// Ctrl-C, or a request from the system to end.
struct Interrupt;

struct App<'a> {
    sandbox: &'a mut Sandbox,
    window: Option<Arc<Window>>,
    graphics: Option<Graphics>,
    input_queue: InputQueue,
    title: String,
    last_frame: Instant,
    /// When the next frame is wanted, if ever.
    next_frame: Option<Instant>,
    is_occluded: bool,
    restarts: u32,
    outcome: Result<(), Failure>,
}

/// Opens the window, and runs it until the user quits or it fails.
pub fn show(sandbox: &mut Sandbox) -> Result<(), Failure> {
    let mut builder = EventLoop::with_user_event();
    mac::drop_default_menu(&mut builder);
    let events = builder.build().map_err(|error| {
        // winit starts its message with a place in its own source.
        let message = error.to_string();
        let cause = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
        let cause = cause.map_or(message.as_str(), |(_, cause)| cause);
        cannot_show(format!("there is no display to open a window on: {cause}"))
    })?;
    let proxy = events.create_proxy();
    // The first interrupt ends the loop tidily, and a second one ends the process at once.
    let mut is_repeat = false;
    _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_repeat, true) || proxy.send_event(Interrupt).is_err() {
            std::process::exit(1);
        }
    });
    let mut app = App {
        sandbox,
        window: None,
        graphics: None,
        input_queue: InputQueue::default(),
        title: String::new(),
        last_frame: Instant::now(),
        next_frame: Some(Instant::now()),
        is_occluded: false,
        restarts: 0,
        outcome: Ok(()),
    };
    let ending = events.run_app(&mut app);
    app.outcome.and(ending.map_err(|error| Failure::other(format!("the display failed: {error}"))))
}

/// The failure of a machine that cannot show a window, with the way round it.
fn cannot_show(cause: impl Display) -> Failure {
    Failure::other(format!(
        "{cause}\nto simulate and draw with no window, use \
         `vorofluid run SCENE --format gif --out DIR`"
    ))
}

impl App<'_> {
    /// Creates the graphics, and the window too if there is none yet.
    fn open(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        let window = match &self.window {
            Some(window) => window.clone(),
            None => {
                let attributes = Window::default_attributes()
                    .with_title("vorofluid")
                    .with_inner_size(LogicalSize::new(1200, 720))
                    .with_min_inner_size(LogicalSize::new(560, 320));
                let window = events
                    .create_window(attributes)
                    .map_err(|error| cannot_show(format!("cannot open a window: {error}")))?;
                self.window.insert(Arc::new(window)).clone()
            }
        };
        let (display, backends) = (events.owned_display_handle(), wgpu::Backends::all());
        let graphics = Graphics::open(&window, display, backends, self.sandbox);
        self.graphics = Some(pollster::block_on(graphics).map_err(cannot_show)?);
        Ok(())
    }

    fn restart_graphics(&mut self, events: &ActiveEventLoop, cause: &str) -> Result<(), Failure> {
        self.restarts += 1;
        if self.restarts > MAX_RESTARTS {
            return Err(cannot_show(format!("the graphics keep failing: {cause}")));
        }
        // A window holds one swap chain at a time, so the old one is dropped first.
        self.graphics = None;
        self.open(events)?;
        self.sandbox.notices.info(format!("restarted the graphics ({cause})"));
        self.next_frame = Some(Instant::now());
        Ok(())
    }

    fn frame(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        let (Some(window), Some(graphics)) = (&self.window, &mut self.graphics) else {
            return Ok(());
        };
        self.last_frame = Instant::now();
        match pollster::block_on(graphics.frame(window, &mut self.input_queue, self.sandbox)) {
            Ok(frame) => {
                self.next_frame = frame.next;
                self.restarts = if frame.is_shown { 0 } else { self.restarts };
            }
            Err(cause) => return self.restart_graphics(events, &cause),
        }
        let title = self.sandbox.title();
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }
        if self
            .sandbox
            .window_request
            .take_if(|request| *request == WindowRequest::RestartGraphics)
            .is_some()
        {
            graphics.renderer.abandon_device();
            self.next_frame = Some(Instant::now());
        }
        Ok(())
    }

    fn end_on_failure(&mut self, events: &ActiveEventLoop, outcome: Result<(), Failure>) {
        if outcome.is_err() {
            self.outcome = outcome;
            events.exit();
        }
    }

    fn is_visible(&self) -> bool {
        let size = self.window.as_ref().map(|window| window.inner_size()).unwrap_or_default();
        !self.is_occluded && size.width > 0 && size.height > 0
    }
}

impl ApplicationHandler<Interrupt> for App<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.graphics.is_none() {
            let outcome = self.open(events);
            self.end_on_failure(events, outcome);
        }
    }

    fn user_event(&mut self, events: &ActiveEventLoop, _: Interrupt) {
        self.end_on_failure(events, Err(Failure::other("interrupted")));
    }

    fn window_event(&mut self, events: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match &event {
            WindowEvent::RedrawRequested => {
                if self.is_visible() && !events.exiting() {
                    let outcome = self.frame(events);
                    self.end_on_failure(events, outcome);
                }
                return;
            }
            WindowEvent::CloseRequested => actions::apply(self.sandbox, [Action::Quit]),
            WindowEvent::Destroyed if !events.exiting() => {
                self.window = None;
                self.end_on_failure(events, Err(Failure::other("the window was destroyed")));
            }
            WindowEvent::Occluded(is_occluded) => self.is_occluded = *is_occluded,
            WindowEvent::DroppedFile(path) => {
                actions::apply(self.sandbox, [Action::OpenFile(path.clone())])
            }
            _ => {}
        }
        if let (Some(window), Some(graphics)) = (&self.window, &mut self.graphics) {
            _ = graphics.input.on_window_event(window, &event);
        }
        self.next_frame = Some(Instant::now());
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.sandbox.window_request == Some(WindowRequest::Quit) {
            return events.exit();
        }
        if self.sandbox.window_request.take_if(|it| *it == WindowRequest::Hide).is_some() {
            mac::hide_application(events);
        }
        if actions::poll_jobs(self.sandbox) {
            self.next_frame = Some(Instant::now());
        }
        let is_waiting = self.sandbox.is_waiting();
        let mut wake = Instant::now() + FILE_POLL_INTERVAL / if is_waiting { 20 } else { 1 };
        if let (Some(window), Some(graphics), Some(next_frame)) =
            (&self.window, &self.graphics, self.next_frame)
            && self.is_visible()
        {
            let next_frame = next_frame.max(self.last_frame + graphics.min_interval());
            if next_frame <= Instant::now() {
                window.request_redraw();
            } else {
                wake = wake.min(next_frame);
            }
        }
        events.set_control_flow(ControlFlow::WaitUntil(wake));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // A Mac's Dock or log-out ends the process right after this call, with no way to ask.
        let is_asked = self.sandbox.window_request == Some(WindowRequest::Quit);
        if cfg!(target_os = "macos") && !is_asked && self.outcome.is_ok() {
            let closing = actions::stop_recording(self.sandbox);
            self.sandbox.notices.report(closing);
            actions::rescue(self.sandbox).into_iter().for_each(print_stderr);
        }
        // The surface must go while the display is still connected.
        (self.graphics, self.window) = (None, None);
    }
}
