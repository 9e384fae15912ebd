//! The in-circle test on a queue of edges, eight at a time.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::{GHOST, prev};
use crate::geometry::predicates::IN_CIRCLE_ERROR;
use crate::geometry::simd::{Gather, LANES, set_bits};
use crate::graph::lengths::BLOCK;
use fearless_simd::prelude::*;

/// The queue should be tested once it has this many edges. It has room for one more block's.
const FULL: usize = 192;
const CAPACITY: usize = FULL + 3 * BLOCK;

/// Half-edges of finite triangles, waiting for their test.
pub(super) struct Queue<'a> {
    mesh: &'a Mesh,
    edges: [u32; CAPACITY + LANES],
    len: usize,
}

impl<'a> Queue<'a> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh) -> Self {
        Self { mesh, edges: [0; CAPACITY + LANES], len: 0 }
    }

    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len >= FULL
    }

    /// Adds the half-edge `first + 3 * i` for each bit `i` of `mask`: the same side of several
    /// triangles of a block.
    #[inline(always)]
    pub fn push(&mut self, first: u32, mut mask: u64) {
        let end = self.len + mask.count_ones() as usize;
        // Writing eight whether or not there are that many spares a mispredicted branch.
        while mask != 0 {
            for edge in &mut self.edges[self.len..][..LANES] {
                *edge = first.wrapping_add(3 * mask.trailing_zeros());
                mask &= mask.wrapping_sub(1);
            }
            self.len += LANES;
        }
        self.len = end;
    }

    /// Adds `edge` or not, with no branch to mispredict.
    #[inline(always)]
    pub fn push_if(&mut self, is_wanted: bool, edge: u32) {
        self.edges[self.len] = edge;
        self.len += usize::from(is_wanted);
    }

    /// Empties the queue, adding the edges that fail to `illegal`.
    #[inline(always)]
    pub fn test<S: Simd>(&mut self, simd: S, illegal: &mut Vec<u32>) {
        if self.len == 0 {
            return;
        }
        let (mesh, topology) = (self.mesh, &self.mesh.topology);
        let (mut corners, mut quads) = (Gather::new(&mesh.points), [0; 4 * BLOCK]);
        for edges in self.edges[..std::mem::take(&mut self.len)].chunks(BLOCK) {
            // Fetching all the twins first lets their cache misses overlap.
            let mut twins = [0; BLOCK];
            twins.iter_mut().zip(edges).for_each(|(twin, &edge)| *twin = prev(topology.twin(edge)));
            let mut inner = 0;
            for ((quad, &edge), &far) in
                quads.as_chunks_mut().0.iter_mut().zip(edges).zip(&twins).rev()
            {
                // The test is the same whichever of the triangle's corners comes first.
                let ([a, b, c], beyond) =
                    (topology.triangles()[edge as usize / 3], topology.origin(far));
                *quad = [a, b, c, beyond];
                inner = inner << 1 | u64::from(beyond != GHOST);
            }
            corners.set_indices(simd, &quads);
            let mut doubtful = 0;
            for group in 0..edges.len().div_ceil(LANES) {
                doubtful |= may_fail(simd, &corners, group) << (LANES * group);
            }
            for edge in set_bits(doubtful & inner).map(|lane| edges[lane]) {
                if mesh.is_illegal(edge) {
                    illegal.push(edge);
                }
            }
        }
    }
}

/// The floating-point filter of [`in_circle`](crate::geometry::predicates::in_circle): a bit for
/// each quad whose last corner is not certainly outside the circle of the others.
#[inline(always)]
fn may_fail<S: Simd>(simd: S, corners: &Gather<{ 4 * BLOCK }>, group: usize) -> u64 {
    let first = 4 * LANES * group;
    let d = corners.points::<S, 4>(simd, first + 3);
    let u = corners.points::<S, 4>(simd, first).from(d);
    let v = corners.points::<S, 4>(simd, first + 1).from(d);
    let w = corners.points::<S, 4>(simd, first + 2).from(d);
    let (uu, vv, ww) = (u.length_squared(), v.length_squared(), w.length_squared());
    let determinant = uu * v.cross(w) + vv * w.cross(u) + ww * u.cross(v);
    determinant.simd_ge((uu * (vv + ww) + vv * ww) * -IN_CIRCLE_ERROR).to_bitmask()
}
