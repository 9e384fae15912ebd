//! Telling one finger, which is the pointer, from two, which move the camera.
//!
//! The two fingers of a pinch never land together. So the first one's events wait a moment, and if
//! a second follows, it presses nothing.

use crate::sandbox::platform::Instant;
use egui::{Event, PointerButton, Pos2, TouchDeviceId, TouchId, TouchPhase};
use std::time::Duration;

const WAIT: Duration = Duration::from_millis(90);

#[derive(Default)]
pub struct Fingers {
    down: Vec<TouchId>,
    /// When a lone finger landed, and the events since then.
    held: Option<(Instant, Vec<Event>)>,
}

impl Fingers {
    /// Returns the events that may be handled at `now`.
    pub fn filter(&mut self, events: Vec<Event>, now: Instant) -> Vec<Event> {
        let mut passed = Vec::new();
        for mut event in events {
            // In a browser winit gives each finger a device of its own, which egui would not pair.
            if let Event::Touch { device_id, .. } = &mut event {
                *device_id = TouchDeviceId(0);
            }
            let mut after = None;
            match event {
                Event::Touch { id, phase: TouchPhase::Start, .. } => {
                    passed.extend(self.release().filter(|event| !is_press(event)));
                    self.down.push(id);
                    self.held = (self.down.len() == 1).then(|| (now, Vec::new()));
                }
                Event::Touch { id, phase: TouchPhase::End, .. } => {
                    self.down.retain(|&other| other != id);
                    passed.extend(self.release());
                }
                Event::Touch { id, phase: TouchPhase::Cancel, .. } => {
                    self.down.retain(|&other| other != id);
                    passed.extend(self.release().filter(|event| !is_press(event)));
                    // No release follows, so egui would take the finger to be down still.
                    after = Some(release_outside());
                }
                _ if is_press(&event) && self.down.len() > 1 => continue,
                _ => {}
            }
            let queue = self.held.as_mut().map_or(&mut passed, |(_, held)| held);
            queue.extend([event].into_iter().chain(after));
        }
        if self.held.as_ref().is_some_and(|&(since, _)| now >= since + WAIT) {
            passed.extend(self.release());
        }
        passed
    }

    pub fn needs_frame(&self) -> bool {
        self.held.is_some()
    }

    fn release(&mut self) -> impl Iterator<Item = Event> + use<> {
        self.held.take().into_iter().flat_map(|(_, events)| events)
    }
}

fn is_press(event: &Event) -> bool {
    matches!(event, Event::PointerButton { pressed: true, .. })
}

fn release_outside() -> Event {
    let (pos, button) = (Pos2::new(-1.0, -1.0), PointerButton::Primary);
    Event::PointerButton { pos, button, pressed: false, modifiers: Default::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn touch(id: u64, phase: TouchPhase) -> Event {
        let device_id = TouchDeviceId(0);
        Event::Touch { device_id, id: TouchId(id), phase, pos: Pos2::ZERO, force: None }
    }

    fn first_finger() -> Vec<Event> {
        let (pos, button, modifiers) = (Pos2::ZERO, PointerButton::Primary, Default::default());
        vec![
            touch(1, TouchPhase::Start),
            Event::PointerButton { pos, button, pressed: true, modifiers },
        ]
    }

    #[test]
    fn a_lone_finger_presses_after_a_moment_or_when_it_lifts() {
        let (mut fingers, now) = (Fingers::default(), Instant::now());
        assert!(fingers.filter(first_finger(), now).is_empty() && fingers.needs_frame());
        assert_eq!(fingers.filter(Vec::new(), now + WAIT), first_finger());

        let tap = [first_finger(), vec![touch(1, TouchPhase::End)]].concat();
        assert_eq!(Fingers::default().filter(tap.clone(), now), tap);
    }

    #[test]
    fn a_pinch_or_a_cancelled_touch_presses_nothing() {
        for second in [touch(2, TouchPhase::Start), touch(1, TouchPhase::Cancel)] {
            let (mut fingers, now) = (Fingers::default(), Instant::now());
            fingers.filter(first_finger(), now);
            let passed = fingers.filter(vec![second.clone()], now + WAIT / 2);
            assert_eq!(passed[..2], [touch(1, TouchPhase::Start), second]);
            assert!(!passed.iter().any(is_press) && !fingers.needs_frame());
        }
    }
}
