//! Searching the tree of obstacles from sixteen particles at once.
//!
//! A block's particles lie together, so they visit much the same nodes, and one walk serves all.

use super::kernel::prelude::*;
use super::kernel::with_portable;
use super::lanes::{Lanes, Vectors, as_motions, load_block, only, to_bits};
use crate::solver::boundary::{Body, Boundary, Node};
use crate::solver::model::{LEAF, THIN};
use crate::solver::particles::{BLOCK, Particles, TILE};

/// A piece, as each lane sees it.
pub(super) struct Sighting<'a, S: Simd> {
    /// Its place in the tree.
    pub at: usize,
    pub piece: &'a Node,
    /// Its ends, relative to the particle.
    pub a: Vectors<S>,
    pub b: Vectors<S>,
    pub distance: Lanes<S>,
}

/// Visits the pieces with all of `flags` whose bounds are within `range` of some lane's `position`.
/// Returns a lower bound on the distance to those that it passed over.
#[inline(always)]
pub(super) fn visit_pieces<'a, S: Simd>(
    (boundary, bodies): (&'a Boundary, &[Body]),
    position: Vectors<S>,
    range: Lanes<S>,
    flags: u32,
    mut visit: impl FnMut(Sighting<'a, S>),
) -> Lanes<S> {
    let (simd, range_squared) = (range.simd, range * range);
    let (mut next, mut passed_squared) = (0, Lanes::splat(simd, f32::MAX));
    while let Some(node) = boundary.nodes.get(next) {
        let at = std::mem::replace(&mut next, node.skip as usize);
        if node.flags & flags != flags {
            continue;
        }
        let gap = Vectors {
            x: position.x.max(node.low.x).min(node.high.x) - position.x,
            y: position.y.max(node.low.y).min(node.high.y) - position.y,
        };
        let squared = gap.dot(gap);
        if !squared.simd_lt(range_squared).any_true() {
            passed_squared = passed_squared.min(squared);
            continue;
        }
        next = at + 1;
        if node.flags & LEAF != 0 {
            let body = &bodies[node.body as usize];
            let [a, b] = [body.rotation.rotate(node.a), body.rotation.rotate(node.b)];
            let (side, offset) = (b - a, Vectors::splat(simd, body.position) - position);
            let (a, b) = (offset + Vectors::splat(simd, a), offset + Vectors::splat(simd, b));
            let foot = a.dot(Vectors::splat(simd, side / -side.length_squared().max(1e-12)));
            let nearest = a.plus(Vectors::splat(simd, side), foot.max(0.0).min(1.0));
            visit(Sighting { at, piece: node, a, b, distance: nearest.length() - node.radius });
        }
    }
    passed_squared.sqrt()
}

/// A thin piece that some of a block's particles are near.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ThinPiece {
    pub first_slot: u32,
    /// Its place in the tree.
    pub at: u32,
    /// A bit for each lane within the first range, and for each within the second.
    pub lanes: [u16; 2],
    /// Those of the latter that are on its left.
    pub left: u16,
}

/// Adds to `found`, block by block, the thin pieces within the second of `ranges` of a `tile`'s particles.
pub(crate) fn find_thin_pieces(
    particles: &Particles,
    tile: u32,
    obstacles: (&Boundary, &[Body]),
    ranges: [f32; 2],
    found: &mut Vec<ThinPiece>,
) {
    let first = tile as usize * TILE;
    let blocks = particles.motions[first..].as_chunks().0.iter();
    let blocks = blocks.zip(particles.cells[first..].as_chunks().0).take(TILE / BLOCK);
    with_portable!(crate::instruction_set::level(), simd => {
        for (first_slot, (motions, cells)) in (first as u32..).step_by(BLOCK).zip(blocks) {
            let (position, _) = as_motions(load_block(simd, motions));
            let is_occupied = load_block(simd, cells)[2].abs().simd_gt(0.0);
            let range = only(is_occupied, Lanes::splat(simd, ranges[1]));
            visit_pieces(obstacles, position, range, THIN, #[inline(always)] |seen| {
                let is_within = is_occupied & seen.distance.simd_lt(ranges[1]);
                if is_within.any_true() {
                    let is_left = seen.a.cross(seen.b).simd_gt(0.0);
                    let is_near = is_within & seen.distance.simd_lt(ranges[0]);
                    found.push(ThinPiece {
                        first_slot,
                        at: seen.at as u32,
                        lanes: [to_bits(is_near), to_bits(is_within)],
                        left: to_bits(is_within & is_left),
                    });
                }
            });
        }
    });
}
