//! The rings that the solver cannot be left alone with.
//!
//! A SIMD block is as wide as its longest ring, so a long one leaves out the neighbours that cannot
//! come within reach before the next update. Any ring leaves out those that are walled off. Such
//! rings change while the mesh does not, and hide triangles from the solver's classifier. Nor does
//! that test an edge to a lower slot, which in another pack may not be running to test it.

use super::separation::Separation;
use super::surroundings::Surroundings;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::SHORT_RING;
use crate::delaunay::topology::GHOST;
use crate::graph::Flagged;
use crate::solver::flags::{CROSS_ROUNDING, LEAST_CROSS};
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::solver::particles::{Motion, TILE};
use crate::solver::rings::RingChanges;
use glam::Vec2;

/// The bit of a link that says the solver has a gap there. The ghost has it too.
const GAP: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
struct Entry {
    slot: u32,
    len: u32,
    /// Whether the solver's classifier misses any of its edges in this batch.
    is_hidden: bool,
}

/// What the classifier finds at one slot.
pub(super) struct Verdict {
    pub is_overdue: bool,
    pub is_folded: bool,
    /// Whether two of its neighbours in a row are not running.
    pub faces_still: bool,
}

/// A sector's watched slots with a copy of their stars, which spares walking round them.
#[derive(Debug)]
pub(super) struct Watched {
    entries: Vec<Entry>,
    /// Each entry's in turn.
    links: Vec<u32>,
    /// Scratch: one ring.
    ring: Vec<u32>,
}

impl Watched {
    /// With room for a sector at a surface, so that the lists seldom have to grow.
    pub fn new() -> Self {
        let (entries, links) = (Vec::with_capacity(64), Vec::with_capacity(640));
        Self { entries, links, ring: Vec::with_capacity(64) }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.links.clear();
    }

    /// Drops the slots whose stars are `is_stale`, sends the other running rings whose gaps have
    /// changed, and calls `on_kept` with each slot that is still watched.
    pub fn review(
        &mut self,
        (around, separation): (&Surroundings, &Separation),
        changes: &mut RingChanges,
        is_stale: impl Fn(u32) -> bool,
        mut on_kept: impl FnMut(u32),
    ) {
        let (mut read, mut written) = (0, 0);
        self.entries.retain_mut(|entry| {
            let own = read..read + entry.len as usize;
            read = own.end;
            if is_stale(entry.slot) {
                return false;
            }
            if around.is_running[entry.slot as usize / TILE] {
                let star = &mut self.links[own.clone()];
                if entry.mark_gaps(star, around, separation) {
                    send(entry.slot, star, &mut self.ring, changes);
                }
                if !entry.needs_watching(star, around) {
                    return false;
                }
            }
            if written != own.start {
                self.links.copy_within(own, written);
            }
            written += entry.len as usize;
            on_kept(entry.slot);
            true
        });
        self.links.truncate(written);
    }

    /// Sends the ring of a slot that is not watched, and watches it if need be.
    pub fn add(
        &mut self,
        slot: u32,
        mesh: &Mesh,
        (around, separation): (&Surroundings, &Separation),
        changes: &mut RingChanges,
    ) {
        mesh.ring(slot, &mut self.ring);
        let start = self.links.len();
        self.links.extend_from_slice(&self.ring);
        let star = &mut self.links[start..];
        let mut entry = Entry { slot, len: star.len() as u32, is_hidden: false };
        entry.mark_gaps(star, around, separation);
        send(slot, star, &mut self.ring, changes);
        if entry.needs_watching(star, around) {
            self.entries.push(entry);
        } else {
            self.links.truncate(start);
        }
    }

    /// Does the classifier's work for the running slots that it cannot see all round.
    pub fn classify(
        &self,
        motions: &[Motion],
        is_running: &[bool],
        tolerance: f32,
        mut report: impl FnMut(u32, Verdict),
    ) {
        let mut end = 0;
        for &Entry { slot, len, is_hidden } in &self.entries {
            end += len as usize;
            if is_hidden && is_running[slot as usize / TILE] {
                let star = &self.links[end - len as usize..end];
                report(slot, classify_star(slot, star, motions, is_running, tolerance));
            }
        }
    }
}

impl Entry {
    /// Marks the links of `star` that the solver is to go without, and says if any has changed.
    #[inline]
    fn mark_gaps(&mut self, star: &mut [u32], around: &Surroundings, apart: &Separation) -> bool {
        let (motions, is_long) = (&around.particles.motions[..], star.len() > SHORT_RING);
        let (own, walled_off) = (motions[self.slot as usize], apart.of(self.slot));
        let (mut is_hidden, mut has_changed) = (false, false);
        for link in star.iter_mut().filter(|link| **link != GHOST) {
            let other = *link & !GAP;
            let Motion { position, velocity } = motions[other as usize];
            let speed = velocity.distance(own.velocity);
            let range = REACH + STALE_DRIFT + 2.0 * around.horizon * speed;
            let is_far = is_long & (position.distance_squared(own.position) > range * range);
            let is_gap = is_far | walled_off.iter().any(|&(_, walled)| walled == other);
            let marked = other | (GAP * u32::from(is_gap));
            has_changed |= std::mem::replace(link, marked) != marked;
            is_hidden |= is_gap | !around.is_running[other as usize / TILE];
        }
        self.is_hidden = is_hidden;
        has_changed
    }

    #[inline]
    fn needs_watching(&self, star: &[u32], around: &Surroundings) -> bool {
        let others = star.iter().filter(|&&link| link != GHOST).map(|link| link & !GAP);
        self.is_hidden || star.len() > SHORT_RING || around.leaves_pack(self.slot, others)
    }
}

/// Sends `star` with one gap for each run of them, from its lowest slot.
fn send(slot: u32, star: &[u32], ring: &mut Vec<u32>, changes: &mut RingChanges) {
    ring.clear();
    ring.extend(star.iter().map(|&link| if link & GAP == 0 { link } else { GHOST }));
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    let (end, start) = ring.split_at(start_of(ring));
    changes.push(slot, start.iter().chain(end).map(|&link| gap_as_own_slot(link, slot)));
}

/// A ring starts from its lowest slot, so that it does not depend on how it came about.
#[inline(always)]
pub(super) fn start_of(ring: &[u32]) -> usize {
    let keys = (0..).zip(ring).map(|(at, &link): (u64, _)| u64::from(link) << 32 | at);
    keys.min().unwrap_or(0) as u32 as usize
}

/// The solver knows a gap in a ring by a link to the ring's own slot.
#[inline(always)]
pub(super) fn gap_as_own_slot(link: u32, slot: u32) -> u32 {
    if link == GHOST { slot } else { link }
}

/// The solver's classifier, for one whole star.
#[inline]
fn classify_star(
    slot: u32,
    star: &[u32],
    motions: &[Motion],
    is_running: &[bool],
    tolerance: f32,
) -> Verdict {
    let mut verdict = Verdict { is_overdue: false, is_folded: false, faces_still: false };
    let [.., last_but_one, last] = *star else { return verdict };
    let position = motions[slot as usize].position;
    // The ghost's offset is zero, which makes the faces beside it pass.
    let spoke = |link: u32| -> (Vec2, bool, bool) {
        let other = gap_as_own_slot(link, slot) & !GAP;
        let offset = motions[other as usize].position - position;
        (offset, Flagged::answers_for(slot, other, is_running), !is_running[other as usize / TILE])
    };
    let ((first, ..), (mut from, mut is_own, mut is_still)) = (spoke(last_but_one), spoke(last));
    let (mut last_cross, mut behind) = (first.perp_dot(from), first.dot(first - from));
    for &link in star {
        let (to, is_next_own, is_next_still) = spoke(link);
        let (left, side) = (from.x * to.y, to - from);
        let cross = left - from.y * to.x;
        let face = to.dot(side) * last_cross + (behind + tolerance * last_cross) * cross;
        let is_sound = cross > left.abs() * CROSS_ROUNDING + LEAST_CROSS;
        verdict.is_overdue |= is_own & (face < 0.0);
        verdict.is_folded |= is_own & is_next_own & !is_sound;
        verdict.faces_still |= is_still & is_next_still;
        (last_cross, behind) = (cross, -from.dot(side));
        (from, is_own, is_still) = (to, is_next_own, is_next_still);
    }
    verdict
}
