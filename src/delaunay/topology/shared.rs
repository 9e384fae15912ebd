//! A topology whose edges several threads flip at once.
//!
//! Each thread owns some of the vertices, and flips an edge only if it owns all four corners of
//! the quad. No triangle at one of its vertices can then change under it, so what it reads there
//! never depends on the other threads' timing.

use super::{Topology, next, prev};
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

#[derive(Clone, Copy)]
pub(crate) struct SharedTopology<'a> {
    origins: &'a [AtomicU32],
    twins: &'a [AtomicU32],
    spokes: &'a [AtomicU32],
}

/// Copying each patch out of the mesh and back would cost more than its flips.
fn share(values: &mut [u32]) -> &[AtomicU32] {
    const { assert!(align_of::<u32>() == align_of::<AtomicU32>()) };
    // SAFETY: the two types have one layout, and the borrow is exclusive. This is
    // `AtomicU32::from_mut_slice`, which is not yet stable.
    unsafe { &*(std::ptr::from_mut(values) as *const [AtomicU32]) }
}

impl Topology {
    pub fn share(&mut self) -> SharedTopology<'_> {
        SharedTopology {
            origins: share(&mut self.origins),
            twins: share(&mut self.twins),
            spokes: share(&mut self.spokes),
        }
    }
}

/// These do what [`Topology`]'s do, for finite vertices.
impl SharedTopology<'_> {
    #[inline(always)]
    pub fn origin(&self, edge: u32) -> u32 {
        self.origins[edge as usize].load(Relaxed)
    }

    #[inline(always)]
    pub fn twin(&self, edge: u32) -> u32 {
        self.twins[edge as usize].load(Relaxed)
    }

    #[inline(always)]
    pub fn spoke(&self, vertex: u32) -> u32 {
        self.spokes[vertex as usize + 1].load(Relaxed)
    }

    /// The origin, target and apex of `edge`, and the apex of its twin.
    #[inline(always)]
    pub fn quad(&self, edge: u32) -> [u32; 4] {
        let twin = self.twin(edge);
        [self.origin(edge), self.origin(twin), self.origin(prev(edge)), self.origin(prev(twin))]
    }

    /// Flips `edge`, which has this [`quad`](Self::quad). Returns the quad's four sides.
    #[inline(always)]
    pub fn flip(&self, edge: u32, [a, b, c, d]: [u32; 4]) -> [u32; 4] {
        let twin = self.twin(edge);
        let (ca, db) = (prev(edge), prev(twin));
        let (beyond_ca, beyond_db) = (self.twin(ca), self.twin(db));
        self.origins[edge as usize].store(d, Relaxed);
        self.origins[twin as usize].store(c, Relaxed);
        for (one, other) in [(edge, beyond_db), (twin, beyond_ca), (ca, db)] {
            self.twins[one as usize].store(other, Relaxed);
            self.twins[other as usize].store(one, Relaxed);
        }
        self.spokes[a as usize + 1].store(next(twin), Relaxed);
        self.spokes[b as usize + 1].store(next(edge), Relaxed);
        [edge, next(edge), twin, next(twin)]
    }
}
