//! A page's event loop.
//!
//! A frame may have to await the GPU, which winit's handlers cannot do. So they only queue the
//! events, and one task makes all the frames.

mod link;
mod page;

use super::graphics::{Graphics, MAX_RESTARTS};
use super::input_queue::InputQueue;
use crate::sandbox::actions::{self, Action};
use crate::sandbox::platform::Instant;
use crate::sandbox::state::{Sandbox, WindowRequest};
use egui::os::OperatingSystem;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use vorofluid::Scene;
use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop, OwnedDisplayHandle};
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::{Window, WindowId};

/// A browser reports a frame's errors only later, so one good frame proves nothing.
const FRAMES_TO_TRUST: u32 = 30;

type Events = Rc<RefCell<Vec<WindowEvent>>>;

#[derive(Default)]
struct Listener {
    events: Events,
    has_started: bool,
}

/// Starts the sandbox on the page's canvas, and returns at once.
pub fn run_in_page() {
    std::panic::set_hook(Box::new(|panic| page::fail(&panic.to_string())));
    match EventLoop::new() {
        Ok(events) => events.spawn_app(Listener::default()),
        Err(error) => page::fail(&error.to_string()),
    }
}

impl ApplicationHandler for Listener {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        // Going back to the page resumes it too.
        if std::mem::replace(&mut self.has_started, true) {
            return;
        }
        let attributes = Window::default_attributes().with_canvas(Some(page::canvas()));
        let window = match event_loop.create_window(attributes) {
            Ok(window) => Arc::new(window),
            Err(error) => return page::fail(&error.to_string()),
        };
        let (display, events) = (event_loop.owned_display_handle(), self.events.clone());
        wasm_bindgen_futures::spawn_local(async move { run(&window, display, &events).await });
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        self.events.borrow_mut().push(event);
    }
}

/// Returns only when the sandbox cannot go on, and the page then says why.
async fn run(window: &Arc<Window>, display: OwnedDisplayHandle, events: &Events) {
    let (mut sandbox, backends) = match link::open() {
        Ok(opened) => opened,
        Err(failure) => return page::fail(&failure.to_string()),
    };
    let mut restarts = 0;
    let cause = loop {
        let graphics = match Graphics::open(window, display.clone(), backends, &mut sandbox).await {
            Ok(graphics) => graphics,
            Err(cause) => break cause,
        };
        let cause = make_frames(window, graphics, events, &mut sandbox, &mut restarts).await;
        restarts += 1;
        if restarts > MAX_RESTARTS {
            break format!("the graphics keep failing: {cause}");
        }
        sandbox.notices.info(format!("restarted the graphics ({cause})"));
    };
    let is_edited = sandbox.document.is_edited();
    if is_edited {
        actions::apply(&mut sandbox, [Action::Rewind(usize::MAX), Action::DownloadSnapshot]);
        update_page(&mut sandbox);
    }
    page::fail_graphics(&cause, !is_edited);
}

/// Goes on until the graphics fail, and returns the cause. A run of good frames clears `restarts`.
async fn make_frames(
    window: &Window,
    mut graphics: Graphics,
    events: &Events,
    sandbox: &mut Sandbox,
    restarts: &mut u32,
) -> String {
    graphics.input.egui_ctx().set_os(OperatingSystem::from_user_agent(&page::user_agent()));
    let (mut queue, mut good_frames) = (InputQueue::default(), 0);
    let (mut earliest, mut wanted) = (Instant::now(), Some(Instant::now()));
    loop {
        page::next_frame().await;
        if let Some(cause) = graphics.renderer.failure() {
            return cause;
        } else if page::take_context_loss() {
            return "the context was lost".to_owned();
        }
        let (now, size) = (Instant::now(), window.inner_size());
        if now < earliest || size.width == 0 || size.height == 0 {
            continue;
        }
        let events = events.take();
        events.iter().for_each(|event| _ = graphics.input.on_window_event(window, event));
        // A new file is loaded a frame later, so that its name shows meanwhile.
        let has_news = actions::poll_jobs(sandbox) | take_file(sandbox) | !events.is_empty();
        if !has_news && wanted.is_none_or(|wanted| now < wanted) {
            continue;
        }
        // Frames come on the display's beat, so a wait of the whole interval would miss one.
        earliest = now + graphics.min_interval().mul_f32(0.9);
        match graphics.frame(window, &mut queue, sandbox).await {
            Ok(frame) => wanted = frame.next,
            Err(cause) => return cause,
        }
        good_frames = FRAMES_TO_TRUST.min(good_frames + 1);
        if good_frames == FRAMES_TO_TRUST {
            *restarts = 0;
        }
        update_page(sandbox);
    }
}

/// Opens the file that the user has picked or dropped, and says whether there was one.
fn take_file(sandbox: &mut Sandbox) -> bool {
    let Some(file) = page::take_file() else { return false };
    match file.problem() {
        Some(problem) => sandbox.notices.error(format!("cannot read {}: {problem}", file.name())),
        None => actions::apply(
            sandbox,
            [Action::OpenContent { name: file.name(), bytes: file.bytes() }],
        ),
    }
    true
}

fn update_page(sandbox: &mut Sandbox) {
    if sandbox.window_request.take() == Some(WindowRequest::PickFile) {
        page::pick_file();
    }
    sandbox.downloads.drain(..).for_each(|file| page::download(&file.name, &file.bytes));
    let builtin = Scene::builtin_names().find(|&name| name == sandbox.document.name());
    let notice = sandbox.notices.showing().map_or("", |notice| &notice.text);
    page::show(&sandbox.title(), builtin, sandbox.document.is_edited(), notice);
}
