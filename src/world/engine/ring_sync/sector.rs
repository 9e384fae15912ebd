//! The rings of one run of slots, which one thread works out.

use super::separation::Separation;
use super::surroundings::Surroundings;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::{SHORT_RING, short_rings};
use crate::delaunay::topology::GHOST;
use crate::geometry::mix_bits;
use crate::geometry::simd::set_bits;
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::solver::particles::Motion;
use crate::solver::rings::{RingChanges, SECTOR};

const WORDS: usize = SECTOR / 64;
/// The stars that are walked side by side.
const WALKS: usize = 32;

#[derive(Debug)]
pub(crate) struct Sector {
    first_slot: u32,
    /// A bit for each slot whose star may have changed.
    changed: [u64; WORDS],
    /// Likewise where the ring is not simply the star, and so can change while the mesh does not.
    watched: [u64; WORDS],
    /// A hash of the ring that the solver has for each slot; zero for an empty one.
    sent: Box<[u64; SECTOR]>,
    ring: Vec<u32>,
}

fn set_bit(bits: &mut [u64; WORDS], slot: u32) {
    bits[slot as usize % SECTOR / 64] |= 1 << (slot % 64);
}

impl Sector {
    pub fn new(first_slot: u32) -> Self {
        let (sent, ring) = (Box::new([0; SECTOR]), Vec::with_capacity(64));
        Self { first_slot, changed: [0; WORDS], watched: [0; WORDS], sent, ring }
    }

    pub fn reset(&mut self) {
        (self.changed, self.watched) = ([0; WORDS], [0; WORDS]);
        self.sent.fill(0);
    }

    pub fn note_change(&mut self, slot: u32) {
        set_bit(&mut self.changed, slot);
    }

    pub fn watch(&mut self, slot: u32) {
        set_bit(&mut self.watched, slot);
    }

    /// Sends the changed rings that are short and not watched, and watches the long ones.
    pub fn send_plain(&mut self, mesh: &Mesh, changes: &mut RingChanges) {
        let (mut slots, mut count) = ([0; WALKS], 0);
        for word in 0..WORDS {
            for bit in set_bits(std::mem::take(&mut self.changed[word]) & !self.watched[word]) {
                slots[count] = self.first_slot + (64 * word + bit) as u32;
                count += 1;
                if count == WALKS {
                    self.send_short(mesh, &slots[..std::mem::take(&mut count)], changes);
                }
            }
        }
        if count > 0 {
            self.send_short(mesh, &slots[..count], changes);
        }
    }

    fn send_short(&mut self, mesh: &Mesh, slots: &[u32], changes: &mut RingChanges) {
        let rings = short_rings::<WALKS>(&mesh.topology, slots);
        for (&slot, ring) in slots.iter().zip(&rings) {
            let (len, start) = (ring.len as usize, start_of(&ring.links));
            if len == 0 {
                self.watch(slot);
                continue;
            }
            // Links past the ring's end are ignored. A loop of fixed length has no branch to mispredict.
            let link = |k| ring.links[wrapped(start + k, len).min(SHORT_RING - 1)];
            let links: [u32; SHORT_RING] = std::array::from_fn(|k| gap_as_own_slot(link(k), slot));
            let terms = (0..SHORT_RING).map(|k| hash_term(k, links[k]) * u64::from(k < len));
            changes.push_if(self.record_if_new(slot, terms), slot, links, len);
        }
    }

    /// Sends the watched rings that differ from the solver's, and stops watching any that is simply
    /// its star again.
    pub fn send_watched(
        &mut self,
        mesh: &Mesh,
        around: &Surroundings,
        separation: &Separation,
        changes: &mut RingChanges,
    ) {
        let mut ring = std::mem::take(&mut self.ring);
        for word in 0..WORDS {
            for bit in set_bits(std::mem::take(&mut self.watched[word])) {
                let slot = self.first_slot + (64 * word + bit) as u32;
                mesh.ring(slot, &mut ring);
                if leave_gaps(&mut ring, slot, around, separation) {
                    self.watch(slot);
                }
                let (len, start) = (ring.len(), start_of(&ring));
                let links =
                    (start..start + len).map(|at| gap_as_own_slot(ring[wrapped(at, len)], slot));
                let terms = links.clone().enumerate().map(|(k, link)| hash_term(k, link));
                if self.record_if_new(slot, terms) {
                    changes.push(slot, links);
                }
            }
        }
        self.ring = ring;
    }

    /// Notes the ring with these `terms` as sent, and says whether the solver had another.
    #[inline(always)]
    fn record_if_new(&mut self, slot: u32, terms: impl Iterator<Item = u64>) -> bool {
        let hash = terms.fold(0, u64::wrapping_add);
        std::mem::replace(&mut self.sent[slot as usize % SECTOR], hash) != hash
    }
}

/// Leaves a gap for each run of neighbours that are walled off. A SIMD block is as wide as its
/// longest ring, so a long one also drops those that cannot come within reach before the next
/// update. Says whether the ring depends on more than the mesh.
fn leave_gaps(
    ring: &mut Vec<u32>,
    slot: u32,
    around: &Surroundings,
    separation: &Separation,
) -> bool {
    let (is_long, walled_off) = (ring.len() > SHORT_RING, separation.of(slot));
    if !is_long && walled_off.clone().next().is_none() {
        return false;
    }
    let own = around.particles.motions[slot as usize];
    for link in ring.iter_mut().filter(|link| **link != GHOST) {
        let Motion { position, velocity } = around.particles.motions[*link as usize];
        let range = REACH + STALE_DRIFT + 2.0 * around.horizon * velocity.distance(own.velocity);
        let is_far = is_long & (position.distance_squared(own.position) > range * range);
        let is_gap = is_far | walled_off.clone().any(|other| other == *link);
        *link = std::hint::select_unpredictable(is_gap, GHOST, *link);
    }
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    true
}

/// A ring starts from its lowest slot, so that it does not depend on how it came about.
#[inline(always)]
fn start_of(ring: &[u32]) -> usize {
    let keys = (0..).zip(ring).map(|(at, &link): (u64, _)| u64::from(link) << 32 | at);
    keys.min().unwrap_or(0) as u32 as usize
}

/// `at` modulo `len`, if it is under twice that.
#[inline(always)]
fn wrapped(at: usize, len: usize) -> usize {
    at.min(at.wrapping_sub(len))
}

/// The solver knows a gap in a ring by a link to the ring's own slot.
#[inline(always)]
fn gap_as_own_slot(link: u32, slot: u32) -> u32 {
    if link == GHOST { slot } else { link }
}

/// A ring's hash is the sum of these, which need not wait for one another.
#[inline(always)]
fn hash_term(k: usize, link: u32) -> u64 {
    let mixed = mix_bits((k as u64 + 1) << 32 | u64::from(link));
    mixed ^ mixed >> 32
}
