//! The rings of sixteen particles, stored a row at a time, and the gathers through them.
//!
//! These reads are unchecked. With bounds checks the gathers take most of a
//! substep; instead every link is checked once, when it is stored.

use super::lanes::{Lanes, Quad, transpose};
use crate::geometry::simd::prefetch;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;

/// Few blocks ever have a longer ring, so few allocate twice.
pub(super) const USUAL_WIDTH: usize = 10;

/// The k-th neighbour of every lane. Past the end of its ring a lane repeats its first
/// neighbour, which closes the ring with no special case.
#[repr(C, align(64))]
#[derive(Clone, Copy)]
struct Row([u32; BLOCK]);

/// For each lane, the force on it per unit of a neighbour's pressure.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Faces(pub [[f32; BLOCK]; 2]);

pub(super) struct RingBlock {
    /// As floats, to compare in the kernels.
    lengths: [f32; BLOCK],
    /// As many as the longest ring has links, and at least two.
    rows: Vec<Row>,
    first_slot: u32,
    /// Above every link in `rows`.
    bound: usize,
}

impl RingBlock {
    pub fn new(first_slot: u32) -> Self {
        let rows = Vec::with_capacity(USUAL_WIDTH);
        let mut block = Self { lengths: [0.0; BLOCK], rows, first_slot, bound: 0 };
        block.clear();
        block
    }

    /// Empties every ring.
    pub fn clear(&mut self) {
        self.rows.clear();
        self.rows.resize(2, Row(std::array::from_fn(|lane| self.first_slot + lane as u32)));
        (self.lengths, self.bound) = ([0.0; BLOCK], self.first_slot() + BLOCK);
    }

    pub fn first_slot(&self) -> usize {
        self.first_slot as usize
    }

    #[inline(always)]
    pub fn width(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub fn lengths<S: Simd>(&self, simd: S) -> Lanes<S> {
        Lanes::load_array_ref(simd, &self.lengths)
    }

    #[inline(always)]
    pub fn prefetch(&self) {
        prefetch(&self.rows);
    }

    pub fn ring(&self, lane: usize) -> impl Iterator<Item = u32> + '_ {
        self.rows[..self.lengths[lane] as usize].iter().map(move |row| row.0[lane])
    }

    pub fn set_ring(&mut self, lane: usize, ring: &[u32]) {
        self.lengths[lane] = ring.len() as f32;
        let width = self.lengths.map(f32::to_bits).into_iter().fold(2f32.to_bits(), u32::max);
        // The bits of floats that are not negative sort as the floats do, and much faster.
        let width = f32::from_bits(width) as usize;
        self.rows.resize(width, self.rows[0]);
        let first = ring.first().copied().unwrap_or(self.first_slot + lane as u32);
        for (k, row) in self.rows.iter_mut().enumerate() {
            let link = ring.get(k).copied().unwrap_or(first);
            row.0[lane] = link;
            self.bound = self.bound.max(link as usize + 1);
        }
    }

    /// The fields of each lane's `k`-th neighbour's record.
    #[inline(always)]
    pub fn gather_quads<S: Simd>(&self, simd: S, k: usize, table: &[Quad]) -> [Lanes<S>; 4] {
        assert!(self.bound <= table.len());
        let links = &self.rows[k].0;
        // SAFETY: every link is below `bound`.
        transpose(
            simd,
            #[inline(always)]
            |lane| unsafe { table.get_unchecked(links[lane] as usize) },
        )
    }

    /// Each lane's `k`-th neighbour's value.
    #[inline(always)]
    pub fn gather<S: Simd>(&self, simd: S, k: usize, table: &[f32]) -> Lanes<S> {
        assert!(self.bound <= table.len());
        let links = &self.rows[k].0;
        #[cfg(target_arch = "x86_64")]
        if simd.level().as_avx512().is_some() && self.bound <= i32::MAX as usize {
            use std::arch::x86_64::{_mm512_i32gather_ps, _mm512_loadu_epi32, _mm512_storeu_ps};
            let mut values = [0.0; BLOCK];
            // SAFETY: the processor has AVX-512, both arrays have sixteen elements, and every
            // link is below `bound`, so it is a non-negative offset within `table`.
            unsafe {
                let gathered = _mm512_i32gather_ps::<4>(
                    _mm512_loadu_epi32(links.as_ptr().cast()),
                    table.as_ptr(),
                );
                _mm512_storeu_ps(values.as_mut_ptr(), gathered);
            }
            return Lanes::load_array(simd, values);
        }
        // SAFETY: every link is below `bound`.
        Lanes::from_fn(
            simd,
            #[inline(always)]
            |lane| unsafe { *table.get_unchecked(links[lane] as usize) },
        )
    }

    /// Each lane's `k`-th link.
    #[inline(always)]
    pub fn links(&self, k: usize) -> &[u32; BLOCK] {
        &self.rows[k].0
    }
}
