//! Noticing that a file has changed.
//!
//! One file is polled a few times a second. Unlike the system's notifications, that also works
//! on network drives, and with editors that replace a file instead of writing to it.

use crate::sandbox::platform::Instant;
use std::path::Path;
use std::time::{Duration, SystemTime};

pub const FILE_POLL_INTERVAL: Duration = Duration::from_millis(200);

/// The metadata that tells one version of a file from another.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileStamp {
    modified: SystemTime,
    length: u64,
}

impl FileStamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
        Some(Self { modified: file.modified().ok()?, length: file.len() })
    }
}

pub struct FileWatcher {
    /// The version that the owner knows of: the one it started with, or the last change reported.
    seen: Option<FileStamp>,
    /// The version at the last poll.
    latest: Option<FileStamp>,
    last_poll: Instant,
}

impl FileWatcher {
    pub fn new(seen: Option<FileStamp>) -> Self {
        Self { seen, latest: seen, last_poll: Instant::now() }
    }

    pub fn seen(&self) -> Option<FileStamp> {
        self.seen
    }

    /// True once for each change, when the file has stayed the same for two polls and so is
    /// unlikely to be half written.
    pub fn has_changed(&mut self, path: &Path) -> bool {
        if self.last_poll.elapsed() < FILE_POLL_INTERVAL {
            return false;
        }
        let (before, now) = (self.latest, FileStamp::of(path));
        (self.latest, self.last_poll) = (now, Instant::now());
        now.is_some() && now == before && std::mem::replace(&mut self.seen, now) != now
    }
}
