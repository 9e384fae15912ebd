//! The world in the window: where it came from, its past, and where its solver runs.

use super::history::{History, Moment};
use super::stock;
use super::watch::{Stamp, Watch};
use crate::failure::Failure;
use crate::source::{BackendChoice, BackendOptions, Source};
use std::path::Path;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::{Duration, Instant};
use vorofluid::{Backend, Error, Scene, Vec2, World};

/// Changes to one setting that come closer together than this are undone as one.
const ONE_ADJUSTMENT: Duration = Duration::from_secs(1);

/// What a reset goes back to.
pub struct Origin {
    source: Source,
    area: (Vec2, Vec2),
}

pub struct Document {
    pub world: World,
    origin: Arc<Origin>,
    is_edited: bool,
    history: History,
    last_adjustment: Option<(&'static str, Instant)>,
    watch: Watch,
    loading: Option<Loading>,
    options: BackendOptions,
    device: Option<Backend>,
}

/// A world being built on another thread, so that a large or stalled file freezes nothing.
struct Loading {
    name: String,
    verb: &'static str,
    thread: JoinHandle<Result<Loaded, Failure>>,
}

struct Loaded {
    world: World,
    origin: Origin,
    stamp: Option<Stamp>,
}

impl Loaded {
    /// `stamp` is from before the file was read, so that no later change goes unseen.
    fn new(source: Source, stamp: Option<Stamp>) -> Result<Self, Failure> {
        let mut world = source.build(Backend::cpu())?;
        stock::add_to(&mut world);
        Ok(Self { origin: Origin { area: source.area(&world), source }, world, stamp })
    }
}

impl Document {
    pub fn new(source: Source, options: BackendOptions) -> Result<Self, Failure> {
        let stamp = source.path.as_deref().and_then(Stamp::of);
        let Loaded { world, origin, stamp } = Loaded::new(source, stamp)?;
        Ok(Self {
            world,
            origin: Arc::new(origin),
            is_edited: false,
            history: History::default(),
            last_adjustment: None,
            watch: Watch::new(stamp),
            loading: None,
            options,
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
        self.loading.as_ref().map(|loading| loading.name.as_str())
    }

    fn moment(&self) -> Moment {
        let (origin, is_edited) = (self.origin.clone(), self.is_edited);
        Moment { snapshot: self.world.snapshot(), origin, is_edited }
    }

    /// The world, for one change that can be undone.
    pub fn edit(&mut self) -> &mut World {
        self.history.record(self.moment());
        (self.is_edited, self.last_adjustment) = (true, None);
        &mut self.world
    }

    /// As [`edit`](Self::edit), for one of the many small changes that dragging a slider makes.
    pub fn adjust(&mut self, setting: &'static str) -> &mut World {
        let goes_on = |(last, at): (_, Instant)| last == setting && at.elapsed() < ONE_ADJUSTMENT;
        if !self.last_adjustment.is_some_and(goes_on) {
            self.edit();
        }
        self.last_adjustment = Some((setting, Instant::now()));
        &mut self.world
    }

    /// Undoes or redoes, and says whether there was anything to.
    pub fn travel(&mut self, is_backward: bool) -> Result<bool, Failure> {
        let Some(moment) = self.history.next(is_backward) else { return Ok(false) };
        let world = World::from_snapshot(&moment.snapshot, Backend::cpu())?;
        let (origin, is_edited) = (moment.origin.clone(), moment.is_edited);
        self.history.travel(is_backward, self.moment());
        if origin.source.path.as_deref() != self.path() {
            self.watch = Watch::new(origin.source.path.as_deref().and_then(Stamp::of));
        }
        (self.world, self.origin, self.is_edited) = (world, origin, is_edited);
        (self.last_adjustment, self.loading) = (None, None);
        Ok(true)
    }

    pub fn open_builtin(&mut self, name: &'static str) {
        self.load(name.to_owned(), "opened", move || {
            let scene = Some(Scene::builtin(name)?);
            Loaded::new(Source { name: name.to_owned(), path: None, scene }, None)
        });
    }

    pub fn open_file(&mut self, path: &Path) {
        self.load_file(path, "opened");
    }

    pub fn reset(&mut self) {
        let (source, stamp) = (self.origin.source.clone(), self.watch.seen());
        self.load(source.name.clone(), "reset", move || Loaded::new(source, stamp));
    }

    fn load_file(&mut self, path: &Path, verb: &'static str) {
        let path = path.to_owned();
        self.load(path.display().to_string(), verb, move || {
            let stamp = Stamp::of(&path);
            Loaded::new(Source::open(&path)?, stamp)
        });
    }

    /// Takes the place of any earlier loading, whose thread ends unheard.
    fn load(
        &mut self,
        name: String,
        verb: &'static str,
        work: impl FnOnce() -> Result<Loaded, Failure> + Send + 'static,
    ) {
        self.loading = Some(Loading { name, verb, thread: std::thread::spawn(work) });
    }

    /// Watches the scene's file, and gives the outcome of a loading that has ended. One that
    /// failed has changed nothing, and one that worked can be undone.
    pub fn poll(&mut self) -> Option<Result<String, Failure>> {
        let origin = self.origin.clone();
        if let Source { path: Some(path), scene: Some(_), .. } = &origin.source
            && self.loading.is_none()
            && self.watch.has_changed(path)
        {
            self.load_file(path, "reloaded");
        }
        let Loading { name, verb, thread } =
            self.loading.take_if(|loading| loading.thread.is_finished())?;
        let loaded = thread.join().unwrap_or(Err(Failure::other(format!("cannot load {name}"))));
        Some(loaded.map(|Loaded { world, origin, stamp }| {
            self.edit();
            (self.world, self.origin) = (world, Arc::new(origin));
            (self.is_edited, self.watch) = (false, Watch::new(stamp));
            format!("{verb} {name}")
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
        self.watch = Watch::new(Stamp::of(path));
        self.history.mark_all_edited();
        Ok(())
    }

    pub fn connect(&mut self, device: Backend, is_software: bool) -> Result<(), Error> {
        if self.options.backend == BackendChoice::Auto {
            self.options.backend =
                if is_software { BackendChoice::Cpu } else { BackendChoice::Gpu };
        }
        self.device = Some(device);
        self.place_solver()
    }

    pub fn choose_backend(&mut self, choice: BackendChoice) -> Result<(), Error> {
        self.options.backend = choice;
        self.place_solver()
    }

    /// Moves the world to the chosen back end, or failing that to the CPU.
    pub fn place_solver(&mut self) -> Result<(), Error> {
        match self.device.clone().filter(|_| self.options.backend == BackendChoice::Gpu) {
            Some(device) => {
                self.world.set_backend(device).or_else(|error| self.fall_back().and(Err(error)))
            }
            None => self.fall_back(),
        }
    }

    /// Runs this world on the CPU, leaving the choice as it is for the next world or device.
    pub fn fall_back(&mut self) -> Result<(), Error> {
        let options = BackendOptions { backend: BackendChoice::Cpu, ..self.options };
        self.world.set_backend(options.backend())
    }
}
