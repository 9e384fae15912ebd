//! Walking round many vertices at once.
//!
//! One walk waits for memory at every step and ends at a branch that cannot be predicted. Many in
//! lockstep do neither.

use super::topology::{NONE, Topology, prev};

/// The most walks under way, and so the most half-edges in a round.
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
        let mut len = 0;
        for walk in 0..self.len.min(WIDTH) {
            let (edge, first) = (self.topology.twin(prev(self.edges[walk])), self.firsts[walk]);
            (self.edges[len % WIDTH], self.firsts[len % WIDTH]) = (edge, first);
            len += usize::from(edge != first);
        }
        while len < WIDTH
            && let Some(&vertex) = self.waiting.split_off_first()
        {
            let first = self.topology.spoke(vertex);
            (self.edges[len], self.firsts[len]) = (first, first);
            len += usize::from(first != NONE);
        }
        self.len = len;
        (len > 0).then_some(&self.edges[..len])
    }
}
