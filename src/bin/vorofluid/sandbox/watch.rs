//! Noticing that a file has changed.
//!
//! One file is looked at a few times a second. Unlike the system's notifications, that also works
//! on network drives, and with editors that replace a file instead of writing to it.

use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

pub const INTERVAL: Duration = Duration::from_millis(200);

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: SystemTime,
    length: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let file = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
        Some(Self { modified: file.modified().ok()?, length: file.len() })
    }
}

pub struct Watch {
    seen: Option<Stamp>,
    latest: Option<Stamp>,
    last_look: Instant,
}

impl Watch {
    pub fn new(seen: Option<Stamp>) -> Self {
        Self { seen, latest: seen, last_look: Instant::now() }
    }

    pub fn seen(&self) -> Option<Stamp> {
        self.seen
    }

    /// True once for each change, when the file has stayed the same for two looks and so is
    /// unlikely to be half written.
    pub fn has_changed(&mut self, path: &Path) -> bool {
        if self.last_look.elapsed() < INTERVAL {
            return false;
        }
        let (before, now) = (self.latest, Stamp::of(path));
        (self.latest, self.last_look) = (now, Instant::now());
        now.is_some() && now == before && std::mem::replace(&mut self.seen, now) != now
    }
}
