//! A set of indices that lists its members in the order they came and clears in time
//! proportional to their number.

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
pub(crate) struct Marks {
    members: Vec<u32>,
    /// Each index's place in `members`.
    ranks: Vec<u32>,
}

impl Marks {
    /// Adds `index`, and says whether it is new.
    #[inline]
    pub fn insert(&mut self, index: u32) -> bool {
        self.cover(index as usize + 1);
        // Whether the index is new cannot be predicted, so nothing here branches on it.
        let (rank, len) = (&mut self.ranks[index as usize], self.members.len());
        let is_new = *rank == ABSENT;
        *rank = (*rank).min(len as u32);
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
        let (ranks, members) = (&mut self.ranks[..limit], &mut self.members[..]);
        for index in indices {
            if let Some(rank) = ranks.get_mut(index as usize) {
                let is_new = *rank == ABSENT;
                *rank = (*rank).min(len as u32);
                members[len] = index;
                len += usize::from(is_new);
            }
        }
        self.members.truncate(len);
    }

    /// Makes room for indices under `limit`.
    #[inline]
    pub fn cover(&mut self, limit: usize) {
        if self.ranks.len() < limit {
            self.widen(limit);
        }
    }

    /// Grows by a sixteenth. Doubling would waste too much memory, as a mesh has several of these
    /// sets.
    #[cold]
    fn widen(&mut self, limit: usize) {
        let len = limit.max(self.ranks.len() + self.ranks.len() / 16);
        self.ranks.reserve_exact(len - self.ranks.len());
        self.ranks.resize(len, ABSENT);
    }

    /// Makes the members `0..count`, in order.
    pub fn fill(&mut self, count: usize) {
        self.members.clear();
        self.members.extend(0..count as u32);
        self.ranks.clone_from(&self.members);
    }

    /// Where `index` is in [`members`](Self::members), if it is one.
    #[inline]
    pub fn rank(&self, index: u32) -> Option<u32> {
        self.ranks.get(index as usize).copied().filter(|&rank| rank != ABSENT)
    }

    #[inline]
    pub fn contains(&self, index: u32) -> bool {
        self.rank(index).is_some()
    }

    #[inline]
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    pub fn clear(&mut self) {
        for index in self.members.drain(..) {
            self.ranks[index as usize] = ABSENT;
        }
    }
}
