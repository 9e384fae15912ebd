//! The world being edited, with its file, its undo history and its choice of back end.

use super::file_watcher::{FileStamp, FileWatcher};
use super::history::{Direction, History, Revision};
use super::loading::{Loaded, Loading, Origin};
use crate::failure::Failure;
use crate::source::{BackendChoice, BackendOptions, Source};
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};
use vorofluid::{Backend, Error, Scene, Vec2, World};

/// Changes to one setting that come closer together than this are undone as one.
const UNDO_MERGE_WINDOW: Duration = Duration::from_secs(1);

pub struct Document {
    pub world: World,
    origin: Arc<Origin>,
    is_edited: bool,
    history: History,
    /// The setting that `adjust` changed last, and when.
    last_adjustment: Option<(&'static str, Instant)>,
    watcher: FileWatcher,
    loading: Option<Loading>,
    backend_options: BackendOptions,
    /// The back end on the window's device, once there is a window.
    device: Option<Backend>,
}

impl Document {
    pub fn new(source: Source, backend_options: BackendOptions) -> Result<Self, Failure> {
        let stamp = source.path.as_deref().and_then(FileStamp::of);
        let Loaded { world, origin, stamp } = Loaded::new(source, stamp)?;
        Ok(Self {
            world,
            origin: Arc::new(origin),
            is_edited: false,
            history: History::default(),
            last_adjustment: None,
            watcher: FileWatcher::new(stamp),
            loading: None,
            backend_options,
            device: None,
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

    pub fn history(&self) -> &History {
        &self.history
    }

    /// The name of what is being loaded.
    pub fn loading(&self) -> Option<&str> {
        self.loading.as_ref().map(Loading::name)
    }

    fn revision(&self) -> Revision {
        let (origin, is_edited) = (self.origin.clone(), self.is_edited);
        Revision { snapshot: self.world.snapshot(), origin, is_edited }
    }

    /// Records an undo step, and returns the world to change.
    pub fn edit(&mut self) -> &mut World {
        self.history.record(self.revision());
        (self.is_edited, self.last_adjustment) = (true, None);
        &mut self.world
    }

    /// Like [`edit`](Self::edit), but quick changes to the same `setting` share one undo step,
    /// since dragging a slider makes many.
    pub fn adjust(&mut self, setting: &'static str) -> &mut World {
        let is_same_drag =
            |(last, at): (_, Instant)| last == setting && at.elapsed() < UNDO_MERGE_WINDOW;
        if !self.last_adjustment.is_some_and(is_same_drag) {
            self.edit();
        }
        self.last_adjustment = Some((setting, Instant::now()));
        &mut self.world
    }

    /// Undoes or redoes, and returns whether the history had a revision to restore.
    pub fn undo_or_redo(&mut self, direction: Direction) -> Result<bool, Failure> {
        let Some(revision) = self.history.peek(direction) else { return Ok(false) };
        let world = World::from_snapshot(&revision.snapshot, Backend::cpu())?;
        let (origin, is_edited) = (revision.origin.clone(), revision.is_edited);
        self.history.step(direction, self.revision());
        if origin.source.path.as_deref() != self.path() {
            self.watcher = FileWatcher::new(origin.source.path.as_deref().and_then(FileStamp::of));
        }
        (self.world, self.origin, self.is_edited) = (world, origin, is_edited);
        (self.last_adjustment, self.loading) = (None, None);
        Ok(true)
    }

    pub fn open_builtin(&mut self, name: &'static str) {
        self.loading = Some(Loading::builtin(name));
    }

    pub fn open_file(&mut self, path: &Path) {
        self.loading = Some(Loading::file(path, "opened"));
    }

    pub fn reset(&mut self) {
        self.loading = Some(Loading::reset(self.origin.source.clone(), self.watcher.seen()));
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
        let loading = self.loading.take_if(|loading| loading.is_finished())?;
        Some(loading.join().map(|(Loaded { world, origin, stamp }, message)| {
            self.edit();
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
        self.origin = Arc::new(Origin { source, area: self.area() });
        (self.is_edited, self.last_adjustment) = (false, None);
        self.watcher = FileWatcher::new(FileStamp::of(path));
        self.history.mark_all_edited();
        Ok(())
    }

    /// Offers the solver the window's device, in place of any earlier one. The first device also
    /// decides `--backend auto`.
    pub fn set_device(&mut self, device: Backend, is_software: bool) -> Result<(), Error> {
        if self.backend_options.backend == BackendChoice::Auto {
            self.backend_options.backend =
                if is_software { BackendChoice::Cpu } else { BackendChoice::Gpu };
        }
        self.device = Some(device);
        self.apply_backend()
    }

    pub fn choose_backend(&mut self, choice: BackendChoice) -> Result<(), Error> {
        self.backend_options.backend = choice;
        self.apply_backend()
    }

    /// Moves the world to the chosen back end, or failing that to the CPU.
    pub fn apply_backend(&mut self) -> Result<(), Error> {
        match self.device.clone().filter(|_| self.backend_options.backend == BackendChoice::Gpu) {
            Some(device) => self
                .world
                .set_backend(device)
                .or_else(|error| self.fall_back_to_cpu().and(Err(error))),
            None => self.fall_back_to_cpu(),
        }
    }

    /// Runs this world on the CPU, but keeps the chosen back end for the next world or device.
    pub fn fall_back_to_cpu(&mut self) -> Result<(), Error> {
        let backend_options =
            BackendOptions { backend: BackendChoice::Cpu, ..self.backend_options };
        self.world.set_backend(backend_options.backend())
    }
}
