//! What a key or a button can ask for.

use super::capture::{self, Recorder};
use super::pace::SPEEDS;
use super::state::{Request, Sandbox};
use super::tools::Tool;
use super::ui::{Dialog, FileDialog, Purpose};
use crate::failure::Failure;
use egui::{Key, Modifiers};
use vorofluid::render::View;
use vorofluid::{Scene, Vec2};

#[derive(Clone, Copy, PartialEq)]
pub enum Action {
    Pause,
    Step,
    NextSpeed,
    Reset,
    Undo,
    Redo,
    Pick(Tool),
    NextMaterial,
    ScaleBrush(f32),
    /// Looks this way, with y down.
    Pan(Vec2),
    Zoom(f32),
    Fit,
    NextView,
    NextScene,
    Open,
    Save,
    Screenshot,
    Record,
    ListKeys,
    Dismiss,
    RestartGraphics,
    Quit,
}

/// Each key or button, and what it does. `Ctrl` is `Cmd` on a Mac.
pub const KEY_LIST: &[(&str, &str)] = &[
    ("Left drag", "Use the tool"),
    ("Right drag", "Erase"),
    ("1 to 9, 0", "Pick a tool"),
    ("M", "Next material"),
    ("[  ]", "Smaller or larger brush"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Space", "Pause or play"),
    (".", "One step"),
    ("S", "Slow motion"),
    ("R", "Reset the scene"),
    ("N", "Next scene"),
    ("V", "Next view"),
    ("Wheel, +  -", "Zoom"),
    ("Middle drag, arrows", "Pan"),
    ("F", "Fit the scene"),
    ("Ctrl+O, Ctrl+S", "Open, save"),
    ("P", "Screenshot"),
    ("G", "Start or stop a GIF"),
    ("F5", "Restart the graphics"),
    ("H", "Show or hide this list"),
    ("Ctrl+Q", "Quit"),
];

impl Action {
    pub fn of_key(key: Key, modifiers: Modifiers) -> Option<Self> {
        Some(match (modifiers.command, key) {
            (true, Key::Z) if modifiers.shift => Self::Redo,
            (true, Key::Z) => Self::Undo,
            (true, Key::Y) => Self::Redo,
            (true, Key::O) => Self::Open,
            (true, Key::S) => Self::Save,
            (true, Key::Q) => Self::Quit,
            (true, _) => return None,
            (_, Key::Space) => Self::Pause,
            (_, Key::Period) => Self::Step,
            (_, Key::S) => Self::NextSpeed,
            (_, Key::R) => Self::Reset,
            (_, Key::M) => Self::NextMaterial,
            (_, Key::OpenBracket) => Self::ScaleBrush(0.8),
            (_, Key::CloseBracket) => Self::ScaleBrush(1.25),
            (_, Key::ArrowLeft) => Self::Pan(Vec2::NEG_X),
            (_, Key::ArrowRight) => Self::Pan(Vec2::X),
            (_, Key::ArrowUp) => Self::Pan(Vec2::NEG_Y),
            (_, Key::ArrowDown) => Self::Pan(Vec2::Y),
            (_, Key::Plus | Key::Equals) => Self::Zoom(1.25),
            (_, Key::Minus) => Self::Zoom(0.8),
            (_, Key::F) => Self::Fit,
            (_, Key::V) => Self::NextView,
            (_, Key::N) => Self::NextScene,
            (_, Key::P) => Self::Screenshot,
            (_, Key::G) => Self::Record,
            (_, Key::H | Key::F1) => Self::ListKeys,
            (_, Key::Escape) => Self::Dismiss,
            (_, Key::F5) => Self::RestartGraphics,
            _ => Self::Pick(Tool::ALL.into_iter().find(|tool| tool.key() == key.name())?),
        })
    }

    /// Whether holding its key down does it again.
    pub fn repeats(self) -> bool {
        use Action::{Pan, Redo, ScaleBrush, Step, Undo, Zoom};
        matches!(self, Step | Undo | Redo | ScaleBrush(_) | Pan(_) | Zoom(_))
    }
}

/// The item after the one that `is_present`, if there is one.
fn after<T>(items: impl IntoIterator<Item = T>, is_present: impl Fn(&T) -> bool) -> Option<T> {
    items.into_iter().skip_while(|item| !is_present(item)).nth(1)
}

impl Sandbox {
    pub fn act(&mut self, action: Action) {
        let outcome = self.try_to(action);
        self.notices.check(outcome);
    }

    fn try_to(&mut self, action: Action) -> Result<(), Failure> {
        let (world, camera) = (&self.document.world, *self.viewport.camera());
        let size = Vec2::from(camera.size().map(|side| side as f32));
        match action {
            Action::Pause if self.pace.is_paused => self.pace.is_paused = false,
            Action::Pause => self.pace.stop(),
            Action::Step => self.pace.step_once(),
            Action::NextSpeed => {
                let next = after(SPEEDS, |&(speed, _)| speed == self.pace.speed);
                self.pace.speed = next.unwrap_or(SPEEDS[0]).0;
            }
            Action::Reset => self.document.reset(),
            Action::Undo | Action::Redo => {
                if self.document.travel(action == Action::Undo)? {
                    self.meet_new_world();
                }
            }
            Action::Pick(tool) => {
                self.tools.tool = tool;
                if tool == Tool::Goal {
                    self.show_paths();
                }
            }
            Action::NextMaterial => {
                let present = self.tools.material_in(world);
                let next = after(world.materials(), |&(id, _)| id == present);
                self.tools.material = next.map_or("water", |(_, next)| &next.name).to_owned();
            }
            Action::ScaleBrush(factor) => self.tools.scale_brush(factor),
            Action::Pan(towards) => self.viewport.pan(-0.1 * size.min_element() * towards),
            Action::Zoom(factor) => self.viewport.zoom(factor, 0.5 * size, world.spacing()),
            Action::Fit => self.viewport.fit(),
            Action::NextView if self.walker.is_some() => self.show_view(View::default()),
            Action::NextView => match after(View::ALL, |&&view| view == self.view) {
                Some(&view) => self.show_view(view),
                None => _ = self.show_paths(),
            },
            Action::NextScene => {
                let present = self.document.loading().unwrap_or(self.document.name());
                let next = after(Scene::builtin_names(), |&name| name == present);
                if let Some(name) = next.or(Scene::builtin_names().next()) {
                    self.document.open_builtin(name);
                }
            }
            Action::Open | Action::Save => {
                let purpose = if action == Action::Open { Purpose::Open } else { Purpose::Save };
                self.dialog = Some(Dialog::File(FileDialog::new(purpose, self.document.path())));
            }
            Action::Screenshot => {
                let path = capture::screenshot(world, &camera, self.view)?;
                self.notices.say(format!("saved {}", path.display()));
            }
            Action::Record if self.recorder.is_some() => self.stop_recording()?,
            Action::Record => self.recorder = Some(Recorder::start(world, &camera, self.view)?),
            Action::ListKeys => self.shows_keys = !self.shows_keys,
            Action::Dismiss => {
                self.shows_keys = false;
                self.notices.dismiss();
                self.tools.cancel();
            }
            Action::RestartGraphics => self.request = Some(Request::RestartGraphics),
            Action::Quit => self.ask_to_quit(),
        }
        Ok(())
    }
}
