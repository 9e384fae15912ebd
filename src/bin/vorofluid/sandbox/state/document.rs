//! The world being edited, with its file, its undo history, its timeline and its choice of back
//! end.

use super::backends::Backends;
use super::file_watcher::{FileStamp, FileWatcher};
use super::history::{Direction, History, Revision};
use super::loading::{Loaded, Loading, Origin};
use super::playback::Playback;
use super::timeline::{Mark, Timeline};
use crate::failure::Failure;
use crate::sandbox::platform::Instant;
use crate::source::{BackendOptions, Source};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use vorofluid::{Backend, Error, Scene, Vec2, World};

/// Changes to one setting that come closer together than this are undone as one.
const UNDO_MERGE_WINDOW: Duration = Duration::from_secs(1);

/// The world is at an earlier moment of the timeline. The later ones are kept until it is stepped
/// or edited, and even then an undo brings the present back.
struct Rewind {
    index: usize,
    present: Revision,
    present_time: f64,
}

pub struct Document {
    pub world: World,
    pub backends: Backends,
    origin: Arc<Origin>,
    is_edited: bool,
    history: History,
    timeline: Timeline,
    rewind: Option<Rewind>,
    /// The setting that `adjust` changed last, and when.
    last_adjustment: Option<(&'static str, Instant)>,
    watcher: FileWatcher,
    loading: Option<Loading>,
}

impl Document {
    pub fn new(source: Source, backend_options: BackendOptions) -> Result<Self, Failure> {
        let stamp = source.path.as_deref().and_then(FileStamp::of);
        let Loaded { world, origin, stamp } = Loaded::new(source, stamp)?;
        Ok(Self {
            world,
            backends: Backends::new(backend_options),
            origin: Arc::new(origin),
            is_edited: false,
            history: History::default(),
            timeline: Timeline::default(),
            rewind: None,
            last_adjustment: None,
            watcher: FileWatcher::new(stamp),
            loading: None,
        })
    }

    pub fn name(&self) -> &str {
        let file_name = self.path().and_then(Path::file_name).and_then(|name| name.to_str());
        file_name.unwrap_or(&self.origin.source.name)
    }

    pub fn path(&self) -> Option<&Path> {
        self.origin.source.path.as_deref()
    }

    pub fn description(&self) -> &str {
        self.origin.source.scene.as_ref().map_or("", Scene::description)
    }

    /// The area worth showing, in metres.
    pub fn area(&self) -> (Vec2, Vec2) {
        self.origin.area
    }

    /// Whether the user has changed the world since it was opened or saved.
    pub fn is_edited(&self) -> bool {
        self.is_edited
    }

    pub fn can(&self, direction: Direction) -> bool {
        let returns = matches!(direction, Direction::Undo) && self.rewind.is_some();
        returns || self.history.peek(direction).is_some()
    }

    /// Where the world is on the timeline, and where the present is.
    pub fn place_in_time(&self) -> (usize, usize) {
        let present = self.timeline.moments().len();
        (self.rewind.as_ref().map_or(present, |rewind| rewind.index), present)
    }

    /// The present's time in seconds, while the world is rewound.
    pub fn rewound_from(&self) -> Option<f64> {
        self.rewind.as_ref().map(|rewind| rewind.present_time)
    }

    /// The name of what is being loaded.
    pub fn loading(&self) -> Option<&str> {
        self.loading.as_ref().map(Loading::name)
    }

    fn revision(&self) -> Revision {
        let (origin, is_edited) = (self.origin.clone(), self.is_edited);
        let mark = self.timeline.mark(self.place_in_time().0);
        Revision { snapshot: self.world.snapshot(), origin, is_edited, mark }
    }

    fn record(&mut self, before: Revision) {
        self.leave_the_future();
        self.history.record(before);
        self.timeline.note_edit();
        (self.is_edited, self.last_adjustment) = (true, None);
    }

    /// Records an undo step, and returns the world to change.
    pub fn edit(&mut self) -> &mut World {
        self.record(self.revision());
        &mut self.world
    }

    /// Makes a change as one undo step, or as none if it fails and leaves the world as it was.
    pub fn try_edit<T, E>(
        &mut self,
        change: impl FnOnce(&mut World) -> Result<T, E>,
    ) -> Result<T, E> {
        let before = self.revision();
        let outcome = change(&mut self.world);
        if outcome.is_ok() || self.world.snapshot() != before.snapshot {
            self.record(before);
        }
        outcome
    }

    /// Like [`try_edit`](Self::try_edit), but quick changes to the same `setting` share one undo
    /// step, since dragging a slider makes many.
    pub fn adjust<T, E>(
        &mut self,
        setting: &'static str,
        change: impl FnOnce(&mut World) -> Result<T, E>,
    ) -> Result<T, E> {
        let is_same_drag =
            |(last, at): (_, Instant)| last == setting && at.elapsed() < UNDO_MERGE_WINDOW;
        let outcome = match self.last_adjustment.is_some_and(is_same_drag) {
            true => change(&mut self.world)?,
            false => self.try_edit(change)?,
        };
        self.last_adjustment = Some((setting, Instant::now()));
        Ok(outcome)
    }

    /// Has the next adjustment start an undo step of its own.
    pub fn end_adjustment(&mut self) {
        self.last_adjustment = None;
    }

    /// Undoes or redoes, and returns whether there was anything to restore. In the past, an undo
    /// takes back the rewinding.
    pub fn undo_or_redo(&mut self, direction: Direction) -> Result<bool, Error> {
        if !self.can(direction) {
            return Ok(false);
        }
        if self.return_to_present()? && matches!(direction, Direction::Undo) {
            return Ok(true);
        }
        let Some(revision) = self.history.peek(direction) else { return Ok(false) };
        let world = World::from_snapshot(&revision.snapshot, Backend::cpu())?;
        let (origin, is_edited, mark) =
            (revision.origin.clone(), revision.is_edited, revision.mark);
        self.history.step(direction, self.revision());
        self.timeline.cut_at(mark);
        if origin.source.path.as_deref() != self.path() {
            self.watcher = FileWatcher::new(origin.source.path.as_deref().and_then(FileStamp::of));
        }
        (self.world, self.origin, self.is_edited) = (world, origin, is_edited);
        (self.last_adjustment, self.loading) = (None, None);
        Ok(true)
    }

    /// Goes to the timeline's moment at `index`, or past the last to the present. Returns whether
    /// that is somewhere else.
    pub fn rewind(&mut self, index: usize) -> Result<bool, Error> {
        let Some(moment) = self.timeline.moments().get(index) else {
            return self.return_to_present();
        };
        if index == self.place_in_time().0 {
            return Ok(false);
        }
        let world = World::from_snapshot(&moment.snapshot, Backend::cpu())?;
        let rewind = self.rewind.take().unwrap_or_else(|| Rewind {
            index,
            present: self.revision(),
            present_time: self.world.time(),
        });
        // Quitting must still ask about the edits that lie ahead.
        self.is_edited = moment.is_edited || rewind.present.is_edited;
        (self.world, self.last_adjustment) = (world, None);
        self.rewind = Some(Rewind { index, ..rewind });
        Ok(true)
    }

    /// Returns whether the world was rewound.
    pub fn return_to_present(&mut self) -> Result<bool, Error> {
        let Some(Rewind { present, .. }) = &self.rewind else { return Ok(false) };
        self.world = World::from_snapshot(&present.snapshot, Backend::cpu())?;
        (self.is_edited, self.rewind) = (present.is_edited, None);
        Ok(true)
    }

    /// Makes a rewound moment the present, and the old present an undo step.
    fn leave_the_future(&mut self) {
        if let Some(Rewind { index, present, .. }) = self.rewind.take() {
            self.timeline.cut_at(self.timeline.mark(index));
            self.history.record(present);
        }
    }

    /// Must come before a frame's steps.
    pub fn prepare_to_step(&mut self, playback: &Playback) {
        self.leave_the_future();
        self.timeline.keep(&self.world, self.is_edited, playback);
    }

    pub fn open_builtin(&mut self, name: &'static str) {
        self.loading = Some(Loading::builtin(name));
    }

    pub fn open_file(&mut self, path: &Path) {
        self.loading = Some(Loading::file(path, "opened"));
    }

    pub fn open_content(&mut self, name: String, bytes: Vec<u8>) {
        self.loading = Some(Loading::content(name, bytes));
    }

    pub fn reset(&mut self) {
        self.loading = Some(Loading::reset(&self.origin, self.watcher.seen()));
    }

    /// Starts a reload if the scene's file has changed. If a load has finished, takes its world and
    /// returns its message. A failed load changes nothing, and a successful one can be undone.
    pub fn poll(&mut self) -> Option<Result<String, Failure>> {
        if let Source { path: Some(path), scene: Some(_), .. } = &self.origin.source
            && self.loading.is_none()
            && self.watcher.has_changed(path)
        {
            self.loading = Some(Loading::file(path, "reloaded"));
        }
        let loading = self.loading.take_if(|loading| loading.poll())?;
        Some(loading.join().map(|(Loaded { world, origin, stamp }, message)| {
            self.edit();
            self.timeline.cut_at(Mark::default());
            (self.world, self.origin) = (world, Arc::new(origin));
            (self.is_edited, self.watcher) = (false, FileWatcher::new(stamp));
            message
        }))
    }

    /// Writes a scene if the name ends in `.toml`, and otherwise a snapshot.
    pub fn save(&mut self, path: &Path) -> Result<(), Error> {
        let is_scene = path.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml"));
        let scene = is_scene.then(|| Scene::capture(&self.world));
        match &scene {
            Some(scene) => scene.save(path)?,
            None => self.world.save(path)?,
        }
        let source = Source { name: path.display().to_string(), path: Some(path.into()), scene };
        self.mark_saved(source, None);
        Ok(())
    }

    /// Like [`save`](Self::save), but returns the content for a browser to keep as `name`.
    pub fn save_as_content(&mut self, name: String, is_scene: bool) -> Vec<u8> {
        let scene = is_scene.then(|| Scene::capture(&self.world));
        let bytes = scene.as_ref().map_or_else(|| self.world.snapshot(), |it| it.text().into());
        let snapshot = (!is_scene).then(|| bytes[..].into());
        self.mark_saved(Source { name, path: None, scene }, snapshot);
        bytes
    }

    fn mark_saved(&mut self, source: Source, snapshot: Option<Arc<[u8]>>) {
        self.leave_the_future();
        if self.is_edited {
            self.timeline.mark_all_edited();
        }
        self.watcher = FileWatcher::new(source.path.as_deref().and_then(FileStamp::of));
        self.origin = Arc::new(Origin { source, snapshot, area: self.area() });
        (self.is_edited, self.last_adjustment) = (false, None);
        self.history.mark_all_edited();
    }

    /// Moves the world to the chosen back end, or failing that to the CPU.
    pub fn apply_backend(&mut self) -> Result<(), Error> {
        self.backends.apply(&mut self.world)
    }
}
