//! How long a tile of particles, or a body, has been still.

use super::snapshot::saved;

/// What moves less than this many spacings for long enough is at rest.
pub(crate) const STILL: f32 = 0.15;

/// Nothing has been still for long enough before it could have fallen a few spacings.
pub(crate) fn least_time_to_sleep(gravity: f32) -> f32 {
    4.0 / gravity.sqrt()
}

/// A flow that is faster than this is not at rest, even if it turns back before it has gone far.
pub(crate) fn calm_speed(gravity: f32) -> f32 {
    0.4 * STILL / least_time_to_sleep(gravity)
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SleepState {
    pub seconds_still: f32,
    pub is_asleep: bool,
}

impl SleepState {
    /// Follows its island. What is woken must be still for the whole time again.
    pub fn set_awake(&mut self, is_awake: bool) {
        if self.is_asleep && is_awake {
            self.seconds_still = 0.0;
        }
        self.is_asleep = !is_awake;
    }

    pub fn save(&self) -> saved::SleepState {
        saved::SleepState { seconds: self.seconds_still, is_asleep: self.is_asleep }
    }

    pub fn restore(saved: saved::SleepState) -> Self {
        Self { seconds_still: saved.seconds, is_asleep: saved.is_asleep }
    }
}
