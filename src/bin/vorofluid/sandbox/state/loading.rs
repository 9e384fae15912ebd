//! Building a world from its source in the background, so that a large or stalled file does not
//! freeze the window.

use super::default_materials;
use super::file_watcher::FileStamp;
use super::job::Job;
use crate::failure::Failure;
use crate::source::Source;
use std::path::Path;
use std::sync::Arc;
use vorofluid::{Backend, Scene, Vec2, World};

/// As for a scene on a disk.
const MAX_SCENE_BYTES: usize = 64 << 20;

/// The scene or snapshot that a world came from, which a reset loads again.
pub struct Origin {
    pub source: Source,
    /// The content of a snapshot that has no path to be read from again.
    pub snapshot: Option<Arc<[u8]>>,
    /// The corners of the area to show, in metres.
    pub area: (Vec2, Vec2),
}

pub struct Loaded {
    pub world: World,
    pub origin: Origin,
    pub stamp: Option<FileStamp>,
}

impl Loaded {
    /// Builds the world on this thread. `stamp` should date from before the file was read, so that
    /// a change during the reading is noticed.
    pub fn new(source: Source, stamp: Option<FileStamp>) -> Result<Self, Failure> {
        Self::build(source, None, stamp)
    }

    fn build(
        source: Source,
        snapshot: Option<Arc<[u8]>>,
        stamp: Option<FileStamp>,
    ) -> Result<Self, Failure> {
        let mut world = match &snapshot {
            Some(bytes) => World::from_snapshot(bytes, Backend::cpu())
                .map_err(|error| Failure::in_file(&source.name, error))?,
            None => source.build(Backend::cpu())?,
        };
        default_materials::add_to(&mut world);
        Ok(Self { origin: Origin { area: source.area(&world), source, snapshot }, world, stamp })
    }
}

/// A load in progress. Dropping it discards the result.
pub struct Loading {
    name: String,
    /// Starts the message that reports success, as in "opened".
    verb: &'static str,
    job: Job<Result<Loaded, Failure>>,
}

impl Loading {
    pub fn builtin(name: &'static str) -> Self {
        Self::spawn(name.to_owned(), "opened", move || {
            let scene = Some(Scene::builtin(name)?);
            Loaded::new(Source { name: name.to_owned(), path: None, scene }, None)
        })
    }

    pub fn file(path: &Path, verb: &'static str) -> Self {
        let path = path.to_owned();
        Self::spawn(path.display().to_string(), verb, move || {
            let stamp = FileStamp::of(&path);
            Loaded::new(Source::open(&path)?, stamp)
        })
    }

    /// Loads the content of a file that a browser has handed over.
    pub fn content(name: String, bytes: Vec<u8>) -> Self {
        Self::spawn(name.clone(), "opened", move || {
            let scene = (!World::is_snapshot(&bytes)).then(|| parse(&name, &bytes)).transpose()?;
            let snapshot = scene.is_none().then(|| bytes.into());
            Loaded::build(Source { name, path: None, scene }, snapshot, None)
        })
    }

    pub fn reset(origin: &Origin, stamp: Option<FileStamp>) -> Self {
        let (source, snapshot) = (origin.source.clone(), origin.snapshot.clone());
        Self::spawn(source.name.clone(), "reset", move || Loaded::build(source, snapshot, stamp))
    }

    fn spawn(
        name: String,
        verb: &'static str,
        work: impl FnOnce() -> Result<Loaded, Failure> + Send + 'static,
    ) -> Self {
        Self { name, verb, job: Job::start(async { work() }) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    /// Says whether it is finished.
    pub fn poll(&mut self) -> bool {
        self.job.poll()
    }

    /// Returns the finished world, with a message for the user.
    pub fn join(self) -> Result<(Loaded, String), Failure> {
        let Self { name, verb, job } = self;
        let loaded = job.join().ok_or_else(|| Failure::other(format!("cannot load {name}")))??;
        Ok((loaded, format!("{verb} {name}")))
    }
}

fn parse(name: &str, bytes: &[u8]) -> Result<Scene, Failure> {
    if bytes.len() > MAX_SCENE_BYTES {
        let limit = MAX_SCENE_BYTES >> 20;
        return Err(Failure::bad_input(format!("{name} is larger than the limit of {limit} MiB")));
    }
    let text = str::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
    let text = text.ok_or_else(|| {
        Failure::bad_input(format!("{name} is neither a snapshot nor a scene in UTF-8"))
    })?;
    Scene::parse(text).map_err(|error| Failure::in_file(name, error))
}
