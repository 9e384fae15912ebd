//! Undo and redo, as snapshots of the whole world.

use super::loading::Origin;
use super::timeline::Mark;
use crate::sandbox::platform::IN_BROWSER;
use std::collections::VecDeque;
use std::sync::Arc;

/// Beyond either limit the oldest revisions are dropped, but one is always kept.
const MAX_REVISIONS: usize = 200;
const MAX_BYTES: usize = if IN_BROWSER { 128 << 20 } else { 512 << 20 };

/// The document as it was before a change, or before an undo.
pub struct Revision {
    pub snapshot: Vec<u8>,
    pub origin: Arc<Origin>,
    pub is_edited: bool,
    pub mark: Mark,
}

#[derive(Clone, Copy)]
pub enum Direction {
    Undo,
    Redo,
}

/// Two stacks, each with its top at the back.
#[derive(Default)]
pub struct History {
    undo: VecDeque<Revision>,
    redo: VecDeque<Revision>,
}

impl History {
    /// Keeps the revision from before a change.
    pub fn record(&mut self, revision: Revision) {
        self.redo.clear();
        self.undo.push_back(revision);
        let bytes =
            |stack: &VecDeque<Revision>| stack.iter().map(|it| it.snapshot.len()).sum::<usize>();
        while self.undo.len() > MAX_REVISIONS
            || self.undo.len() > 1 && bytes(&self.undo) > MAX_BYTES
        {
            self.undo.pop_front();
        }
    }

    /// The revision that an undo or a redo would restore.
    pub fn peek(&self, direction: Direction) -> Option<&Revision> {
        match direction {
            Direction::Undo => self.undo.back(),
            Direction::Redo => self.redo.back(),
        }
    }

    /// Drops the revision that [`peek`](Self::peek) gives, and puts `current` on the other stack.
    pub fn step(&mut self, direction: Direction, current: Revision) {
        let (from, to) = match direction {
            Direction::Undo => (&mut self.undo, &mut self.redo),
            Direction::Redo => (&mut self.redo, &mut self.undo),
        };
        from.pop_back();
        to.push_back(current);
    }

    /// Call this after a save, which may have replaced the file that a revision matched.
    pub fn mark_all_edited(&mut self) {
        self.undo.iter_mut().chain(&mut self.redo).for_each(|revision| revision.is_edited = true);
    }
}
