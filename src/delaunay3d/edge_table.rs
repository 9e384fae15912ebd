//! A map from directed edges to numbers, for stitching the triangles of a closed surface.
//!
//! It is filled and emptied at every insertion. Unlike a `HashMap` it empties in constant time,
//! however large it once grew.

/// So few slots are taken that a search seldom looks at a second one.
const SLOTS_PER_EDGE: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Slot {
    edge: u64,
    value: u32,
    /// The slot is empty unless this is the table's.
    stamp: u32,
}

#[derive(Clone, Debug, Default)]
pub struct EdgeTable {
    slots: Vec<Slot>,
    /// One less than the number of slots in use, which is a power of two.
    mask: usize,
    stamp: u32,
}

impl EdgeTable {
    /// Empties it, and makes room for so many edges.
    pub fn reset(&mut self, edges: usize) {
        if self.stamp == u32::MAX {
            *self = Self::default();
        }
        self.stamp += 1;
        self.mask = (SLOTS_PER_EDGE * edges).next_power_of_two() - 1;
        self.slots.resize(self.slots.len().max(self.mask + 1), Slot::default());
    }

    /// The edge must not be in the table yet.
    #[inline(always)]
    pub fn insert(&mut self, from: u32, to: u32, value: u32) {
        let (edge, mut at) = self.hash(from, to);
        while self.slots[at].stamp == self.stamp {
            at = (at + 1) & self.mask;
        }
        self.slots[at] = Slot { edge, value, stamp: self.stamp };
    }

    #[inline(always)]
    pub fn get(&self, from: u32, to: u32) -> Option<u32> {
        let (edge, mut at) = self.hash(from, to);
        while self.slots[at].stamp == self.stamp {
            if self.slots[at].edge == edge {
                return Some(self.slots[at].value);
            }
            at = (at + 1) & self.mask;
        }
        None
    }

    /// The edge's key, and the first slot to try.
    #[inline(always)]
    fn hash(&self, from: u32, to: u32) -> (u64, usize) {
        let edge = u64::from(from) << 32 | u64::from(to);
        let mixed = edge.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (edge, ((mixed * (self.mask as u64 + 1)) >> 32) as usize)
    }
}
