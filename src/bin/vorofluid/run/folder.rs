//! The folder that `run` writes to, kept apart from other runs' output.

use crate::failure::Failure;
use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use vorofluid::files;

pub const ANIMATION: &str = "animation.gif";
pub const BODIES: &str = "bodies.csv";
pub const SERIES: &str = "frames.pvd";
pub const CHECKPOINT: &str = "checkpoint.snapshot";
/// The run's settings, which a run that resumes it must match.
pub const SETTINGS: &str = "checkpoint.json";

pub struct Folder {
    path: PathBuf,
    /// Held for the run, where the file system has locks.
    _lock: Option<File>,
}

pub fn frame_name(frame: u64, extension: &str) -> String {
    format!("frame_{frame:05}.{extension}")
}

fn frame_of(name: &str) -> Option<u64> {
    let (number, extension) = name.strip_prefix("frame_")?.split_once('.')?;
    let frame = number.parse().ok()?;
    (["csv", "png", "vtu"].contains(&extension) && frame_name(frame, extension) == name)
        .then_some(frame)
}

impl Folder {
    /// Creates the folder if need be. It is an error if another run is using it.
    pub fn open(path: &Path) -> Result<Self, Failure> {
        if path.exists() && !path.is_dir() {
            let message = format!("--out must be a folder, and {} is a file", path.display());
            return Err(Failure::bad_input(message));
        }
        std::fs::create_dir_all(path).map_err(|error| cannot_write(path, error))?;
        let lock = lock(path);
        if let Err(TryLockError::WouldBlock) = lock {
            let message = format!("another run is writing to {}", path.display());
            return Err(Failure::bad_input(message));
        }
        Ok(Self { path: path.to_owned(), _lock: lock.ok() })
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.path.join(name)
    }

    /// Removes an earlier run's files, which is an error without `overwrite`. Files that `run`
    /// could not have written are left alone.
    pub fn clear(&self, overwrite: bool, input: Option<&Path>) -> Result<(), Failure> {
        let is_ours = |name: &str| {
            [ANIMATION, BODIES, SERIES, CHECKPOINT, SETTINGS].contains(&name)
                || frame_of(name).is_some()
        };
        let earlier = self.find(is_ours)?;
        if let Some(Ok(input)) = input.map(Path::canonicalize)
            && let Some(path) =
                earlier.iter().find(|path| path.canonicalize().is_ok_and(|path| path == input))
        {
            return Err(Failure::bad_input(format!(
                "{} is this run's input, and would be lost; choose another --out",
                path.display()
            )));
        }
        match earlier.first() {
            Some(first) if !overwrite => Err(Failure::bad_input(format!(
                "{} is from an earlier run; choose another --out, or add --overwrite",
                first.display()
            ))),
            _ => self.remove(&earlier),
        }
    }

    /// Removes the frames after `last`, which a resumed run might not replace.
    pub fn rewind(&self, last: u64) -> Result<(), Failure> {
        self.remove(&self.find(|name| frame_of(name).is_some_and(|frame| frame > last))?)
    }

    /// The matching files, sorted by name. A checkpoint is therefore removed before its frames, and
    /// an interrupted removal cannot leave one whose frames are missing.
    fn find(&self, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<PathBuf>, Failure> {
        let entries = std::fs::read_dir(&self.path).and_then(Iterator::collect);
        let entries: Vec<std::fs::DirEntry> =
            entries.map_err(|error| cannot_write(&self.path, error))?;
        let wanted =
            entries.iter().filter(|entry| entry.file_name().to_str().is_some_and(&is_wanted));
        let mut paths: Vec<PathBuf> = wanted.map(std::fs::DirEntry::path).collect();
        paths.sort();
        Ok(paths)
    }

    fn remove(&self, paths: &[PathBuf]) -> Result<(), Failure> {
        files::remove_drafts(&self.path);
        paths.iter().try_for_each(|path| {
            std::fs::remove_file(path).map_err(|error| cannot_write(path, error))
        })
    }
}

#[cfg(not(windows))]
fn lock(folder: &Path) -> Result<File, TryLockError> {
    let file = File::open(folder).map_err(TryLockError::Error)?;
    file.try_lock().map(|()| file)
}

/// Windows cannot lock a folder. So this holds a file in it that no other process can open, and
/// that the system removes however the run ends.
#[cfg(windows)]
fn lock(folder: &Path) -> Result<File, TryLockError> {
    use std::os::windows::fs::OpenOptionsExt;
    const DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const SHARING_VIOLATION: i32 = 32;
    let mut options = File::options();
    options.write(true).create(true).share_mode(0).custom_flags(DELETE_ON_CLOSE);
    options.open(folder.join(".vorofluid-lock")).map_err(|error| match error.raw_os_error() {
        Some(SHARING_VIOLATION) => TryLockError::WouldBlock,
        _ => TryLockError::Error(error),
    })
}

fn cannot_write(path: &Path, error: std::io::Error) -> Failure {
    Failure::other(format!("cannot write to {}: {error}", path.display()))
}
