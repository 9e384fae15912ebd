//! The key bindings.

use crate::sandbox::actions::Action;
use crate::sandbox::platform::IN_BROWSER;
use crate::sandbox::tools::Tool;
use egui::{Key, Modifiers};
use vorofluid::Vec2;

/// Each key or button, and what it does. `Ctrl` is `Cmd` on a Mac.
pub const KEY_LIST: &[(&str, &str)] = &[
    ("Left drag", "Use the tool"),
    ("Right drag", "Erase"),
    ("1 to 9, 0", "Pick a tool"),
    ("E", "Select"),
    ("J, O, L", "Joint, motor, layer"),
    ("A, W", "Field, wind"),
    ("X, D", "Blast, dig"),
    ("Delete", "Delete the selection"),
    ("M", "Next material"),
    ("[  ]", "Smaller or larger brush"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Space", "Pause or play"),
    ("Full stop", "One step"),
    ("Comma", "Rewind a moment"),
    ("Home, End", "The first moment, the present"),
    ("S", "Slow motion"),
    ("R", "Reset the scene"),
    ("B, N", "Browse the scenes, next scene"),
    ("V", "Next view"),
    ("Wheel, +  -", "Zoom"),
    ("Middle drag, arrows", "Pan"),
    ("F", "Fit the scene"),
    ("Ctrl+O, Ctrl+S", "Open, save"),
    ("P", "Screenshot"),
    ("G", "Start or stop a GIF"),
    ("H", "Show or hide this list"),
];
/// A browser keeps these for itself.
pub const DESKTOP_KEY_LIST: &[(&str, &str)] =
    if IN_BROWSER { &[] } else { &[("F5", "Restart the graphics"), ("Ctrl+Q", "Quit")] };

pub fn action_of(key: Key, modifiers: Modifiers) -> Option<Action> {
    Some(match (modifiers.command, key) {
        (true, Key::Z) if modifiers.shift => Action::Redo,
        (true, Key::Z) => Action::Undo,
        (true, Key::Y) => Action::Redo,
        (true, Key::O) => Action::ShowOpenDialog,
        (true, Key::S) => Action::ShowSaveDialog,
        (true, Key::Q) if !IN_BROWSER => Action::Quit,
        (true, Key::H) if cfg!(target_os = "macos") => Action::Hide,
        (true, _) => return None,
        (_, Key::Space) => Action::TogglePause,
        (_, Key::Period) => Action::Step,
        (_, Key::Comma) => Action::StepBack,
        (_, Key::Home) => Action::Rewind(0),
        (_, Key::End) => Action::Rewind(usize::MAX),
        (_, Key::Delete | Key::Backspace) => Action::DeleteSelection,
        (_, Key::B) => Action::ShowGallery,
        (_, Key::S) => Action::NextSpeed,
        (_, Key::R) => Action::Reset,
        (_, Key::M) => Action::NextMaterial,
        (_, Key::OpenBracket) => Action::ScaleBrush(0.8),
        (_, Key::CloseBracket) => Action::ScaleBrush(1.25),
        (_, Key::ArrowLeft) => Action::Pan(Vec2::NEG_X),
        (_, Key::ArrowRight) => Action::Pan(Vec2::X),
        (_, Key::ArrowUp) => Action::Pan(Vec2::NEG_Y),
        (_, Key::ArrowDown) => Action::Pan(Vec2::Y),
        (_, Key::Plus | Key::Equals) => Action::Zoom(1.25),
        (_, Key::Minus) => Action::Zoom(0.8),
        (_, Key::F) => Action::Fit,
        (_, Key::V) => Action::NextView,
        (_, Key::N) => Action::NextScene,
        (_, Key::P) => Action::Screenshot,
        (_, Key::G) => Action::ToggleRecording,
        (_, Key::H | Key::F1) => Action::ToggleKeyList,
        (_, Key::Escape) => Action::Cancel,
        (_, Key::F5) => Action::RestartGraphics,
        _ => Action::CycleTool(Tool::with_key(key.name())?),
    })
}

/// Whether holding down the key of `action` repeats it.
pub fn repeats(action: &Action) -> bool {
    use Action::{Pan, Redo, ScaleBrush, Step, StepBack, Undo, Zoom};
    matches!(action, Step | StepBack | Undo | Redo | ScaleBrush(_) | Pan(_) | Zoom(_))
}
