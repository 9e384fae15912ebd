//! Finding the scene or snapshot that the SCENE argument names, and building its world.

use crate::failure::Failure;
use clap::ValueEnum;
use std::io::Read;
use std::path::{Path, PathBuf};
use vorofluid::render::Camera;
use vorofluid::{Backend, Scene, Vec2, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum BackendChoice {
    /// A hardware GPU for a large world, or else the CPU
    Auto,
    /// SIMD and threads
    Cpu,
    /// Any adapter, a software one included
    Gpu,
}

#[derive(Clone, Copy, Debug, clap::Args)]
pub struct BackendOptions {
    /// Where the solver runs
    #[arg(long, value_enum, default_value = "auto", ignore_case = true)]
    pub backend: BackendChoice,
    /// Threads for the CPU back end [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl BackendOptions {
    pub fn backend(&self) -> Backend {
        let backend = match self.backend {
            BackendChoice::Auto => Backend::auto(),
            BackendChoice::Cpu => Backend::cpu(),
            BackendChoice::Gpu => Backend::gpu(),
        };
        self.threads.into_iter().fold(backend, |backend, threads| backend.threads(threads.into()))
    }
}

/// A scene file, a built-in scene or a snapshot.
#[derive(Clone, Debug)]
pub struct Source {
    pub name: String,
    pub path: Option<PathBuf>,
    /// `None` for a snapshot.
    pub scene: Option<Scene>,
}

impl Source {
    /// Reads `argument` as a path or a built-in name. A file hides the built-in scene of the same
    /// name, but a folder does not.
    pub fn find(argument: impl AsRef<Path>) -> Result<Self, Failure> {
        let path = argument.as_ref();
        let name = &*path.to_string_lossy();
        let is_file = path.exists() && !path.is_dir();
        match Scene::builtin(name) {
            Ok(scene) if !is_file => {
                Ok(Self { name: name.to_owned(), path: None, scene: Some(scene) })
            }
            Err(error) if !path.exists() && !name.contains(['/', '\\', '.']) => {
                Err(Failure::bad_input(format!("there is no file \"{name}\", and {error}")))
            }
            _ => Self::open(path),
        }
    }

    pub fn open(path: &Path) -> Result<Self, Failure> {
        // A snapshot is recognised by its first bytes. A pipe can be read only once, so it is taken
        // to hold a scene.
        let mut start = Vec::new();
        if path.is_file() {
            _ = std::fs::File::open(path).and_then(|file| file.take(64).read_to_end(&mut start));
        }
        let scene = (!World::is_snapshot(&start)).then(|| Scene::load(path)).transpose();
        let scene = scene.map_err(|error| Failure::in_file(path.display(), error))?;
        Ok(Self { name: path.display().to_string(), path: Some(path.to_owned()), scene })
    }

    pub fn build(&self, backend: Backend) -> Result<World, Failure> {
        let world = match &self.scene {
            Some(scene) => scene.build(backend),
            None => World::load(self.path.as_deref().unwrap_or(Path::new(&self.name)), backend),
        };
        world.map_err(|error| Failure::in_file(&self.name, error))
    }

    /// The area to show, in metres.
    pub fn area(&self, world: &World) -> (Vec2, Vec2) {
        self.scene.as_ref().and_then(Scene::view).unwrap_or_else(|| Camera::area_of(world))
    }
}
