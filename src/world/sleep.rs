//! Leaving alone what has come to rest.
//!
//! Matter is too stiff to freeze in part: a frozen cell would not push back. So tiles of slots and
//! moving bodies whose bounds touch form *islands*, and an island sleeps or wakes as a whole.

use super::spatial::Bounds;
use crate::files::pod;
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::solver::particles::{Particles, TILE};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// What moves less than this many spacings for long enough is at rest.
pub(super) const STILL: f32 = 0.15;
/// Bounds are widened by this, so that those of things that can touch overlap.
pub(super) const MARGIN: f32 = 0.5 * (REACH + STALE_DRIFT);
/// A particle with less rest area than this is still growing into its place.
const FULL_GROWN: f32 = 0.995;

/// How long a tile or a body has been still.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(super) struct Repose {
    pub seconds: f32,
    pub is_asleep: bool,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(super) struct Sleep {
    /// Where each slot was when its tile last stirred.
    #[serde(with = "pod")]
    anchors: Vec<Vec2>,
    tiles: Vec<Repose>,
}

/// A tile or a body, while islands are being worked out.
pub(super) struct Member {
    pub bounds: Bounds,
    pub is_awake: bool,
}

/// Scratch space for [`Sleep::settle`].
#[derive(Default)]
pub(super) struct Islands {
    /// The tiles, then the bodies.
    pub members: Vec<Member>,
    /// The bounds of sleeping tiles, which do not change.
    known: Vec<Option<Bounds>>,
    dormant: Vec<usize>,
    front: Vec<usize>,
}

impl Sleep {
    pub fn fit(&mut self, particles: &Particles) {
        self.anchors.resize(particles.capacity(), Vec2::ZERO);
        self.tiles.resize(particles.capacity().div_ceil(TILE), Repose::default());
    }

    pub fn reposes(&self) -> &[Repose] {
        &self.tiles
    }

    pub fn wake(&mut self, slot: u32) {
        if let Some(tile) = self.tiles.get_mut(slot as usize / TILE) {
            *tile = Repose::default();
        }
    }

    pub fn wake_all(&mut self) {
        self.tiles.fill(Repose::default());
    }

    /// Keeps the slots in `order`. A new tile is as restless as the most restless of its slots.
    pub fn reorder(&mut self, order: &[u32], particles: &Particles) {
        let merged = |slots: &[u32]| {
            let reposes = slots.iter().map(|&slot| self.tiles[slot as usize / TILE]);
            reposes.reduce(|a, b| Repose {
                seconds: a.seconds.min(b.seconds),
                is_asleep: a.is_asleep && b.is_asleep,
            })
        };
        self.tiles = order.chunks(TILE).filter_map(merged).collect();
        self.anchors = order.iter().map(|&slot| self.anchors[slot as usize]).collect();
        self.fit(particles);
    }

    /// Counts `span` more seconds of stillness for the tiles that have earned them.
    pub fn watch(&mut self, particles: &Particles, span: f32) {
        let slots = particles.motions.chunks(TILE).zip(particles.cells.chunks(TILE));
        for ((tile, anchors), (motions, cells)) in
            self.tiles.iter_mut().zip(self.anchors.chunks_mut(TILE)).zip(slots)
        {
            let is_still = tile.is_asleep
                || (motions.iter().zip(&*anchors).all(|(motion, &anchor)| {
                    motion.position.distance_squared(anchor) < STILL * STILL
                }) && cells
                    .iter()
                    .all(|cell| cell.rest_area > FULL_GROWN || cell.inverse_mass == 0.0));
            tile.seconds = if is_still { tile.seconds + span } else { 0.0 };
            if !is_still {
                anchors
                    .iter_mut()
                    .zip(motions)
                    .for_each(|(anchor, motion)| *anchor = motion.position);
            }
        }
    }

    /// Decides what sleeps for the next `horizon` seconds: the islands in which all `is_drowsy`.
    /// The bodies' outcomes are left at the end of `islands.members`.
    pub fn settle(
        &mut self,
        particles: &Particles,
        bodies: impl Iterator<Item = Member>,
        is_drowsy: impl Fn(&Repose) -> bool,
        horizon: f32,
        islands: &mut Islands,
    ) {
        islands.members.clear();
        islands.known.resize(self.tiles.len(), None);
        for (index, (tile, known)) in self.tiles.iter().zip(&mut islands.known).enumerate() {
            let slots = index * TILE..particles.capacity().min((index + 1) * TILE);
            let bounds = known.filter(|_| tile.is_asleep).unwrap_or_else(|| {
                let occupied = slots
                    .filter(|&slot| particles.is_occupied(slot as u32))
                    .map(|slot| particles.motions[slot]);
                let horizon = if tile.is_asleep { 0.0 } else { horizon };
                let ends = occupied.map(|motion| {
                    Bounds::around(motion.position, motion.position + horizon * motion.velocity)
                });
                ends.fold(Bounds::EMPTY, Bounds::union).widened(MARGIN)
            });
            *known = tile.is_asleep.then_some(bounds);
            islands.members.push(Member { bounds, is_awake: !is_drowsy(tile) });
        }
        islands.members.extend(bodies);
        islands.spread_waking();
        for (tile, member) in self.tiles.iter_mut().zip(&islands.members) {
            tile.update(member);
        }
    }
}

impl Repose {
    pub fn update(&mut self, member: &Member) {
        if self.is_asleep && member.is_awake {
            self.seconds = 0.0;
        }
        self.is_asleep = !member.is_awake;
    }
}

impl Islands {
    pub fn forget_bounds(&mut self) {
        self.known.clear();
    }

    fn spread_waking(&mut self) {
        let Self { members, dormant, front, .. } = self;
        dormant.clear();
        for (index, member) in members.iter().enumerate() {
            if member.is_awake { &mut *front } else { &mut *dormant }.push(index);
        }
        while let Some(awake) = front.pop() {
            let Bounds { low, high } = members[awake].bounds;
            dormant.retain(|&other| {
                members[other].is_awake = members[other].bounds.overlaps(low, high);
                front.extend(members[other].is_awake.then_some(other));
                !members[other].is_awake
            });
        }
    }
}
