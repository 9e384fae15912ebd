//! Gathering one number for each lane.

use super::kernel::prelude::*;
use super::lanes::Lanes;
use crate::solver::particles::BLOCK;
use fearless_simd::u32x16;

/// The `values` at `slots`. Slots beyond the end get the last value.
#[inline(always)]
pub(super) fn gather<S: Simd>(simd: S, values: &[f32], slots: &[u32; BLOCK]) -> Lanes<S> {
    assert!((1..=u32::MAX as usize).contains(&values.len()));
    let places = u32x16::load_array_ref(simd.token(), slots);
    let places = places.min(values.len() as u32 - 1).to_array();
    // SAFETY: every place is within `values`.
    Lanes::from_fn(
        simd,
        #[inline(always)]
        |lane| unsafe { *values.get_unchecked(places[lane] as usize) },
    )
}
