//! The rings of one run of slots, which one thread works out.

use super::separation::Separation;
use super::surroundings::Surroundings;
use super::watched::{Watched, gap_as_own_slot, start_of};
use crate::delaunay::mesh::Mesh;
use crate::delaunay::stars::{SHORT_RING, short_rings};
use crate::geometry::simd::set_bits;
use crate::solver::flags::{TileBits, TileFlags};
use crate::solver::particles::{Motion, TILE};
use crate::solver::rings::{RingChanges, SECTOR};

const WORDS: usize = SECTOR / 64;
/// The stars that are walked side by side.
const WALKS: usize = 32;

/// A bit for each slot of a sector.
type Bits = [u64; WORDS];

#[derive(Debug)]
pub(crate) struct Sector {
    first_slot: u32,
    /// The slots whose stars may have changed since their rings were sent.
    changed: Bits,
    /// Those that are walled off from a neighbour.
    walled: Bits,
    /// Those that faced an edge between two slots that did not run in the last batch.
    facing_still: Bits,
    watched: Watched,
}

#[inline(always)]
fn place(slot: u32) -> (usize, u64) {
    (slot as usize % SECTOR / 64, 1 << (slot % 64))
}

#[inline(always)]
fn set_bit(bits: &mut Bits, slot: u32) {
    let (word, bit) = place(slot);
    bits[word] |= bit;
}

impl Sector {
    pub fn new(first_slot: u32) -> Self {
        let [changed, walled, facing_still] = [[0; WORDS]; 3];
        Self { first_slot, changed, walled, facing_still, watched: Watched::new() }
    }

    /// Takes every slot before `end` as changed.
    pub fn reset(&mut self, end: usize) {
        self.changed = std::array::from_fn(|word| {
            let count = end.saturating_sub(self.first_slot as usize + 64 * word).min(64);
            !u64::MAX.unbounded_shl(count as u32)
        });
        self.walled = [0; WORDS];
        self.watched.clear();
    }

    pub fn note_change(&mut self, slot: u32) {
        set_bit(&mut self.changed, slot);
    }

    pub fn note_wall(&mut self, slot: u32) {
        set_bit(&mut self.walled, slot);
    }

    /// Sends the running slots' rings that may differ from the solver's.
    pub fn send(
        &mut self,
        mesh: &Mesh,
        context @ (around, _): (&Surroundings, &Separation),
        changes: &mut RingChanges,
    ) {
        let (mut fresh, mut walled) = ([0; WORDS], std::mem::take(&mut self.walled));
        for (word, (fresh, changed)) in fresh.iter_mut().zip(&mut self.changed).enumerate() {
            if around.is_running.get((self.first_slot as usize + 64 * word) / TILE) == Some(&true) {
                *fresh = std::mem::take(changed);
            }
        }
        let is_fresh = |slot| fresh[place(slot).0] & place(slot).1 != 0;
        self.watched.review(context, changes, is_fresh, |slot| {
            walled[place(slot).0] &= !place(slot).1;
        });

        let (mut slots, mut count) = ([0; WALKS], 0);
        for (word, first) in (self.first_slot..).step_by(64).take(WORDS).enumerate() {
            for bit in set_bits(walled[word]) {
                self.watched.add(first + bit as u32, mesh, context, changes);
            }
            for bit in set_bits(fresh[word] & !walled[word]) {
                slots[count] = first + bit as u32;
                count += 1;
                if count == WALKS {
                    self.send_stars(mesh, &slots[..std::mem::take(&mut count)], context, changes);
                }
            }
        }
        if count > 0 {
            self.send_stars(mesh, &slots[..count], context, changes);
        }
    }

    fn send_stars(
        &mut self,
        mesh: &Mesh,
        slots: &[u32],
        context @ (around, _): (&Surroundings, &Separation),
        changes: &mut RingChanges,
    ) {
        let rings = short_rings::<WALKS>(&mesh.topology, slots);
        for (&slot, ring) in slots.iter().zip(&rings) {
            let (len, start) = (ring.len as usize, start_of(&ring.links));
            // Links past the ring's end are ignored. A loop of fixed length has no branch to mispredict.
            let link = |k| ring.links[wrapped(start + k, len).min(SHORT_RING - 1)];
            let links: [u32; SHORT_RING] = std::array::from_fn(|k| gap_as_own_slot(link(k), slot));
            if len == 0 || around.leaves_pack(slot, links.into_iter()) {
                self.watched.add(slot, mesh, context, changes);
            } else {
                changes.push_first(slot, links, len);
            }
        }
    }

    /// Sets its tiles' `flags` for the slots that the solver's classifier could not see all round.
    pub fn classify(
        &mut self,
        motions: &[Motion],
        is_running: &[bool],
        tolerance: f32,
        flags: &mut [TileFlags],
    ) {
        self.facing_still = [0; WORDS];
        self.watched.classify(motions, is_running, tolerance, |slot, verdict| {
            let (word, bit) = place(slot);
            let (flags, in_tile) = (&mut flags[64 * word / TILE], word % (TILE / 64));
            let set =
                |bits: &mut u64, is_set: bool| *bits = *bits & !bit | (bit * u64::from(is_set));
            set(&mut flags.overdue[in_tile], verdict.is_overdue);
            set(&mut flags.folded[in_tile], verdict.is_folded);
            set(&mut self.facing_still[word], verdict.faces_still);
        });
    }

    pub fn facing_still(&self, tile: u32) -> TileBits {
        self.facing_still.as_chunks().0[tile as usize % (SECTOR / TILE)]
    }
}

/// `at` modulo `len`, if it is under twice that.
#[inline(always)]
fn wrapped(at: usize, len: usize) -> usize {
    at.min(at.wrapping_sub(len))
}
