//! Undo and redo, as snapshots of the whole world.

use super::document::Origin;
use std::collections::VecDeque;
use std::sync::Arc;

/// The oldest moments are forgotten beyond either of these, but never the last.
const MOST_MOMENTS: usize = 200;
const MOST_BYTES: usize = 512 << 20;

pub struct Moment {
    pub snapshot: Vec<u8>,
    pub origin: Arc<Origin>,
    pub is_edited: bool,
}

/// Both lists have the moment nearest to the present at the back.
#[derive(Default)]
pub struct History {
    past: VecDeque<Moment>,
    future: VecDeque<Moment>,
}

impl History {
    /// Keeps the moment before a change.
    pub fn record(&mut self, moment: Moment) {
        self.future.clear();
        self.past.push_back(moment);
        let bytes =
            |past: &VecDeque<Moment>| past.iter().map(|it| it.snapshot.len()).sum::<usize>();
        while self.past.len() > MOST_MOMENTS
            || self.past.len() > 1 && bytes(&self.past) > MOST_BYTES
        {
            self.past.pop_front();
        }
    }

    /// The moment that an undo, or a redo, would lead to.
    pub fn next(&self, is_backward: bool) -> Option<&Moment> {
        if is_backward { self.past.back() } else { self.future.back() }
    }

    /// Trades the [`next`](Self::next) moment for the present one.
    pub fn travel(&mut self, is_backward: bool, present: Moment) {
        let Self { past, future } = self;
        let (ahead, behind) = if is_backward { (past, future) } else { (future, past) };
        ahead.pop_back();
        behind.push_back(present);
    }

    /// After a save, a moment that matched its file may no longer do so.
    pub fn mark_all_edited(&mut self) {
        self.past.iter_mut().chain(&mut self.future).for_each(|moment| moment.is_edited = true);
    }
}
