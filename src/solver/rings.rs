//! New neighbour rings on their way from the graph to a solver.

use super::particles::TILE;

/// The slots whose rings share a list, and a thread.
pub(crate) const SECTOR: usize = 4 * TILE;
/// Lists keep room for this many rings. Many more are new only after a load or a rebuild.
const USUAL_COUNT: usize = SECTOR / 8;

/// A ring lists a slot's neighbours counter-clockwise. The slot itself stands in wherever two
/// consecutive neighbours do not share a triangle with it.
#[derive(Debug)]
pub(crate) struct RingChanges {
    /// Pairs of a slot and where its ring ends in `links`.
    ends: Vec<(u32, u32)>,
    links: Vec<u32>,
}

impl RingChanges {
    pub fn new() -> Self {
        Self { ends: Vec::with_capacity(USUAL_COUNT), links: Vec::with_capacity(7 * USUAL_COUNT) }
    }

    pub fn clear(&mut self) {
        self.ends.clear();
        self.links.clear();
    }

    /// Gives back the room that an empty list needed for a whole sector.
    pub fn shrink(&mut self) {
        self.ends.shrink_to(USUAL_COUNT);
        self.links.shrink_to(7 * USUAL_COUNT);
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn push(&mut self, slot: u32, ring: impl Iterator<Item = u32>) {
        self.links.extend(ring);
        self.ends.push((slot, self.links.len() as u32));
    }

    /// Adds the first `len` of `links`, with no branch to mispredict.
    #[inline(always)]
    pub fn push_first<const N: usize>(&mut self, slot: u32, links: [u32; N], len: usize) {
        let end = self.links.len() + len;
        self.links.extend_from_slice(&links);
        self.links.truncate(end);
        self.ends.push((slot, end as u32));
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &[u32])> {
        let mut start = 0;
        self.ends.iter().map(move |&(slot, end)| {
            (slot, &self.links[std::mem::replace(&mut start, end as usize)..end as usize])
        })
    }
}
