//! Sixteen links to particles, and loading what they name.
//!
//! With bounds checks these loads would take most of a substep. The processor's own gather
//! instructions are slower than single loads, too.

use super::kernel::prelude::*;
use super::lanes::{Lanes, Quad, Vectors, Words, transpose, two_fields};
use crate::solver::particles::BLOCK;
use fearless_simd::u32x16;

/// A link is twice its slot. An x86 address can multiply by up to 8, so this one number reaches both
/// 4-byte values and 16-byte records with no arithmetic.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Links(pub [u32; BLOCK]);

pub(super) const fn link_to(slot: u32) -> u32 {
    2 * slot
}

pub(super) const fn slot_of(link: u32) -> u32 {
    link / 2
}

impl Links {
    #[inline(always)]
    pub fn slots<S: Simd>(&self, simd: S) -> Words<S> {
        u32x16::load_array_ref(simd.token(), &self.0) >> 1
    }

    /// # Safety
    /// The lane's link must be from [`link_to`], of a slot in `table`.
    #[inline(always)]
    unsafe fn entry<'a, T>(&self, lane: usize, table: &'a [T]) -> &'a T {
        // Were it not volatile, the compiler would load all the links as a vector, and pick them out
        // of that far more slowly.
        // SAFETY: it reads through a reference, and finds the offset of an element.
        unsafe {
            let link = std::ptr::read_volatile(&self.0[lane]) as usize;
            &*table.as_ptr().byte_add(link * (size_of::<T>() / 2))
        }
    }

    /// # Safety
    /// Every link must be from [`link_to`], of a slot in `table`.
    #[inline(always)]
    pub unsafe fn values<S: Simd>(&self, simd: S, table: &[f32]) -> Lanes<S> {
        // SAFETY: as the caller promises.
        Lanes::from_fn(
            simd,
            #[inline(always)]
            |lane| unsafe { *self.entry(lane, table) },
        )
    }

    /// # Safety
    /// As for [`values`](Self::values).
    #[inline(always)]
    pub unsafe fn records<S: Simd>(&self, simd: S, table: &[Quad]) -> [Lanes<S>; 4] {
        // SAFETY: as the caller promises.
        transpose(
            simd,
            #[inline(always)]
            |lane| unsafe { self.entry(lane, table) },
        )
    }

    /// The records' first two fields, or their last two if `HALF` is 1.
    ///
    /// # Safety
    /// As for [`values`](Self::values).
    #[inline(always)]
    pub unsafe fn halves<S: Simd, const HALF: usize>(&self, simd: S, table: &[Quad]) -> Vectors<S> {
        // SAFETY: as the caller promises.
        two_fields::<S, HALF>(
            simd,
            #[inline(always)]
            |lane| unsafe { self.entry(lane, table) },
        )
    }
}
