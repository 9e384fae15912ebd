//! New neighbour rings on their way from the graph to a solver.

/// A ring lists a slot's neighbours counter-clockwise. The slot itself stands in wherever two
/// consecutive neighbours do not share a triangle with it.
#[derive(Debug, Default)]
pub(crate) struct RingChanges {
    /// Pairs of a slot and where its ring ends in `links`.
    ends: Vec<(u32, u32)>,
    links: Vec<u32>,
}

impl RingChanges {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.links.clear();
    }

    /// Keeps room for about `count` rings.
    pub fn shrink_to(&mut self, count: usize) {
        self.ends.shrink_to(count);
        self.links.shrink_to(7 * count);
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, slot: u32, ring: impl Iterator<Item = u32>) {
        self.links.extend(ring);
        self.ends.push((slot, self.links.len() as u32));
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let mut start = 0;
        self.ends.iter().map(move |&(slot, end)| {
            (slot, &self.links[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }
}
