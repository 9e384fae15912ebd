//! The event loop: when to make a frame, and what to do when the screen fails.

use super::backlog::Backlog;
use super::cannot_show;
use super::screen::Screen;
use super::state::{Request, Sandbox};
use super::{ui, watch};
use crate::failure::Failure;

use std::sync::Arc;
use std::time::{Duration, Instant};
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Window, WindowId};

/// The screen is given up after this many faults with no good frame between them.
const MOST_FAULTS: u32 = 4;

/// Ctrl-C, or a request from the system to end.
struct Interrupt;

struct Shell<'a> {
    sandbox: &'a mut Sandbox,
    window: Option<Arc<Window>>,
    front: Option<Front>,
    backlog: Backlog,
    title: String,
    last_frame: Instant,
    /// When the next frame is wanted, if ever.
    due: Option<Instant>,
    is_occluded: bool,
    faults: u32,
    outcome: Result<(), Failure>,
}

/// All that a lost device takes with it. egui goes too, as its textures were on the device.
struct Front {
    screen: Screen,
    input: egui_winit::State,
}

pub fn show(sandbox: &mut Sandbox) -> Result<(), Failure> {
    let events = EventLoop::with_user_event().build().map_err(|error| {
        // winit starts its message with a place in its own source.
        let message = error.to_string();
        let cause = message.split_once(".rs:").and_then(|(_, rest)| rest.split_once(": "));
        let cause = cause.map_or(message.as_str(), |(_, cause)| cause);
        cannot_show(format!("there is no display to open a window on: {cause}"))
    })?;
    let proxy = events.create_proxy();
    let mut is_repeat = false;
    _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_repeat, true) || proxy.send_event(Interrupt).is_err() {
            std::process::exit(1);
        }
    });
    let mut shell = Shell {
        sandbox,
        window: None,
        front: None,
        backlog: Backlog::default(),
        title: String::new(),
        last_frame: Instant::now(),
        due: Some(Instant::now()),
        is_occluded: false,
        faults: 0,
        outcome: Ok(()),
    };
    let ending = events.run_app(&mut shell);
    shell
        .outcome
        .and(ending.map_err(|error| Failure::other(format!("the display failed: {error}"))))
}

impl Shell<'_> {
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
        let screen = Screen::new(&window, events.owned_display_handle()).map_err(cannot_show)?;
        let mut input = egui_winit::State::new(
            ui::context(),
            egui::ViewportId::ROOT,
            &window,
            Some(window.scale_factor() as f32),
            None,
            Some(screen.longest_side() as usize),
        );
        // A window that already has the focus will not say so again.
        input.egui_input_mut().focused = window.has_focus();
        self.sandbox.connect(screen.backend(), screen.is_software());
        self.front = Some(Front { screen, input });
        Ok(())
    }

    fn reopen(&mut self, events: &ActiveEventLoop, cause: &str) -> Result<(), Failure> {
        self.faults += 1;
        if self.faults > MOST_FAULTS {
            return Err(cannot_show(format!("the graphics keep failing: {cause}")));
        }
        // A window holds one swap chain at a time.
        self.front = None;
        self.open(events)?;
        self.sandbox.notices.say(format!("restarted the graphics ({cause})"));
        self.due = Some(Instant::now());
        Ok(())
    }

    fn frame(&mut self, events: &ActiveEventLoop) -> Result<(), Failure> {
        let (Some(window), Some(front)) = (&self.window, &mut self.front) else { return Ok(()) };
        if let Some(cause) = front.screen.fault() {
            return self.reopen(events, &cause);
        }
        self.last_frame = Instant::now();
        let mut input = front.input.take_egui_input(window);
        input.events = self.backlog.release(input.events);

        let context = front.input.egui_ctx().clone();
        let mut output = context.run_ui(input, |root| ui::show(root, self.sandbox));
        front.input.handle_platform_output(window, std::mem::take(&mut output.platform_output));
        let wait = output.viewport_output.get(&egui::ViewportId::ROOT).map(|it| it.repaint_delay);
        let interface_time = self.last_frame.elapsed();
        self.sandbox.advance();

        let is_busy = self.sandbox.is_busy() || self.backlog.needs_frame();
        self.due = self.last_frame.checked_add(wait.filter(|_| !is_busy).unwrap_or_default());
        let title = self.sandbox.title();
        if title != self.title {
            window.set_title(&title);
            self.title = title;
        }
        match front.screen.draw(window, self.sandbox, &context, output) {
            Ok(Some(time)) => {
                self.sandbox.pace.note_drawing(interface_time + time);
                self.faults = 0;
            }
            Ok(None) => self.due = Some(Instant::now()),
            Err(cause) => return self.reopen(events, &cause),
        }
        if self.sandbox.request.take_if(|request| *request == Request::RestartGraphics).is_some() {
            front.screen.abandon_device();
            self.due = Some(Instant::now());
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

impl ApplicationHandler<Interrupt> for Shell<'_> {
    fn resumed(&mut self, events: &ActiveEventLoop) {
        if self.front.is_none() {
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
            WindowEvent::CloseRequested => self.sandbox.ask_to_quit(),
            WindowEvent::Destroyed if !events.exiting() => {
                self.window = None;
                self.end_on_failure(events, Err(Failure::other("the window was destroyed")));
            }
            WindowEvent::Occluded(is_occluded) => self.is_occluded = *is_occluded,
            WindowEvent::DroppedFile(path) => self.sandbox.document.open_file(path),
            _ => {}
        }
        if let (Some(window), Some(front)) = (&self.window, &mut self.front) {
            _ = front.input.on_window_event(window, &event);
        }
        self.due = Some(Instant::now());
    }

    fn about_to_wait(&mut self, events: &ActiveEventLoop) {
        if self.sandbox.request == Some(Request::Quit) {
            return events.exit();
        }
        if self.sandbox.follow_files() {
            self.due = Some(Instant::now());
        }
        let is_loading = self.sandbox.document.loading().is_some();
        let mut wake = Instant::now() + watch::INTERVAL / if is_loading { 20 } else { 1 };
        if let (Some(window), Some(front), Some(due)) = (&self.window, &self.front, self.due)
            && self.is_visible()
        {
            // A software adapter draws on the solver's cores. Others wait for the display, and
            // are limited here in case that does not wait.
            let least_gap =
                Duration::from_secs(1) / if front.screen.is_software() { 30 } else { 250 };
            let due = due.max(self.last_frame + least_gap);
            if due <= Instant::now() {
                window.request_redraw();
            } else {
                wake = wake.min(due);
            }
        }
        events.set_control_flow(ControlFlow::WaitUntil(wake));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The surface must go while the display is still connected.
        (self.front, self.window) = (None, None);
    }
}
