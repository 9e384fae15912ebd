//! Measuring a block of triangles, sixteen at a time.
//!
//! Sides are subtracted in `f64` and measured in `f32`. Whatever that leaves in doubt, be it by
//! rounding or by range, counts as flat and goes on to the exact tests.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::simd::{Gather, LANES, NARROW_LANES, Points};
use crate::graph::lengths::{BLOCK, Gauge, RestLengths};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16, u32x16};

/// A triangle is thin when its height is under this share of its longest side, as it is with an
/// angle over 100°. A right isosceles triangle, the thinnest in a square lattice, has 0.5.
pub(in crate::graph) const THIN: f32 = 0.42;
/// Rounding moves a squared side, or twice the area, by well under this share of the sum of the
/// squared sides.
const ROUNDING: f32 = 16.0 * f32::EPSILON;
/// Above this area, underflow adds nothing to the rounding.
const LEAST_AREA: f32 = 1e-30;

const GROUPS: usize = BLOCK / NARROW_LANES;

/// A bit for each finite triangle of a block. Side `k` runs from corner `k` to the next.
#[derive(Default)]
pub(super) struct TriangleFlags {
    /// Not certainly counter-clockwise.
    pub flat: u64,
    pub thin: u64,
    /// The angle facing the side is not certainly acute.
    pub obtuse: [u64; 3],
    /// The side has left its band.
    pub drifted: [u64; 3],
}

pub(super) struct Measurer<'a> {
    corners: Gather<'a, { 3 * BLOCK }>,
    gauge: Gauge,
    band: [f32; 2],
}

impl<'a> Measurer<'a> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh, gauge: Gauge, band: [f32; 2]) -> Self {
        Self { corners: Gather::new(&mesh.points), gauge, band }
    }

    /// Measures up to a block of `triangles`, and stores the sides of those that have drifted
    /// from their `rests`.
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        triangles: &[[u32; 3]],
        mut rests: Option<&mut RestLengths>,
    ) -> TriangleFlags {
        let (corners, mut filled) = (triangles.as_flattened(), None);
        let corners: &[u32; 3 * BLOCK] = corners.try_into().unwrap_or_else(|_| {
            let filled = filled.insert([GHOST; 3 * BLOCK]);
            filled[..corners.len()].copy_from_slice(corners);
            &*filled
        });
        let finite =
            if self.corners.set_indices(simd, corners) { !ghosts(simd, corners) } else { !0 };

        let mut flags = TriangleFlags::default();
        // The groups go downwards, so that each one's bits can be shifted in from below.
        let add = |bits: &mut u64, more: u64| *bits = *bits << NARROW_LANES | more;
        for group in (0..GROUPS).rev() {
            let (low, high) = (3 * NARROW_LANES * group, 3 * (NARROW_LANES * group + LANES));
            let (ab_low, ac_low) = self.sides_from_first_corner(simd, low);
            let (ab_high, ac_high) = self.sides_from_first_corner(simd, high);
            let (ab_x, ab_y) = ab_low.deinterleave(ab_high);
            let (ac_x, ac_y) = ac_low.deinterleave(ac_high);
            let (bc_x, bc_y) = (ac_x - ab_x, ac_y - ab_y);
            let mut sides =
                [ab_x * ab_x + ab_y * ab_y, bc_x * bc_x + bc_y * bc_y, ac_x * ac_x + ac_y * ac_y];
            let (sum, twice_area) = (sides[0] + sides[2] + sides[1], ab_x * ac_y - ab_y * ac_x);
            let longest = sides[0].max(sides[2]).max(sides[1]);
            add(&mut flags.flat, (!twice_area.simd_gt(sum * ROUNDING + LEAST_AREA)).to_bitmask());
            add(&mut flags.thin, twice_area.simd_le(longest * THIN).to_bitmask());
            let right_angle = sum * (0.5 - ROUNDING);
            for (obtuse, side) in flags.obtuse.iter_mut().zip(&sides) {
                add(obtuse, side.simd_ge(right_angle).to_bitmask());
            }
            let Some(rests) = &mut rests else { continue };
            if self.gauge == Gauge::Relative {
                sides = [sides[0] / sum, sides[1] / sum, sides[2] / sum];
            }
            let has_left = check_drift(simd, sides, &mut rests.0[group], self.band);
            flags.drifted.iter_mut().zip(has_left).for_each(|(bits, more)| add(bits, more));
        }
        let TriangleFlags { flat, thin, obtuse: [ab, bc, ca], drifted } = flags;
        TriangleFlags {
            flat: flat & finite,
            thin: (thin | flat) & finite,
            obtuse: [(ab | flat) & finite, (bc | flat) & finite, (ca | flat) & finite],
            drifted: [drifted[0] & finite, drifted[1] & finite, drifted[2] & finite],
        }
    }

    /// The vectors from the first corner to the second and to the third, of the eight triangles
    /// whose corners start at `first`. x and y are interleaved.
    #[inline(always)]
    fn sides_from_first_corner<S: Simd>(&self, simd: S, first: usize) -> (f32x16<S>, f32x16<S>) {
        let a: Points<S> = self.corners.points::<S, 3>(simd, first);
        (
            self.corners.points::<S, 3>(simd, first + 1).narrow_from(a),
            self.corners.points::<S, 3>(simd, first + 2).narrow_from(a),
        )
    }
}

/// A bit for each of `sides` that has left its `band`. Their triangles get new `rests`.
#[inline(always)]
fn check_drift<S: Simd>(
    simd: S,
    sides: [f32x16<S>; 3],
    rests: &mut [[f32; NARROW_LANES]; 3],
    [least, most]: [f32; 2],
) -> [u64; 3] {
    let (mut old, mut has_left) = (sides, [mask32x16::splat(simd, false); 3]);
    for side in 0..3 {
        old[side] = f32x16::load_array_ref(simd, &rests[side]);
        has_left[side] =
            sides[side].simd_lt(old[side] * least) | sides[side].simd_gt(old[side] * most);
    }
    let is_alarmed = has_left[0] | has_left[1] | has_left[2];
    if !is_alarmed.any_true() {
        return [0; 3];
    }
    for side in 0..3 {
        is_alarmed.select(sides[side], old[side]).store_array(&mut rests[side]);
    }
    [has_left[0].to_bitmask(), has_left[1].to_bitmask(), has_left[2].to_bitmask()]
}

/// A bit for each triangle with a corner at the ghost.
#[inline(always)]
fn ghosts<S: Simd>(simd: S, corners: &[u32; 3 * BLOCK]) -> u64 {
    let mut triangles = 0;
    for (part, rows) in corners.as_chunks::<16>().0.as_chunks::<3>().0.iter().enumerate() {
        let mut bits = 0;
        for (row, corners) in rows.iter().enumerate() {
            bits |= u32x16::load_array_ref(simd, corners).simd_eq(GHOST).to_bitmask() << (16 * row);
        }
        // Fold each triangle's three bits into one, and close the gaps.
        bits = (bits | bits >> 1 | bits >> 2) & 0x2492_4924_9249;
        bits = (bits | bits >> 2) & 0x0C30_C30C_30C3;
        bits = (bits | bits >> 4) & 0x00F0_0F00_F00F;
        bits = (bits | bits >> 8) & 0xFF00_00FF;
        triangles |= ((bits | bits >> 16) & 0xFFFF) << (16 * part);
    }
    triangles
}
