//! Everything in the sandbox but the window.

use super::capture::Recorder;
use super::document::Document;
use super::notices::Notices;
use super::pace::Pace;
use super::tools::Tools;
use super::ui::Dialog;
use super::viewport::Viewport;
use super::walker::Walker;
use crate::failure::Failure;
use vorofluid::render::View;
use vorofluid::{Backend, Error};

/// What only the window can do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Request {
    Quit,
    RestartGraphics,
}

pub struct Sandbox {
    pub document: Document,
    pub pace: Pace,
    pub tools: Tools,
    pub viewport: Viewport,
    pub view: View,
    /// Present in the view of paths.
    pub walker: Option<Walker>,
    pub recorder: Option<Recorder>,
    pub notices: Notices,
    pub dialog: Option<Dialog>,
    pub shows_keys: bool,
    pub request: Option<Request>,
}

impl Sandbox {
    pub fn new(document: Document) -> Self {
        Self {
            viewport: Viewport::new(document.area()),
            document,
            pace: Pace::new(),
            tools: Tools::new(),
            view: View::default(),
            walker: None,
            recorder: None,
            notices: Notices::default(),
            dialog: None,
            shows_keys: false,
            request: None,
        }
    }

    pub fn title(&self) -> String {
        let edited = if self.document.is_edited() { "*" } else { "" };
        let paused = if self.pace.is_paused { " (paused)" } else { "" };
        format!("{}{edited}{paused} - vorofluid", self.document.name())
    }

    /// Offers the solver a new device, after which the old one is not used.
    pub fn connect(&mut self, device: Backend, is_software: bool) {
        let outcome = self.document.connect(device, is_software);
        self.notices.check(outcome);
    }

    /// Whether the next frame will differ even with no input.
    pub fn is_busy(&self) -> bool {
        self.dialog.is_none() && self.pace.is_running()
    }

    /// Applies the tool in hand, and simulates this frame's share of time.
    pub fn advance(&mut self) {
        let world = &mut self.document.world;
        self.notices.check(self.tools.apply(world));
        let (start, is_held) = (world.time(), self.dialog.is_some());
        match self.pace.advance(world, is_held, |world, dt| self.tools.hold(world, dt as f32)) {
            Ok(()) => {}
            Err(error @ Error::Backend(_)) if world.is_on_gpu() => {
                self.notices.warn(format!("{error}; going on with the CPU"));
                self.notices.check(self.document.fall_back());
            }
            Err(error) => {
                self.pace.stop();
                self.notices.warn(error);
            }
        }
        let world = &self.document.world;
        let simulated = world.time() - start;
        if let Some(walker) = &mut self.walker {
            self.notices.check(walker.advance(world, simulated).map_err(Failure::other));
        }
        if let Some(recorder) = &mut self.recorder
            && !recorder.add(world, self.viewport.camera(), self.view, simulated / self.pace.speed)
        {
            let outcome = self.stop_recording();
            self.notices.check(outcome);
        }
    }

    /// Takes in a world that has finished loading, or starts to load a scene whose file has
    /// changed. Says whether there is anything new to show.
    pub fn follow_files(&mut self) -> bool {
        let Some(outcome) = self.document.poll() else { return false };
        if let Some(message) = self.notices.check(outcome) {
            self.meet_new_world();
            self.notices.say(message);
        }
        true
    }

    /// Lets go of all that referred to the world before.
    pub fn meet_new_world(&mut self) {
        self.tools.cancel();
        self.pace.forget_cost();
        if self.viewport.set_home(self.document.area()) && self.walker.is_some() {
            self.walker = None;
            self.show_paths();
        }
        let outcome = self.document.place_solver();
        self.notices.check(outcome);
    }

    pub fn show_view(&mut self, view: View) {
        (self.view, self.walker) = (view, None);
    }

    pub fn show_paths(&mut self) -> &mut Walker {
        self.view = View::Liquid;
        self.walker.get_or_insert_with(|| Walker::new(&self.document.world, self.document.area()))
    }

    pub fn stop_recording(&mut self) -> Result<(), Failure> {
        if let Some(recorder) = self.recorder.take() {
            self.notices.say(format!("saved {}", recorder.finish()?.display()));
        }
        Ok(())
    }

    /// Quits, unless that would lose edits and this is the first time of asking.
    pub fn ask_to_quit(&mut self) {
        if self.document.is_edited() && !matches!(self.dialog, Some(Dialog::Quit)) {
            self.dialog = Some(Dialog::Quit);
        } else {
            self.request = Some(Request::Quit);
        }
    }
}
