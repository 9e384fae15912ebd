//! Sixteen particles side by side: the vector types, and loads that turn records into lanes.
//!
//! Everything that takes lanes is `#[inline(always)]`, so that it compiles with the instruction
//! set of the pass that `with_kernels!` entered.

use super::kernel::prelude::*;
#[cfg(target_arch = "x86_64")]
use super::x86;
use crate::solver::particles::BLOCK;
use bytemuck::Pod;
use fearless_simd::{Bytes as _, SimdCombine as _, f32x4, f64x8, mask32x16, u32x16};
use glam::Vec2;
use std::ops::{Add, Mul, Sub};

pub(super) use super::floats::{Lanes, Mask, Words};

pub(super) type Quad = [f32; 4];

/// A 2D vector in each lane.
#[derive(Clone, Copy)]
pub(super) struct Vectors<S: Simd> {
    pub x: Lanes<S>,
    pub y: Lanes<S>,
}

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: Vec2) -> Self {
        Self { x: Lanes::splat(simd, value.x), y: Lanes::splat(simd, value.y) }
    }

    #[inline(always)]
    pub fn load(simd: S, [x, y]: &[[f32; BLOCK]; 2]) -> Self {
        Self { x: Lanes::load_array_ref(simd, x), y: Lanes::load_array_ref(simd, y) }
    }

    #[inline(always)]
    pub fn to_arrays(self) -> [[f32; BLOCK]; 2] {
        [self.x.to_array(), self.y.to_array()]
    }

    #[inline(always)]
    pub fn lane(&self, lane: usize) -> Vec2 {
        Vec2::new(self.x[lane], self.y[lane])
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, value: Vec2) {
        (self.x[lane], self.y[lane]) = (value.x, value.y);
    }

    #[inline(always)]
    pub fn dot(self, other: Self) -> Lanes<S> {
        self.x.mul_add(other.x, self.y * other.y)
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> Lanes<S> {
        self.x.mul_sub(other.y, self.y * other.x)
    }

    #[inline(always)]
    pub fn length(self) -> Lanes<S> {
        self.dot(self).sqrt()
    }

    /// Shortened to `limit` where it is longer.
    #[inline(always)]
    pub fn at_most(self, limit: Lanes<S>) -> Self {
        self * (limit * inverse_sqrt(self.dot(self).max(1e-20))).min(1.0)
    }

    /// A quarter turn counter-clockwise.
    #[inline(always)]
    pub fn perp(self) -> Self {
        Self { x: -self.y, y: self.x }
    }

    /// `self + direction · scale`.
    #[inline(always)]
    pub fn plus(self, direction: Self, scale: Lanes<S>) -> Self {
        Self { x: direction.x.mul_add(scale, self.x), y: direction.y.mul_add(scale, self.y) }
    }

    /// Zero outside `mask`.
    #[inline(always)]
    pub fn only(self, mask: Mask<S>) -> Self {
        Self { x: only(mask, self.x), y: only(mask, self.y) }
    }
}

impl<S: Simd> Add for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl<S: Simd> Sub for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl<S: Simd> Mul<Lanes<S>> for Vectors<S> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, scale: Lanes<S>) -> Self {
        Self { x: self.x * scale, y: self.y * scale }
    }
}

/// Zero outside `mask`.
#[inline(always)]
pub(super) fn only<S: Simd>(mask: Mask<S>, value: Lanes<S>) -> Lanes<S> {
    mask.select(value, Lanes::splat(value.simd, 0.0))
}

#[inline(always)]
pub(super) fn to_bits(mask: mask32x16<impl fearless_simd::Simd>) -> u16 {
    mask.to_bitmask() as u16
}

#[inline(always)]
pub(super) fn from_bits<S: Simd>(simd: S, bits: u16) -> Mask<S> {
    mask32x16::from_bitmask(simd.token(), bits.into())
}

#[inline(always)]
pub(super) fn lane_numbers<S: Simd>(simd: S) -> Words<S> {
    u32x16::load_array(simd.token(), std::array::from_fn(|lane| lane as u32))
}

/// `value`, clamped to ±`bound`.
#[inline(always)]
pub(super) fn within<S: Simd>(value: Lanes<S>, bound: Lanes<S>) -> Lanes<S> {
    #[cfg(target_arch = "x86_64")]
    if !S::IS_PORTABLE
        && let Some(avx512) = value.simd.level().as_avx512()
    {
        return Lanes::load_array(
            value.simd,
            x86::within(avx512, value.to_array(), bound.to_array()),
        );
    }
    value.max(-bound).min(bound)
}

/// 1/√x to within a few ulps, for positive x.
#[inline(always)]
pub(super) fn inverse_sqrt<S: Simd>(x: Lanes<S>) -> Lanes<S> {
    #[cfg(target_arch = "x86_64")]
    if !S::IS_PORTABLE
        && let Some(avx2) = x.simd.level().as_avx2()
    {
        // The divider is the busiest unit in the cell pass: an estimate and one Newton step
        // leave it free.
        let guess = match x.simd.level().as_avx512() {
            Some(avx512) => x86::estimate_inverse_sqrt(avx512, x.to_array()),
            None => x86::estimate_inverse_sqrt_avx2(avx2, x.to_array()),
        };
        let guess = Lanes::load_array(x.simd, guess);
        return (guess * 0.5) * (x * guess).mul_add(-guess, 3.0);
    }
    x.sqrt().recip()
}

/// The angle of `(x, y)` for y ≥ 0, from 0 to π, to within 3·10⁻⁷.
#[inline(always)]
pub(super) fn upper_angle<S: Simd>(point: Vectors<S>) -> Lanes<S> {
    use std::f32::consts::{FRAC_PI_2, PI};
    let (run, rise) = (point.x.abs(), point.y);
    let ratio = run.min(rise) / run.max(rise).max(f32::MIN_POSITIVE);
    // Abramowitz and Stegun 4.4.49, summed in pairs for a shorter chain of operations.
    let second = ratio * ratio;
    let fourth = second * second;
    let [a, b, c, d] = [
        second.mul_add(0.199_935_51, -0.333_331_47),
        second.mul_add(0.106_562_64, -0.142_089),
        second.mul_add(0.042_909_615, -0.075_289_64),
        second.mul_add(0.002_866_225_7, -0.016_165_737),
    ];
    let series = d.mul_add(fourth, c).mul_add(fourth * fourth, b.mul_add(fourth, a));
    let angle = series.mul_add(second * ratio, ratio);
    let angle = rise.simd_gt(run).select(-angle + FRAC_PI_2, angle);
    point.x.simd_lt(0.0).select(-angle + PI, angle)
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn join<S: Simd>(simd: S, low: [f32; 8], high: [f32; 8]) -> Lanes<S> {
    use fearless_simd::f32x8;
    let token = simd.token();
    Lanes::from_raw(simd, f32x8::load_array(token, low).combine(f32x8::load_array(token, high)))
}

/// The four fields of sixteen records, one vector a field.
#[inline(always)]
pub(super) fn transpose<'a, S: Simd>(simd: S, record: impl Fn(usize) -> &'a Quad) -> [Lanes<S>; 4] {
    #[cfg(target_arch = "x86_64")]
    if let (Some(avx2), None) = (simd.level().as_avx2(), simd.level().as_avx512()) {
        macro_rules! eight {
            ($($lane:literal)*) => { x86::transpose(avx2, [$(record($lane)),*]) };
        }
        let (low, high) = (eight!(0 1 2 3 4 5 6 7), eight!(8 9 10 11 12 13 14 15));
        macro_rules! field {
            ($at:literal) => {
                join(simd, low[$at], high[$at])
            };
        }
        return [field!(0), field!(1), field!(2), field!(3)];
    }
    macro_rules! row {
        ($first:expr) => {{
            let (a, b) = (
                f32x4::load_array_ref(simd.token(), record($first)),
                f32x4::load_array_ref(simd.token(), record($first + 1)),
            );
            let (c, d) = (
                f32x4::load_array_ref(simd.token(), record($first + 2)),
                f32x4::load_array_ref(simd.token(), record($first + 3)),
            );
            Lanes::from_raw(simd, a.combine(b).combine(c.combine(d)))
        }};
    }
    let (even_low, odd_low) = row!(0).deinterleave(row!(4));
    let (even_high, odd_high) = row!(8).deinterleave(row!(12));
    let (first, third) = even_low.deinterleave(even_high);
    let (second, fourth) = odd_low.deinterleave(odd_high);
    [first, second, third, fourth]
}

/// The first two fields of sixteen records, or the last two if `HALF` is 1.
#[inline(always)]
pub(super) fn two_fields<'a, S: Simd, const HALF: usize>(
    simd: S,
    record: impl Fn(usize) -> &'a Quad,
) -> Vectors<S> {
    // Each pair is loaded as one 64-bit number.
    macro_rules! pairs {
        ($($lane:literal)*) => {
            [$(bytemuck::cast::<[f32; 2], f64>(record($lane).as_chunks().0[HALF])),*]
        };
    }
    #[cfg(target_arch = "x86_64")]
    if let (Some(avx2), None) = (simd.level().as_avx2(), simd.level().as_avx512()) {
        // In this order, no shuffle has to cross a register's halves.
        let [low_x, low_y] = x86::unzip(avx2, pairs!(0 1 4 5), pairs!(2 3 6 7));
        let [high_x, high_y] = x86::unzip(avx2, pairs!(8 9 12 13), pairs!(10 11 14 15));
        return Vectors { x: join(simd, low_x, high_x), y: join(simd, low_y, high_y) };
    }
    let low = f64x8::load_array(simd.token(), pairs!(0 1 2 3 4 5 6 7)).bitcast();
    let high = f64x8::load_array(simd.token(), pairs!(8 9 10 11 12 13 14 15)).bitcast();
    let (x, y) = Lanes::from_raw(simd, low).deinterleave(Lanes::from_raw(simd, high));
    Vectors { x, y }
}

/// The fields of a block of 16-byte records.
#[inline(always)]
pub(super) fn load_block<S: Simd, T: Pod>(simd: S, records: &[T; BLOCK]) -> [Lanes<S>; 4] {
    let quads: &[Quad] = bytemuck::cast_slice(records);
    transpose(
        simd,
        #[inline(always)]
        |lane| &quads[lane],
    )
}

#[inline(always)]
pub(super) fn store_block<S: Simd, T: Pod>(
    records: &mut [T; BLOCK],
    [first, second, third, fourth]: [Lanes<S>; 4],
) {
    #[cfg(target_arch = "x86_64")]
    if let (Some(avx2), None) = (first.simd.level().as_avx2(), first.simd.level().as_avx512()) {
        let [a, b, c, d]: [[[f32; 8]; 2]; 4] = bytemuck::cast([
            first.to_array(),
            second.to_array(),
            third.to_array(),
            fourth.to_array(),
        ]);
        let (low, high) = bytemuck::cast_slice_mut(records).split_at_mut(8);
        x86::to_records(avx2, [a[0], b[0], c[0], d[0]], low);
        return x86::to_records(avx2, [a[1], b[1], c[1], d[1]], high);
    }
    let (even_low, even_high) = first.interleave(third);
    let (odd_low, odd_high) = second.interleave(fourth);
    let (a, b) = even_low.interleave(odd_low);
    let (c, d) = even_high.interleave(odd_high);
    let rows: &mut [[f32; BLOCK]] = bytemuck::cast_slice_mut(records);
    rows.copy_from_slice(&[a.to_array(), b.to_array(), c.to_array(), d.to_array()]);
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, values: &[f32; BLOCK]) -> Lanes<S> {
    Lanes::load_array_ref(simd, values)
}

/// The `index`-th block of `values`.
#[inline(always)]
pub(super) fn block_of<T>(values: &mut [T], index: usize) -> &mut [T; BLOCK] {
    &mut values.as_chunks_mut().0[index]
}

/// Positions and velocities.
#[inline(always)]
pub(super) fn as_motions<S: Simd>([x, y, vx, vy]: [Lanes<S>; 4]) -> (Vectors<S>, Vectors<S>) {
    (Vectors { x, y }, Vectors { x: vx, y: vy })
}
