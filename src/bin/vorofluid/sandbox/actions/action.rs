//! Everything that a key, a widget or the pointer can ask for.

use crate::sandbox::tools::Tool;
use crate::source::BackendChoice;
use std::path::PathBuf;
use vorofluid::graph::Strategy;
use vorofluid::render::View;
use vorofluid::{Material, MaterialId, Vec2};

/// A button of the pointer.
#[derive(Clone, Copy)]
pub enum Button {
    /// Uses the selected tool.
    Primary,
    /// Erases.
    Secondary,
    /// Pans.
    Middle,
}

/// Pixels are physical ones, counted from the window's top left corner.
#[derive(Clone)]
pub enum Action {
    // Playback
    TogglePause,
    Step,
    SetSpeed(f64),
    NextSpeed,

    // The tools' settings
    SelectTool(Tool),
    /// Selects a material by name, and also the pour tool unless the emitter tool is selected.
    SelectMaterial(String),
    NextMaterial,
    SetBrush(f32),
    ScaleBrush(f32),
    SetBodyDensity(f32),
    SetBodyFixed(bool),

    // The pointer on the canvas
    Press {
        button: Button,
        pixel: Vec2,
        pixels_per_point: f32,
        has_shift: bool,
    },
    MovePointer {
        pixel: Vec2,
    },
    /// Ends a pan, but not a tool's gesture.
    EndPan,
    /// Ends both a pan and a tool's gesture.
    Release,

    // The world
    Undo,
    Redo,
    SetGravity(Vec2),
    SetMaterial(MaterialId, Material),
    SetStrategy(Strategy),
    /// Sets the graph strategy's x.
    SetSensitivity(f64),
    SetBackend(BackendChoice),

    // The camera and the views
    /// Moves the camera a little in this direction, with y down.
    Pan(Vec2),
    /// Zooms about the middle of the canvas.
    Zoom(f32),
    ZoomAt {
        factor: f32,
        pixel: Vec2,
    },
    Fit,
    ShowView(View),
    ShowPaths,
    NextView,

    // Scenes and files
    Reset,
    OpenBuiltin(&'static str),
    NextScene,
    OpenFile(PathBuf),
    Screenshot,
    ToggleRecording,

    // Dialogs
    ShowOpenDialog,
    ShowSaveDialog,
    /// Enters a folder of the file dialog's listing.
    EnterFolder(String),
    SetFileName(String),
    AcceptFileDialog,
    CloseDialog,

    // The window
    ToggleKeyList,
    DismissNotice,
    /// Hides the key list and the notice, and cancels a tool's gesture.
    Cancel,
    RestartGraphics,
    /// Quits, or first asks for confirmation if there are unsaved edits.
    Quit,
}
