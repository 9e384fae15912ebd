//! Finding and opening the files that releases have left.

use crate::support::Bench;
use serde_json::Value;
use std::path::{Path, PathBuf};
use vorofluid::{Scene, World};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/fixtures")
}

/// What is in `folder`, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Each release's folder.
pub fn releases() -> Vec<PathBuf> {
    let folders: Vec<_> = entries(&root()).into_iter().filter(|path| path.is_dir()).collect();
    assert!(!folders.is_empty(), "there are no releases");
    folders
}

/// Where to write `name` for the release being made. What has been released never changes.
pub fn new_path(name: &str) -> PathBuf {
    let release = std::env::var("VOROFLUID_RELEASE").expect("set VOROFLUID_RELEASE to its commit");
    let path = root().join(release).join(name);
    assert!(!path.exists(), "{} has been written already", path.display());
    std::fs::create_dir_all(path.parent().unwrap()).unwrap();
    path
}

/// A snapshot or a scene, with the record that its release made of it.
pub struct Fixture {
    pub path: PathBuf,
    pub record: Value,
}

impl Fixture {
    pub fn snapshots() -> Vec<Self> {
        Self::find("snapshots", |path| path.extension().is_some_and(|end| end == "snapshot"))
    }

    pub fn scenes() -> Vec<Self> {
        Self::find("scenes", |path| path.extension().is_some_and(|end| end == "toml"))
    }

    /// Every release's snapshot of this name.
    pub fn named(name: &str) -> Vec<Self> {
        Self::find("snapshots", |path| path.ends_with(format!("{name}.snapshot")))
    }

    fn find(folder: &str, is_wanted: impl Fn(&Path) -> bool) -> Vec<Self> {
        let paths = releases().into_iter().flat_map(|release| entries(&release.join(folder)));
        let read = |path: PathBuf| {
            let text = std::fs::read_to_string(path.with_extension("json")).unwrap();
            Self { record: serde_json::from_str(&text).unwrap(), path }
        };
        let found: Vec<Self> = paths.filter(|path| is_wanted(path)).map(read).collect();
        assert!(!found.is_empty(), "no such {folder}");
        found
    }

    /// `None` for a snapshot.
    pub fn scene(&self) -> Option<Scene> {
        self.record.get("scene").map(|_| Scene::load(&self.path).unwrap())
    }

    /// Also prints the file's name, so that a failing test shows which it was at.
    pub fn open(&self, bench: Bench) -> World {
        println!("opening {}", self.path.strip_prefix(root()).unwrap().display());
        match self.scene() {
            Some(scene) => scene.build(bench.backend()).unwrap(),
            None => World::load(&self.path, bench.backend()).unwrap(),
        }
    }
}
