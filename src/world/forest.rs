//! Sets that can only be joined: a union–find forest.

#[derive(Debug, Default)]
pub(crate) struct Forest {
    parents: Vec<u32>,
    /// Of each root's set.
    sizes: Vec<u32>,
}

impl Forest {
    /// Starts over with `count` sets of one member.
    pub fn reset(&mut self, count: usize) {
        self.parents.clear();
        self.parents.extend(0..count as u32);
        self.sizes.clear();
        self.sizes.resize(count, 1);
    }

    /// The member that stands for the set of `member`.
    #[inline]
    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.parents[member as usize] != member {
            let grandparent = self.parents[self.parents[member as usize] as usize];
            self.parents[member as usize] = grandparent;
            member = grandparent;
        }
        member
    }

    pub fn size(&self, root: u32) -> usize {
        self.sizes[root as usize] as usize
    }

    /// Returns the root of the joined set, which is that of the larger one.
    pub fn join(&mut self, a: u32, b: u32) -> u32 {
        let (a, b) = (self.root(a), self.root(b));
        let (larger, smaller) = if self.size(a) >= self.size(b) { (a, b) } else { (b, a) };
        if a != b {
            self.parents[smaller as usize] = larger;
            self.sizes[larger as usize] += self.sizes[smaller as usize];
        }
        larger
    }
}
