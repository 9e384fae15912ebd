//! Like [`Marks`](super::marks::Marks) without the ranks, in a bit for each index instead of four
//! bytes. That also keeps the whole set in the nearest cache.

#[derive(Clone, Debug, Default)]
pub(crate) struct BitMarks {
    members: Vec<u32>,
    bits: Vec<u64>,
}

impl BitMarks {
    /// Adds `index`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        self.cover(index as usize + 1);
        // Whether the index is new cannot be predicted, so nothing here branches on it.
        let (is_new, len) = (set(&mut self.bits, index), self.members.len());
        self.members.push(index);
        self.members.truncate(len + usize::from(is_new));
        is_new
    }

    /// Adds those of `indices` that are under `limit`, faster than one by one.
    #[inline]
    pub fn extend(&mut self, limit: usize, indices: impl ExactSizeIterator<Item = u32>) {
        self.cover(limit);
        let mut len = self.members.len();
        self.members.resize(len + indices.len(), 0);
        for index in indices.filter(|&index| (index as usize) < limit) {
            self.members[len] = index;
            len += usize::from(set(&mut self.bits, index));
        }
        self.members.truncate(len);
    }

    /// Makes room for indices under `limit`.
    #[inline]
    pub fn cover(&mut self, limit: usize) {
        if 64 * self.bits.len() < limit {
            self.bits.resize(limit.div_ceil(64), 0);
        }
    }

    /// Makes the members `0..count`, in order.
    pub fn fill(&mut self, count: usize) {
        self.clear();
        self.extend(count, 0..count as u32);
    }

    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.bits.get(index as usize / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    /// In the order they came.
    #[inline]
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn clear(&mut self) {
        for index in self.members.drain(..) {
            self.bits[index as usize / 64] = 0;
        }
    }

    /// Clears it, and keeps room for only `count` members.
    pub fn clear_and_shrink(&mut self, count: usize) {
        self.clear();
        self.members.shrink_to(count);
    }
}

/// Says whether the bit was clear.
#[inline(always)]
fn set(bits: &mut [u64], index: u32) -> bool {
    let (word, bit) = (&mut bits[index as usize / 64], 1 << (index % 64));
    std::mem::replace(word, *word | bit) & bit == 0
}
