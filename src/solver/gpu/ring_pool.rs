//! Places for the links that a ring has beyond its tile's rows, and packing rings for upload.

use super::layout::ROW_LINKS;
use crate::solver::rings::RingChanges;
use std::collections::HashMap;

/// Hands out runs of links whose lengths are powers of two.
#[derive(Debug, Default)]
pub(super) struct RingPool {
    /// Links handed out so far, some of which are free again.
    pub used: u32,
    /// By slot, the start of its run and the logarithm of its length.
    runs: HashMap<u32, (u32, u32)>,
    free: [Vec<u32>; 32],
}

impl RingPool {
    pub fn clear(&mut self) {
        self.used = 0;
        self.runs.clear();
        self.free.iter_mut().for_each(Vec::clear);
    }

    /// Writes `changes` as the `relink` shader reads them.
    pub fn pack(&mut self, changes: &[RingChanges], words: &mut Vec<u32>) {
        words.clear();
        let count: usize = changes.iter().map(RingChanges::len).sum();
        words.resize(1 + count, count as u32);
        for (index, (slot, ring)) in changes.iter().flat_map(RingChanges::iter).enumerate() {
            words[1 + index] = words.len() as u32;
            let rest = self.place(slot, ring.len() as u32).unwrap_or(0);
            words.extend([slot, ring.len() as u32, rest]);
            words.extend_from_slice(ring);
        }
    }

    fn place(&mut self, slot: u32, length: u32) -> Option<u32> {
        if let Some((start, size)) = self.runs.remove(&slot) {
            self.free[size as usize].push(start);
        }
        (length > ROW_LINKS).then(|| {
            let size = (length - ROW_LINKS).next_power_of_two().ilog2();
            let start = self.free[size as usize].pop().unwrap_or_else(|| {
                self.used += 1 << size;
                self.used - (1 << size)
            });
            self.runs.insert(slot, (start, size));
            start
        })
    }
}
