//! Walking round a block's rings one triangle at a time.

use super::lanes::{Lanes, Mask, Quad, Vectors, as_motions, inverse_sqrt, load_block, only};
use super::ring_block::RingBlock;
use crate::solver::particles::{BLOCK, Motion};
use fearless_simd::prelude::*;

/// The cotangent that stands for "no triangle on this side".
pub(super) const OPEN: f32 = 1e12;

/// A particle's link to its k-th neighbour.
#[derive(Clone, Copy)]
pub(super) struct Spoke<S: Simd> {
    pub offset: Vectors<S>,
    pub relative_velocity: Vectors<S>,
    pub length_squared: Lanes<S>,
    /// Zero past the end of a ring.
    pub inverse_length: Lanes<S>,
}

/// A spoke with the triangles on both sides of it.
///
/// ```text
///            next          `ahead` is the cotangent of the angle at `next`, and so the height
///           /    \         of that triangle's circumcentre over the spoke's middle, in half
///   particle ---- k        spoke lengths. `behind` is the same for `previous`, downwards.
///           \    /         The Voronoi face runs from −behind to ahead.
///          previous
/// ```
#[derive(Clone, Copy)]
pub(super) struct Side<S: Simd> {
    pub k: usize,
    /// The lanes whose ring has a k-th link.
    pub is_link: Mask<S>,
    pub spoke: Spoke<S>,
    pub behind: Lanes<S>,
    pub ahead: Lanes<S>,
}

/// One row of a block's [`Side`]s, in memory.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Wedges {
    offset: [[f32; BLOCK]; 2],
    relative_velocity: [[f32; BLOCK]; 2],
    length_squared: [f32; BLOCK],
    inverse_length: [f32; BLOCK],
    behind: [f32; BLOCK],
    ahead: [f32; BLOCK],
}

/// The particles of a block, with the triangles round them.
#[derive(Clone, Copy)]
pub(super) struct Hub<'a, S: Simd> {
    pub simd: S,
    pub rings: &'a RingBlock,
    pub motions: &'a [Quad],
    pub position: Vectors<S>,
    pub velocity: Vectors<S>,
    wedges: &'a [Wedges],
}

impl<'a, S: Simd> Hub<'a, S> {
    /// Gathers each neighbour once, into `wedges`: a row for each of the rings'. As a loop of its
    /// own this also halves the chain of operations that the processor has to look past.
    #[inline(always)]
    pub fn new(
        simd: S,
        rings: &'a RingBlock,
        motions: &'a [Motion],
        wedges: &'a mut [Wedges],
    ) -> Self {
        let own = &motions.as_chunks().0[rings.first_slot() / BLOCK];
        let (position, velocity) = as_motions(load_block(simd, own));
        let hub = Self {
            simd,
            rings,
            motions: bytemuck::cast_slice(motions),
            position,
            velocity,
            wedges: &[],
        };

        let (lengths, open) = (rings.lengths(simd), Lanes::splat(simd, OPEN));
        let mut k = Lanes::splat(simd, 0.0);
        let first = hub.gather(0, lengths.simd_gt(k), &mut wedges[0]);
        let (mut spoke, mut first_behind) = (first, open);
        for row in 1..wedges.len() {
            k += 1.0;
            let next = hub.gather(row, lengths.simd_gt(k), &mut wedges[row]);
            let (ahead, behind) = cotangents(spoke, next);
            (wedges[row - 1].ahead, wedges[row].behind) = (ahead.to_array(), behind.to_array());
            first_behind = lengths.simd_eq(k).select(behind, first_behind);
            spoke = next;
        }
        let (ahead, behind) = cotangents(spoke, first);
        wedges[wedges.len() - 1].ahead = ahead.to_array();
        wedges[0].behind = lengths.simd_gt(k).select(behind, first_behind).to_array();
        Self { wedges, ..hub }
    }

    /// Stores the `k`-th spoke, and returns its offset and squared length.
    #[inline(always)]
    fn gather(&self, k: usize, is_link: Mask<S>, row: &mut Wedges) -> (Vectors<S>, Lanes<S>) {
        let (position, velocity) = as_motions(self.rings.gather_quads(self.simd, k, self.motions));
        let offset = position - self.position;
        let length_squared = offset.dot(offset);
        row.offset = offset.to_arrays();
        row.relative_velocity = (velocity - self.velocity).to_arrays();
        row.length_squared = length_squared.to_array();
        row.inverse_length = only(is_link, inverse_sqrt(length_squared.max(1e-20))).to_array();
        (offset, length_squared)
    }

    /// Visits every side, the first last.
    #[inline(always)]
    pub fn for_each_side(&self, mut visit: impl FnMut(Side<S>)) {
        let simd = self.simd;
        for after in 1..self.wedges.len() + 1 {
            let k = if after < self.wedges.len() { after } else { 0 };
            let row = &self.wedges[k];
            let spoke = Spoke {
                offset: Vectors::load(simd, &row.offset),
                relative_velocity: Vectors::load(simd, &row.relative_velocity),
                length_squared: Lanes::load_array_ref(simd, &row.length_squared),
                inverse_length: Lanes::load_array_ref(simd, &row.inverse_length),
            };
            visit(Side {
                k,
                is_link: spoke.inverse_length.simd_gt(0.0),
                spoke,
                behind: Lanes::load_array_ref(simd, &row.behind),
                ahead: Lanes::load_array_ref(simd, &row.ahead),
            });
        }
    }
}

/// The cotangents facing `from` and facing `to` in their triangle, if it turns the right way.
#[inline(always)]
fn cotangents<S: Simd>(
    (from, from_squared): (Vectors<S>, Lanes<S>),
    (to, to_squared): (Vectors<S>, Lanes<S>),
) -> (Lanes<S>, Lanes<S>) {
    let (cross, dot) = (from.cross(to), from.dot(to));
    let is_triangle = cross.simd_gt(1.0 / OPEN);
    let (inverse, open) = (cross.recip(), Lanes::splat(cross.simd, OPEN));
    (
        is_triangle.select((to_squared - dot) * inverse, open),
        is_triangle.select((from_squared - dot) * inverse, open),
    )
}
