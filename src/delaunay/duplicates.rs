//! Vertices left out of the mesh because another, their host, has the same position.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub(crate) struct Duplicates {
    hosts: BTreeMap<u32, u32>,
    by_host: BTreeSet<(u32, u32)>,
}

impl Duplicates {
    pub fn is_empty(&self) -> bool {
        self.hosts.is_empty()
    }

    pub fn is_consistent(&self) -> bool {
        self.by_host.len() == self.hosts.len()
            && self.iter().all(|(duplicate, host)| self.by_host.contains(&(host, duplicate)))
    }

    /// Records that `duplicate` is left out of the mesh in favour of `host`.
    pub fn hide(&mut self, duplicate: u32, host: u32) {
        self.hosts.insert(duplicate, host);
        self.by_host.insert((host, duplicate));
    }

    /// Forgets `duplicate`, and says whether it was one.
    pub fn release(&mut self, duplicate: u32) -> bool {
        self.hosts.remove(&duplicate).is_some_and(|host| self.by_host.remove(&(host, duplicate)))
    }

    pub fn host(&self, duplicate: u32) -> Option<u32> {
        self.hosts.get(&duplicate).copied()
    }

    /// The duplicate that would take the place of `host`.
    pub fn successor(&self, host: u32) -> Option<u32> {
        self.by_host
            .range((host, 0)..=(host, u32::MAX))
            .next_back()
            .map(|&(_, duplicate)| duplicate)
    }

    /// Makes the [`successor`](Self::successor) of `host` the host of the rest, and returns it.
    pub fn promote(&mut self, host: u32) -> Option<u32> {
        let duplicates: Vec<u32> = self
            .by_host
            .range((host, 0)..=(host, u32::MAX))
            .map(|&(_, duplicate)| duplicate)
            .collect();
        let (&successor, rest) = duplicates.split_last()?;
        self.release(successor);
        for &duplicate in rest {
            self.release(duplicate);
            self.hide(duplicate, successor);
        }
        Some(successor)
    }

    /// Pairs of duplicate and host.
    pub fn iter(&self) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.hosts.iter().map(|(&duplicate, &host)| (duplicate, host))
    }
}
