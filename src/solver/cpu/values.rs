//! Gathering one number for each lane.

use super::lanes::Lanes;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;

/// The `values` at `slots`. Slots beyond the end get the last value.
#[inline(always)]
pub(super) fn gather<S: Simd>(simd: S, values: &[f32], slots: &[u32; BLOCK]) -> Lanes<S> {
    assert!((1..=i32::MAX as usize).contains(&values.len()));
    let places = u32x16::load_array_ref(simd, slots);
    let places = places.min(values.len() as u32 - 1).to_array();
    #[cfg(target_arch = "x86_64")]
    if simd.level().as_avx512().is_some() {
        use std::arch::x86_64::{_mm512_i32gather_ps, _mm512_loadu_epi32, _mm512_storeu_ps};
        let mut lanes = [0.0; BLOCK];
        // SAFETY: the processor has AVX-512, both arrays have sixteen elements, and every
        // place is a non-negative offset within `values`.
        unsafe {
            let offsets = _mm512_loadu_epi32(places.as_ptr().cast());
            _mm512_storeu_ps(
                lanes.as_mut_ptr(),
                _mm512_i32gather_ps::<4>(offsets, values.as_ptr()),
            );
        }
        return Lanes::load_array(simd, lanes);
    }
    // SAFETY: every place is within `values`.
    Lanes::from_fn(
        simd,
        #[inline(always)]
        |lane| unsafe { *values.get_unchecked(places[lane] as usize) },
    )
}
