//! Keeping quick typing and clicking in order, however slow the frames are.
//!
//! egui takes a frame's input all at once, and needs a frame to lay out a new dialog or to release
//! the focus of a closed one. So after a key or click that may open or close a dialog, the events
//! that follow wait for one frame.

use egui::{Event, Key, TouchPhase};
use std::collections::VecDeque;

#[derive(Default)]
pub struct InputQueue {
    events: VecDeque<Event>,
    skips_next_frame: bool,
}

impl InputQueue {
    /// Queues `new_events`, and returns the events that this frame may handle.
    pub fn next_batch(&mut self, new_events: Vec<Event>) -> Vec<Event> {
        self.events.extend(new_events);
        if std::mem::take(&mut self.skips_next_frame) {
            return Vec::new();
        }
        // A slider misses a press that is released within the same frame.
        // A pinch misses the motion in a frame in which a finger lands.
        let ends_batch = |event| {
            may_open_or_close(event)
                || matches!(
                    event,
                    Event::PointerButton { .. } | Event::Touch { phase: TouchPhase::Start, .. }
                )
        };
        let last = self.events.iter().position(ends_batch);
        self.skips_next_frame = last.is_some_and(|last| may_open_or_close(&self.events[last]));
        // A key's text goes with it, or it would be typed into the dialog that the key opens.
        let has_text = |last: usize| matches!(self.events.get(last + 1), Some(Event::Text(_)));
        let count = last.map_or(self.events.len(), |last| last + 1 + usize::from(has_text(last)));
        self.events.drain(..count).collect()
    }

    pub fn needs_frame(&self) -> bool {
        self.skips_next_frame || !self.events.is_empty()
    }
}

fn may_open_or_close(event: &Event) -> bool {
    match event {
        Event::PointerButton { pressed, .. } => !pressed,
        Event::Key { key, pressed: true, modifiers, .. } => {
            matches!(key, Key::Enter | Key::Escape | Key::B)
                || modifiers.command && matches!(key, Key::O | Key::S | Key::Q)
        }
        _ => false,
    }
}
