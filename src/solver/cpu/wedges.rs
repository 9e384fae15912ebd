//! Walking round a block's rings one triangle at a time.

use super::lanes::{Lanes, Mask, Quad, Vectors, as_motions};
use super::ring_block::RingBlock;
use fearless_simd::prelude::*;

/// The cotangent that stands for "no triangle on this side".
pub(super) const OPEN: f32 = 1e12;

/// A particle's link to its k-th neighbour.
#[derive(Clone, Copy)]
pub(super) struct Spoke<S: Simd> {
    pub offset: Vectors<S>,
    pub relative_velocity: Vectors<S>,
    pub length_squared: Lanes<S>,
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

/// The particles of a block, with the way to their neighbours.
#[derive(Clone, Copy)]
pub(super) struct Hub<'a, S: Simd> {
    pub simd: S,
    pub rings: &'a RingBlock,
    pub motions: &'a [Quad],
    pub position: Vectors<S>,
    pub velocity: Vectors<S>,
}

impl<S: Simd> Hub<'_, S> {
    #[inline(always)]
    pub fn spoke(&self, k: usize) -> Spoke<S> {
        let (position, velocity) = as_motions(self.rings.gather_quads(self.simd, k, self.motions));
        let offset = position - self.position;
        Spoke {
            offset,
            relative_velocity: velocity - self.velocity,
            length_squared: offset.dot(offset),
        }
    }

    /// Visits every side, the first last, gathering each neighbour once.
    #[inline(always)]
    pub fn for_each_side(&self, mut visit: impl FnMut(Side<S>)) {
        let (lengths, width) = (self.rings.lengths(self.simd), self.rings.width());
        let first = self.spoke(0);
        let mut spoke = self.spoke(1);
        let (first_ahead, mut behind) = cotangents(&first, &spoke);
        let mut first_behind = Lanes::splat(self.simd, OPEN);
        for k in 1..=width {
            let side = if k < width {
                let following = if k + 1 < width { self.spoke(k + 1) } else { first };
                let (ahead, next_behind) = cotangents(&spoke, &following);
                first_behind = lengths.simd_eq((k + 1) as f32).select(next_behind, first_behind);
                let side = Side { k, is_link: lengths.simd_gt(k as f32), spoke, behind, ahead };
                (spoke, behind) = (following, next_behind);
                side
            } else {
                Side {
                    k: 0,
                    is_link: lengths.simd_gt(0.0),
                    spoke: first,
                    behind: first_behind,
                    ahead: first_ahead,
                }
            };
            visit(side);
        }
    }
}

/// The cotangents facing `from` and facing `to` in their triangle, if it turns the right way.
#[inline(always)]
fn cotangents<S: Simd>(from: &Spoke<S>, to: &Spoke<S>) -> (Lanes<S>, Lanes<S>) {
    let (cross, dot) = (from.offset.cross(to.offset), from.offset.dot(to.offset));
    let is_triangle = cross.simd_gt(1.0 / OPEN);
    let (inverse, open) = (cross.recip(), Lanes::splat(cross.simd, OPEN));
    (
        is_triangle.select((to.length_squared - dot) * inverse, open),
        is_triangle.select((from.length_squared - dot) * inverse, open),
    )
}
