//! Everything that a key, a widget or the pointer can ask for.

use crate::sandbox::state::Tab;
use crate::sandbox::tools::{Change, Force, Tool};
use crate::source::BackendChoice;
use std::path::PathBuf;
use vorofluid::graph::Strategy;
use vorofluid::render::View;
use vorofluid::{JointKind, Vec2};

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
    /// One step, or in the past, on to the next moment.
    Step,
    StepBack,
    /// Goes to this moment of the timeline, or past the last to the present.
    Rewind(usize),
    SetSpeed(f64),
    NextSpeed,

    // The tools' settings
    SelectTool(Tool),
    /// Selects a tool, or if it is selected already, its next kind.
    CycleTool(Tool),
    SetJointKind(JointKind),
    SetForce(Force),
    /// Selects a material by name, and also the pour tool unless the tool has a material.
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
    /// Ends a tool's gesture without what it would do at a release.
    DropGesture,

    // The world
    Undo,
    Redo,
    SetGravity(Vec2),
    SetFoam(f32),
    /// Holds the name of the setting that differs.
    Change(&'static str, Change),
    DeleteSelection,
    SetStrategy(Strategy),
    /// Sets the graph strategy's x.
    SetSensitivity(f64),
    SetBackend(BackendChoice),

    // The camera and the views
    /// Moves the camera a little in this direction, with y down.
    Pan(Vec2),
    /// Moves the world on the screen by these pixels.
    Slide(Vec2),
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
    /// Opens a file that a browser has read.
    #[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
    OpenContent {
        name: String,
        bytes: Vec<u8>,
    },
    DownloadScene,
    DownloadSnapshot,
    Screenshot,
    ToggleRecording,

    // Dialogs
    ShowGallery,
    SearchGallery(String),
    /// Opens the gallery's best match.
    OpenFirstListed,
    ShowOpenDialog,
    ShowSaveDialog,
    /// Enters a folder of the file dialog's listing.
    EnterFolder(String),
    SetFileName(String),
    AcceptFileDialog,
    CloseDialog,

    // The window
    ShowTab(Tab),
    ToggleKeyList,
    DismissNotice,
    /// Hides the key list and the notice, cancels a tool's gesture, and selects nothing.
    Cancel,
    RestartGraphics,
    Hide,
    /// Quits, or first asks for confirmation if there are unsaved edits.
    Quit,
}
