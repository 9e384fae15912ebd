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
