//! Building a world from its source on another thread, so that a large or stalled file does not
//! freeze the window.

use super::default_materials;
use super::file_watcher::FileStamp;
use super::job::Job;
use crate::failure::Failure;
use crate::source::Source;
use std::path::Path;
use vorofluid::{Backend, Scene, Vec2, World};

/// The scene or snapshot that a world came from, which a reset loads again.
pub struct Origin {
    pub source: Source,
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
        let mut world = source.build(Backend::cpu())?;
        default_materials::add_to(&mut world);
        Ok(Self { origin: Origin { area: source.area(&world), source }, world, stamp })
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

    pub fn reset(source: Source, stamp: Option<FileStamp>) -> Self {
        Self::spawn(source.name.clone(), "reset", move || Loaded::new(source, stamp))
    }

    fn spawn(
        name: String,
        verb: &'static str,
        work: impl FnOnce() -> Result<Loaded, Failure> + Send + 'static,
    ) -> Self {
        Self { name, verb, job: Job::start(work) }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn is_finished(&self) -> bool {
        self.job.is_finished()
    }

    /// Waits for the world, and returns it with a message for the user.
    pub fn join(self) -> Result<(Loaded, String), Failure> {
        let Self { name, verb, job } = self;
        let loaded = job.join().ok_or_else(|| Failure::other(format!("cannot load {name}")))??;
        Ok((loaded, format!("{verb} {name}")))
    }
}
