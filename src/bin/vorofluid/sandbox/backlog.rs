//! Keeping quick typing and clicking in order, however slow the frames are.
//!
//! egui takes a frame's input all at once, and needs a frame to lay out a new dialog or to let go
//! of a closed one. What follows a key or click that may open or close one therefore waits.

use egui::{Event, Key};
use std::collections::VecDeque;

#[derive(Default)]
pub struct Backlog {
    events: VecDeque<Event>,
    is_settling: bool,
}

impl Backlog {
    /// Takes the `fresh` events, and gives those that this frame may see.
    pub fn release(&mut self, fresh: Vec<Event>) -> Vec<Event> {
        self.events.extend(fresh);
        if std::mem::take(&mut self.is_settling) {
            return Vec::new();
        }
        // A slider misses a press that is released within the same frame.
        let is_last =
            |event| may_open_or_close(event) || matches!(event, Event::PointerButton { .. });
        let last = self.events.iter().position(is_last);
        self.is_settling = last.is_some_and(|last| may_open_or_close(&self.events[last]));
        self.events.drain(..last.map_or(self.events.len(), |last| last + 1)).collect()
    }

    pub fn needs_frame(&self) -> bool {
        self.is_settling || !self.events.is_empty()
    }
}

fn may_open_or_close(event: &Event) -> bool {
    match event {
        Event::PointerButton { pressed, .. } => !pressed,
        Event::Key { key, pressed: true, modifiers, .. } => {
            matches!(key, Key::Enter | Key::Escape)
                || modifiers.command && matches!(key, Key::O | Key::S | Key::Q)
        }
        _ => false,
    }
}
