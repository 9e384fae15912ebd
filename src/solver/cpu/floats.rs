//! Sixteen floats, with only those operations whose portable form is the same everywhere.

use super::kernel::Simd;
use crate::solver::particles::BLOCK;
use fearless_simd::{
    Bytes as _, SimdBase as _, SimdCvtFloat as _, SimdFloat as _, f32x16, i32x16, mask32x16, u32x16,
};
use std::ops::{Add, AddAssign, Div, Index, IndexMut, Mul, Neg, Sub};

pub(super) type Raw<S> = f32x16<<S as Simd>::Token>;
pub(super) type Mask<S> = mask32x16<<S as Simd>::Token>;
pub(super) type Words<S> = u32x16<<S as Simd>::Token>;

#[derive(Clone, Copy)]
pub(super) struct Lanes<S: Simd> {
    pub simd: S,
    raw: Raw<S>,
}

/// Lanes, or one number for all of them.
pub(super) trait Operand<S: Simd> {
    fn into_raw(self, simd: S) -> Raw<S>;
}

impl<S: Simd> Operand<S> for Lanes<S> {
    #[inline(always)]
    fn into_raw(self, _: S) -> Raw<S> {
        self.raw
    }
}

impl<S: Simd> Operand<S> for f32 {
    #[inline(always)]
    fn into_raw(self, simd: S) -> Raw<S> {
        f32x16::splat(simd.token(), self)
    }
}

macro_rules! unary {
    ($($name:ident)*) => {$(
        #[inline(always)]
        pub fn $name(self) -> Self {
            Self { raw: self.raw.$name(), ..self }
        }
    )*};
}

macro_rules! comparisons {
    ($($name:ident)*) => {$(
        #[inline(always)]
        pub fn $name(self, other: impl Operand<S>) -> Mask<S> {
            self.raw.$name(other.into_raw(self.simd))
        }
    )*};
}

/// x86 gives the second operand unless the first is strictly beyond it. Elsewhere −0 is less than
/// 0, and NaN spreads.
macro_rules! extremes {
    ($($name:ident $is_beyond:ident $on_wasm:ident;)*) => {$(
        #[inline(always)]
        pub fn $name(self, other: impl Operand<S>) -> Self {
            let (simd, first, second) = (self.simd, self.raw, other.into_raw(self.simd));
            #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
            if let Some(wasm) = simd.level().as_wasm_simd128() {
                let pair = [second.to_array(), first.to_array()];
                let apply = |a, b| std::arch::wasm32::$on_wasm(a, b);
                return Self::load_array(simd, by_quads(wasm, pair, apply));
            }
            if S::IS_PORTABLE && cfg!(not(target_arch = "x86_64")) {
                let raw = fearless_simd::Select::select(first.$is_beyond(second), first, second);
                return Self { simd, raw };
            }
            Self { simd, raw: first.$name(second) }
        }
    )*};
}

#[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
#[inline(always)]
fn by_quads(
    wasm: fearless_simd::wasm32::WasmSimd128,
    pair: [[f32; BLOCK]; 2],
    apply: impl Fn(std::arch::wasm32::v128, std::arch::wasm32::v128) -> std::arch::wasm32::v128,
) -> [f32; BLOCK] {
    use fearless_simd::{SimdFrom as _, f32x4};
    let [first, second]: [[[f32; 4]; 4]; 2] = bytemuck::cast(pair);
    macro_rules! quads {
        ($($k:literal)*) => {[$({
            let (a, b) = (f32x4::load_array(wasm, first[$k]), f32x4::load_array(wasm, second[$k]));
            f32x4::simd_from(wasm, apply(a.into(), b.into())).to_array()
        }),*]};
    }
    bytemuck::cast(quads!(0 1 2 3))
}

impl<S: Simd> Lanes<S> {
    #[inline(always)]
    pub fn from_raw(simd: S, raw: Raw<S>) -> Self {
        Self { simd, raw }
    }

    #[inline(always)]
    pub fn splat(simd: S, value: f32) -> Self {
        Self { simd, raw: f32x16::splat(simd.token(), value) }
    }

    #[allow(dead_code, reason = "only x86 and WebAssembly have instructions of their own")]
    #[inline(always)]
    pub fn load_array(simd: S, values: [f32; BLOCK]) -> Self {
        Self { simd, raw: f32x16::load_array(simd.token(), values) }
    }

    #[inline(always)]
    pub fn load_array_ref(simd: S, values: &[f32; BLOCK]) -> Self {
        Self { simd, raw: f32x16::load_array_ref(simd.token(), values) }
    }

    #[inline(always)]
    pub fn from_fn(simd: S, value: impl FnMut(usize) -> f32) -> Self {
        Self { simd, raw: f32x16::from_fn(simd.token(), value) }
    }

    #[inline(always)]
    pub fn from_integers(simd: S, values: i32x16<S::Token>) -> Self {
        Self { simd, raw: f32x16::float_from(values) }
    }

    #[inline(always)]
    pub fn from_bits(simd: S, bits: Words<S>) -> Self {
        Self { simd, raw: bits.bitcast() }
    }

    #[inline(always)]
    pub fn to_bits(self) -> Words<S> {
        self.raw.bitcast()
    }

    #[inline(always)]
    pub fn to_array(self) -> [f32; BLOCK] {
        self.raw.to_array()
    }

    #[inline(always)]
    pub fn store_array(self, values: &mut [f32; BLOCK]) {
        self.raw.store_array(values);
    }

    #[inline(always)]
    pub fn interleave(self, other: Self) -> (Self, Self) {
        let (low, high) = self.raw.interleave(other.raw);
        (Self { raw: low, ..self }, Self { raw: high, ..self })
    }

    #[inline(always)]
    pub fn deinterleave(self, other: Self) -> (Self, Self) {
        let (even, odd) = self.raw.deinterleave(other.raw);
        (Self { raw: even, ..self }, Self { raw: odd, ..self })
    }

    unary!(abs sqrt recip);
    comparisons!(simd_eq simd_lt simd_le simd_gt simd_ge);
    extremes!(min simd_lt f32x4_pmin; max simd_gt f32x4_pmax;);

    /// No lane may be NaN. A zero is positive.
    #[inline(always)]
    pub fn reduce_max(self) -> f32 {
        self.raw.reduce_max() + 0.0
    }

    /// In portable arithmetic a zero counts as positive: the sign of one that came from a scalar
    /// `min` or `max` depends on the platform.
    #[inline(always)]
    pub fn copysign(self, sign: impl Operand<S>) -> Self {
        let sign = sign.into_raw(self.simd);
        Self { raw: self.raw.copysign(if S::IS_PORTABLE { sign + 0.0 } else { sign }), ..self }
    }

    #[inline(always)]
    pub fn mul_add(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        let (factor, term) = (factor.into_raw(self.simd), term.into_raw(self.simd));
        let raw =
            if S::IS_PORTABLE { self.raw * factor + term } else { self.raw.mul_add(factor, term) };
        Self { raw, ..self }
    }

    #[inline(always)]
    pub fn mul_sub(self, factor: impl Operand<S>, term: impl Operand<S>) -> Self {
        let (factor, term) = (factor.into_raw(self.simd), term.into_raw(self.simd));
        let raw =
            if S::IS_PORTABLE { self.raw * factor - term } else { self.raw.mul_sub(factor, term) };
        Self { raw, ..self }
    }
}

macro_rules! operators {
    ($($operator:ident $name:ident;)*) => {$(
        impl<S: Simd, T: Operand<S>> $operator<T> for Lanes<S> {
            type Output = Self;
            #[inline(always)]
            fn $name(self, other: T) -> Self {
                Self { raw: self.raw.$name(other.into_raw(self.simd)), ..self }
            }
        }
    )*};
}
operators!(Add add; Sub sub; Mul mul; Div div;);

impl<S: Simd, T: Operand<S>> AddAssign<T> for Lanes<S> {
    #[inline(always)]
    fn add_assign(&mut self, other: T) {
        self.raw += other.into_raw(self.simd);
    }
}

impl<S: Simd> Neg for Lanes<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { raw: -self.raw, ..self }
    }
}

impl<S: Simd> Index<usize> for Lanes<S> {
    type Output = f32;
    #[inline(always)]
    fn index(&self, lane: usize) -> &f32 {
        &self.raw[lane]
    }
}

impl<S: Simd> IndexMut<usize> for Lanes<S> {
    #[inline(always)]
    fn index_mut(&mut self, lane: usize) -> &mut f32 {
        &mut self.raw[lane]
    }
}

/// fearless_simd's trait of this name is sealed, so it cannot take [`Lanes`].
pub trait Select<T> {
    fn select(self, if_true: T, if_false: T) -> T;
}

impl<S: Simd> Select<Lanes<S>> for Mask<S> {
    #[inline(always)]
    fn select(self, if_true: Lanes<S>, if_false: Lanes<S>) -> Lanes<S> {
        Lanes { raw: fearless_simd::Select::select(self, if_true.raw, if_false.raw), ..if_true }
    }
}

impl<T: fearless_simd::Simd> Select<u32x16<T>> for mask32x16<T> {
    #[inline(always)]
    fn select(self, if_true: u32x16<T>, if_false: u32x16<T>) -> u32x16<T> {
        fearless_simd::Select::select(self, if_true, if_false)
    }
}
