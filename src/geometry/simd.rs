//! Eight `f64` points side by side, and run-time choice of the instruction set.
//!
//! Everything that takes lanes is `#[inline(always)]`, so that it compiles with the instruction
//! set that `with_simd!` entered. Nothing fuses a multiply with an add, so every set gives the
//! same bits.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x2, f64x8, u32x16};
use glam::DVec2;

/// The number of lanes in a vector of `f64`, and in one of `f32`.
pub(crate) const LANES: usize = 8;
pub(crate) const NARROW_LANES: usize = 16;

/// Runs `$body` compiled for the best instruction set of `$level`.
///
/// The library's own `dispatch!` would also build two SSE variants of every pass; on processors
/// that old the baseline will do.
macro_rules! with_simd {
    ($level:expr, $simd:ident => $body:expr) => {
        'done: {
            let level: fearless_simd::Level = $level;
            #[cfg(target_arch = "x86_64")]
            {
                use fearless_simd::Simd as _;
                if let Some($simd) = level.as_avx512() {
                    break 'done $simd.vectorize(#[inline(always)] || $body);
                } else if let Some($simd) = level.as_avx2() {
                    break 'done $simd.vectorize(#[inline(always)] || $body);
                }
                let $simd = level.as_sse2().expect("x86-64 always has SSE2");
                let result = $body;
                break 'done result;
            }
            #[cfg(target_arch = "aarch64")]
            {
                let $simd = level.as_neon().expect("AArch64 always has NEON");
                let result = $body;
                break 'done result;
            }
            #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
            break 'done fearless_simd::dispatch!(level, $simd => $body);
        }
    };
}
pub(crate) use with_simd;

/// Eight points as they lie in memory, with x and y interleaved.
#[derive(Clone, Copy)]
pub(crate) struct Points<S: Simd>(f64x8<S>, f64x8<S>);

impl<S: Simd> Points<S> {
    #[inline(always)]
    pub fn load(simd: S, points: &[DVec2; LANES]) -> Self {
        let [low, high]: &[[f64; LANES]; 2] = bytemuck::cast_ref(points);
        Self(f64x8::load_array_ref(simd, low), f64x8::load_array_ref(simd, high))
    }

    #[inline(always)]
    pub fn splat(simd: S, point: DVec2) -> Self {
        Self::load(simd, &[point; LANES])
    }

    /// The vectors from `origin` to these points.
    #[inline(always)]
    pub fn from(self, origin: Self) -> Vectors<S> {
        let (x, y) = (self.0 - origin.0).deinterleave(self.1 - origin.1);
        Vectors { x, y }
    }

    /// The vectors from `origin` to these points, rounded to `f32`, with x and y interleaved.
    #[inline(always)]
    pub fn narrow_from(self, origin: Self) -> f32x16<S> {
        (self.0 - origin.0).narrow(self.1 - origin.1)
    }
}

/// A 2D vector in each lane.
#[derive(Clone, Copy)]
pub(crate) struct Vectors<S: Simd> {
    pub x: f64x8<S>,
    pub y: f64x8<S>,
}

impl<S: Simd> Vectors<S> {
    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }

    /// `turn` is the angle's cosine and sine.
    #[inline(always)]
    pub fn rotated(self, turn: DVec2) -> Self {
        Self { x: self.x * turn.x - self.y * turn.y, y: self.x * turn.y + self.y * turn.x }
    }

    #[inline(always)]
    pub fn length_squared(self) -> f64x8<S> {
        self.x * self.x + self.y * self.y
    }

    #[inline(always)]
    pub fn cross(self, other: Self) -> f64x8<S> {
        self.x * other.y - self.y * other.x
    }
}

/// Loads points by `N` indices. The indices are clamped sixteen at a time, so that each load needs
/// no bounds check.
#[repr(C, align(64))]
pub(crate) struct Gather<'a, const N: usize> {
    /// Each is the index of a point's x in `coordinates`.
    offsets: [u32; N],
    coordinates: &'a [f64],
}

impl<'a, const N: usize> Gather<'a, N> {
    /// `points` must not be empty, and `N` is a multiple of sixteen.
    #[inline(always)]
    pub fn new(points: &'a [DVec2]) -> Self {
        assert!((1..=u32::MAX as usize / 2).contains(&points.len()));
        Self { coordinates: bytemuck::cast_slice(points), offsets: [0; N] }
    }

    /// Sets the indices to load from. Any that are out of range, such as the ghost's, are clamped
    /// to the last point. Returns whether there were any.
    #[inline(always)]
    pub fn set_indices<S: Simd>(&mut self, simd: S, indices: &[u32; N]) -> bool {
        let last = u32x16::splat(simd, (self.coordinates.len() / 2 - 1) as u32);
        let mut highest = last;
        for (offsets, indices) in
            self.offsets.as_chunks_mut().0.iter_mut().zip(indices.as_chunks().0)
        {
            let indices = u32x16::load_array_ref(simd, indices);
            let clamped = indices.min(last);
            (clamped + clamped).store_array(offsets);
            highest = highest.max(indices);
        }
        highest.simd_gt(last).any_true()
    }

    /// The points named by entries `first`, `first + STRIDE`, and so on, of the indices.
    #[inline(always)]
    pub fn points<S: Simd, const STRIDE: usize>(&self, simd: S, first: usize) -> Points<S> {
        let offsets = &self.offsets[first..=first + (LANES - 1) * STRIDE];
        macro_rules! four {
            ($($lane:literal),*) => {{
                let [a, b, c, d] = [$(self.point(simd, offsets[$lane * STRIDE])),*];
                a.combine(b).combine(c.combine(d))
            }};
        }
        Points(four!(0, 1, 2, 3), four!(4, 5, 6, 7))
    }

    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, offset: u32) -> f64x2<S> {
        // SAFETY: `offset` is from `offsets`, which `new` and `set_indices` keep at most twice the
        // last point's index. A check here would cost more instructions than the load itself.
        let pair = unsafe { &*self.coordinates.as_ptr().add(offset as usize).cast::<[f64; 2]>() };
        f64x2::load_array_ref(simd, pair)
    }
}

/// The indices of the bits that are set in `mask`, lowest first.
#[inline(always)]
pub(crate) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        place
    })
}

/// Starts loading `values` into the cache. A large world does not fit there, and the loops
/// over its blocks are too short for the processor to see their pattern.
#[inline(always)]
pub(crate) fn prefetch<T>(values: &[T]) {
    prefetch_at(values.as_ptr(), size_of_val(values));
}

/// Starts loading `bytes` from `start` into the cache. The address need not be valid.
#[inline(always)]
pub(crate) fn prefetch_at<T>(start: *const T, bytes: usize) {
    #[cfg(target_arch = "x86_64")]
    for line in 0..bytes.div_ceil(64) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: x86-64 always has SSE, and a prefetch reads nothing that the program can see.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(start.cast::<i8>().wrapping_add(64 * line)) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (start, bytes);
}
