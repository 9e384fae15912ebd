//! Measuring a block of triangles, eight at a time.

use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::geometry::simd::{Gather, LANES, set_bits};
use crate::graph::lengths::{BLOCK, Gauge, Rests};
use fearless_simd::prelude::*;
use fearless_simd::{f64x8, u32x16};

/// A triangle is thin when its height is under this share of its longest side, as it is with an
/// angle over 110°. A right isosceles triangle, the thinnest in a square lattice, has 0.5.
const THIN: f64 = 0.35;
/// Rounding moves a squared side, or twice the area, by well under this share of the sum of the
/// squared sides.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

const GROUPS: usize = BLOCK / LANES;

/// A bit for each finite triangle of a block. Side `k` runs from corner `k` to the next.
pub(super) struct Shapes {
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
    band: [f64; 2],
    /// The last block's squared sides, laid out like its [`Rests`].
    sides: [[[f64; LANES]; 3]; GROUPS],
}

impl<'a> Measurer<'a> {
    #[inline(always)]
    pub fn new(mesh: &'a Mesh, gauge: Gauge, band: [f64; 2]) -> Self {
        Self { corners: Gather::new(&mesh.points), gauge, band, sides: Default::default() }
    }

    /// Measures up to a block of `triangles`, and stores the sides of those that have drifted
    /// from their `rests`.
    #[inline(always)]
    pub fn measure<S: Simd>(
        &mut self,
        simd: S,
        triangles: &[[u32; 3]],
        rests: Option<&mut Rests>,
    ) -> Shapes {
        let (corners, mut padded) = (triangles.as_flattened(), None);
        let corners: &[u32; 3 * BLOCK] = corners.try_into().unwrap_or_else(|_| {
            let padded = padded.insert([GHOST; 3 * BLOCK]);
            padded[..corners.len()].copy_from_slice(corners);
            &*padded
        });
        let finite = if self.corners.aim(simd, corners) { !ghosts(simd, corners) } else { !0 };

        let (mut flat, mut thin) = ([0; GROUPS], [0; GROUPS]);
        let (mut obtuse, mut drifted) = ([[0; GROUPS]; 3], [[0; GROUPS]; 3]);
        for group in 0..GROUPS {
            let a = self.corners.points::<S, 3>(simd, 3 * LANES * group);
            let ab = self.corners.points::<S, 3>(simd, 3 * LANES * group + 1).from(a);
            let ac = self.corners.points::<S, 3>(simd, 3 * LANES * group + 2).from(a);
            let sides = [ab.length_squared(), ac.minus(ab).length_squared(), ac.length_squared()];
            let (sum, twice_area) = (sides[0] + sides[1] + sides[2], ab.cross(ac));
            let longest = sides[0].max(sides[1]).max(sides[2]);
            flat[group] = twice_area.simd_le(sum * ROUNDING).to_bitmask() as u8;
            thin[group] = twice_area.simd_le(longest * THIN).to_bitmask() as u8;
            let right_angle = sum * (0.5 - ROUNDING);
            for side in 0..3 {
                obtuse[side][group] = sides[side].simd_ge(right_angle).to_bitmask() as u8;
            }
            let Some(rests) = &rests else { continue };
            let scale = if self.gauge == Gauge::Share { sum } else { f64x8::splat(simd, 1.0) };
            let (least, most) = (scale * self.band[0], scale * self.band[1]);
            for side in 0..3 {
                let rest = f64x8::load_array(simd, widen(&rests[group][side]));
                let has_left = sides[side].simd_lt(rest * least) | sides[side].simd_gt(rest * most);
                drifted[side][group] = has_left.to_bitmask() as u8;
                sides[side].store_array(&mut self.sides[group][side]);
            }
        }

        let bits = |groups: [u8; GROUPS]| u64::from_le_bytes(groups) & finite;
        let drifted = [bits(drifted[0]), bits(drifted[1]), bits(drifted[2])];
        if let Some(rests) = rests {
            for place in set_bits(drifted[0] | drifted[1] | drifted[2]) {
                let ([ab, bc, ca], lane) = (&self.sides[place / LANES], place % LANES);
                self.gauge.store(rests, place, [ab[lane], bc[lane], ca[lane]]);
            }
        }
        let obtuse = [bits(obtuse[0]), bits(obtuse[1]), bits(obtuse[2])];
        Shapes { flat: bits(flat), thin: bits(thin), obtuse, drifted }
    }
}

#[inline(always)]
fn widen(narrow: &[f32; LANES]) -> [f64; LANES] {
    let mut wide = [0.0; LANES];
    for (wide, &narrow) in wide.iter_mut().zip(narrow) {
        *wide = f64::from(narrow);
    }
    wide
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
