//! The moments that the world has come through, as snapshots to rewind to.
//!
//! When there is no more room, moments are thinned out rather than dropped from the start. So the
//! recent past stays in fine steps, and the start of the run stays within reach.

use super::playback::Playback;
use crate::sandbox::platform::IN_BROWSER;
use vorofluid::World;

const MAX_MOMENTS: usize = 150;
const MAX_BYTES: usize = if IN_BROWSER { 128 << 20 } else { 256 << 20 };
/// The seconds of playing time between two moments, in a world of up to `USUAL_SIZE`. A larger one
/// gets fewer, so that they take no greater share of the time.
const INTERVAL: f64 = 0.1;
const USUAL_SIZE: usize = 10_000;
/// The snapshot of a larger world would take longer than a frame may simulate.
pub const MAX_REWIND_SIZE: usize = 300_000;
/// A body counts as this many particles.
const BODY_SIZE: usize = 10;
/// How much more a moment is worth keeping if play began there, after an edit.
const START_WEIGHT: f64 = 10.0;

pub struct Moment {
    pub snapshot: Vec<u8>,
    /// Whether the world then differed from its file.
    pub is_edited: bool,
    time: f64,
    is_at_rest: bool,
    is_start: bool,
    mark: Mark,
}

/// Counts the moments ever kept. The world at a mark has come through those of lesser marks.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Mark(u64);

/// Oldest first.
#[derive(Default)]
pub struct Timeline {
    moments: Vec<Moment>,
    next_mark: Mark,
    /// Whether the world has been edited or replaced since the last moment.
    has_missed_edit: bool,
}

fn size_of(world: &World) -> usize {
    world.len() + BODY_SIZE * world.bodies().size_hint().0
}

impl Timeline {
    pub fn moments(&self) -> &[Moment] {
        &self.moments
    }

    pub fn has_room_for(world: &World) -> bool {
        size_of(world) <= MAX_REWIND_SIZE
    }

    /// The mark of the moment at `index`, or past the last, that of the present.
    pub fn mark(&self, index: usize) -> Mark {
        self.moments.get(index).map_or(self.next_mark, |moment| moment.mark)
    }

    /// Forgets what the world at `mark` has not come through.
    pub fn cut_at(&mut self, mark: Mark) {
        self.moments.retain(|moment| moment.mark < mark);
        self.note_edit();
    }

    pub fn note_edit(&mut self) {
        self.has_missed_edit = true;
    }

    /// Call this when edits are saved, since earlier moments lack them.
    pub fn mark_all_edited(&mut self) {
        self.moments.iter_mut().for_each(|moment| moment.is_edited = true);
    }

    /// Keeps `world` as it is, if a moment is due. One is whenever play starts after an edit, so
    /// that what was built can be tried again from the beginning.
    pub fn keep(&mut self, world: &World, is_edited: bool, playback: &Playback) {
        let is_start = self.has_missed_edit && playback.last_frame.is_none();
        let (time, is_at_rest) = (world.time(), world.is_at_rest());
        let interval =
            playback.speed * INTERVAL * (size_of(world) as f64 / USUAL_SIZE as f64).max(1.0);
        let is_due =
            |last: &Moment| time - last.time >= interval && !(is_at_rest && last.is_at_rest);
        if Self::has_room_for(world) && (is_start || self.moments.last().is_none_or(is_due)) {
            let mut snapshot = world.snapshot();
            snapshot.shrink_to_fit();
            self.push(Moment {
                snapshot,
                is_edited,
                time,
                is_at_rest,
                is_start,
                mark: self.next_mark,
            });
            self.has_missed_edit = false;
        }
    }

    fn push(&mut self, moment: Moment) {
        let now = moment.time;
        self.moments.push(moment);
        self.next_mark.0 += 1;
        while self.moments.len() > MAX_MOMENTS || self.bytes() > MAX_BYTES {
            // The gap that the loss of a moment would leave, for its age.
            let loss = |&at: &usize| {
                let [before, own, after] = [at - 1, at, at + 1].map(|at| self.moments[at].time);
                let weight = if self.moments[at].is_start { START_WEIGHT } else { 1.0 };
                weight * (after - before) / (now - own)
            };
            let least = (1..self.moments.len() - 1).min_by(|a, b| loss(a).total_cmp(&loss(b)));
            self.moments.remove(least.unwrap_or(0));
        }
    }

    fn bytes(&self) -> usize {
        self.moments.iter().map(|moment| moment.snapshot.len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use vorofluid::{Backend, MaterialId, Shape, WorldDef};

    /// A timeline after an hour of moments of `bytes` each, with their times. Play began anew
    /// at 123.4 s.
    fn after_an_hour(bytes: usize) -> (Timeline, Vec<f64>) {
        let mut timeline = Timeline::default();
        for tenth in 0..=36_000 {
            let (snapshot, time, mark) =
                (vec![0; bytes], f64::from(tenth) / 10.0, timeline.next_mark);
            let (is_edited, is_at_rest, is_start) = (false, false, tenth == 1234);
            timeline.push(Moment { snapshot, is_edited, time, is_at_rest, is_start, mark });
        }
        let times = timeline.moments.iter().map(|moment| moment.time).collect();
        (timeline, times)
    }

    #[test]
    fn a_long_run_keeps_its_starts_and_is_finest_at_its_end() {
        let (_, times) = after_an_hour(1);
        assert_eq!((times.len(), times[0]), (MAX_MOMENTS, 0.0));
        assert!(times.contains(&123.4));
        for pair in times.windows(2) {
            assert!(pair[1] - pair[0] < 0.11 + 0.15 * (3600.0 - pair[0]), "{pair:?}");
        }
    }

    #[test]
    fn large_moments_stay_within_the_memory() {
        let (timeline, times) = after_an_hour(40 << 20);
        assert!(timeline.bytes() <= MAX_BYTES);
        assert_eq!((times.len(), times[0], times[5]), (6, 0.0, 3600.0));
    }

    #[test]
    fn a_sleeping_world_adds_no_moments() {
        let tank = WorldDef::new(0.1).walls([0.0, 0.0], [1.0, 1.0]);
        let mut world = World::new(tank, Backend::cpu()).unwrap();
        world.fill(&Shape::rect([0.0, 0.0], [1.0, 0.4]), MaterialId::WATER).unwrap();
        let mut timeline = Timeline::default();
        let mut count_after = |seconds| {
            for _ in 0..4 * seconds {
                timeline.keep(&world, false, &Playback::new());
                world.step(0.25).unwrap();
            }
            timeline.moments.len()
        };
        let count = count_after(25);
        assert!(count > 1);
        assert_eq!(count_after(5), count);
    }
}
