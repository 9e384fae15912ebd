//! The root of the state.

use super::document::Document;
use super::file_dialog::FileDialog;
use super::gallery::Gallery;
use super::gif_recorder::GifRecorder;
use super::notices::Notices;
use super::path_agent::PathAgent;
use super::playback::Playback;
use super::timings::Timings;
use super::viewport::Viewport;
use crate::sandbox::tools::{Gesture, ToolSettings};
use vorofluid::render::View;

/// A modal dialog. The simulation waits while one is open.
pub enum Dialog {
    File(FileDialog),
    /// In a browser, asks only whether to save a scene or a snapshot.
    Download,
    Gallery,
    ConfirmQuit,
}

/// The pages of the side panel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Tools,
    World,
}

/// Something that an action wants done, and that only the window can do.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WindowRequest {
    Quit,
    RestartGraphics,
    /// Hides the application, on a Mac.
    Hide,
    /// Shows a browser's file picker.
    PickFile,
}

/// A file for a browser to save.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub struct Download {
    pub name: String,
    pub bytes: Vec<u8>,
}

pub struct Sandbox {
    pub document: Document,
    pub playback: Playback,
    pub timings: Timings,
    pub tool_settings: ToolSettings,
    /// Present while a button is down and a tool is in use.
    pub gesture: Option<Gesture>,
    pub viewport: Viewport,
    pub view: View,
    /// Present while the `paths` view is shown, which draws over `view`.
    pub path_agent: Option<PathAgent>,
    /// Present while a GIF is being recorded.
    pub recorder: Option<GifRecorder>,
    pub notices: Notices,
    pub dialog: Option<Dialog>,
    pub gallery: Gallery,
    pub tab: Tab,
    pub shows_keys: bool,
    pub window_request: Option<WindowRequest>,
    pub downloads: Vec<Download>,
}

impl Sandbox {
    pub fn new(document: Document) -> Self {
        Self {
            viewport: Viewport::new(document.area()),
            document,
            playback: Playback::new(),
            timings: Timings::default(),
            tool_settings: ToolSettings::new(),
            gesture: None,
            view: View::default(),
            path_agent: None,
            recorder: None,
            notices: Notices::default(),
            dialog: None,
            gallery: Gallery::new(),
            tab: Tab::Tools,
            shows_keys: false,
            window_request: None,
            downloads: Vec::new(),
        }
    }

    pub fn title(&self) -> String {
        let edited = if self.document.is_edited() { "*" } else { "" };
        let paused = if self.playback.is_paused { " (paused)" } else { "" };
        format!("{}{edited}{paused} - vorofluid", self.document.name())
    }

    /// Whether a job in the background will soon have something to show.
    pub fn is_waiting(&self) -> bool {
        self.document.loading().is_some()
            || matches!(self.dialog, Some(Dialog::Gallery)) && self.gallery.is_busy()
    }

    /// Whether the next frame will step the world, and so differ even with no input.
    pub fn is_simulating(&self) -> bool {
        self.dialog.is_none() && self.playback.is_running()
    }
}
