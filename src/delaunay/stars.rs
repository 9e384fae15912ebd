//! Walking round many vertices at once.
//!
//! A single walk waits for memory at every step, and ends at a branch that cannot be predicted.
//! Advancing many walks in lockstep overlaps the waits and avoids the branch.

use super::topology::{NONE, Topology, prev};
use crate::geometry::simd::set_bits;

/// The most walks under way, and so the most half-edges in a round: one for each bit of a `u64`.
const WIDTH: usize = 64;

/// The half-edges that leave some vertices, in rounds of one from each of several.
pub(crate) struct Stars<'a> {
    topology: &'a Topology,
    waiting: &'a [u32],
    /// Where each walk is, and where it began.
    edges: [u32; WIDTH],
    firsts: [u32; WIDTH],
    len: usize,
}

impl<'a> Stars<'a> {
    #[inline(always)]
    pub fn new(topology: &'a Topology, vertices: &'a [u32]) -> Self {
        Self { topology, waiting: vertices, edges: [0; WIDTH], firsts: [0; WIDTH], len: 0 }
    }

    #[inline(always)]
    pub fn next_round(&mut self) -> Option<&[u32]> {
        let (mut len, mut ended) = (self.len, 0u64);
        for (edge, &first) in self.edges[..len].iter_mut().zip(&self.firsts) {
            *edge = self.topology.twin(prev(*edge));
            ended = ended << 1 | u64::from(*edge == first);
        }
        for walk in set_bits(ended).map(|bit| self.len - 1 - bit) {
            len -= 1;
            (self.edges[walk], self.firsts[walk]) = (self.edges[len], self.firsts[len]);
        }
        while len < WIDTH
            && let Some(&vertex) = self.waiting.split_off_first()
        {
            let first = self.topology.spoke(vertex);
            if first != NONE {
                (self.edges[len], self.firsts[len]) = (first, first);
                len += 1;
            }
        }
        self.len = len;
        (len > 0).then_some(&self.edges[..len])
    }
}

/// The most neighbours that a [`ShortRing`] holds.
pub(crate) const SHORT_RING: usize = 7;

/// A vertex's neighbours, counter-clockwise. After the first `len` they repeat, to fill the array.
#[derive(Clone, Copy, Default)]
pub(crate) struct ShortRing {
    pub links: [u32; SHORT_RING],
    /// Zero if the ring is too long, or the vertex is in no triangle.
    pub len: u32,
}

/// Lists the neighbours of up to `N` `vertices`.
pub(crate) fn short_rings<const N: usize>(topology: &Topology, vertices: &[u32]) -> [ShortRing; N] {
    let mut firsts = [NONE; N];
    firsts.iter_mut().zip(vertices).for_each(|(first, &vertex)| *first = topology.spoke(vertex));
    let mut rings = [ShortRing::default(); N];
    let mut edges = firsts;
    for k in 0..SHORT_RING {
        for ((ring, edge), &first) in
            rings.iter_mut().zip(&mut edges).zip(&firsts[..vertices.len()])
        {
            if first != NONE {
                let arriving = prev(*edge);
                (ring.links[k], *edge) = (topology.origin(arriving), topology.twin(arriving));
                ring.len |= u32::from((*edge == first) & (ring.len == 0)) * (k as u32 + 1);
            }
        }
    }
    rings
}
