//! The neighbours of a block that lie outside it, each listed once.
//!
//! A block has about a hundred links, but only some two dozen such neighbours. AVX-512 can hold
//! those in registers and pick each lane's with a permute, which spares most of the gathering.

use super::kernel::prelude::*;
use super::lanes::{Lanes, Words, lane_numbers};
use super::links::{Links, link_to};
use crate::solver::particles::BLOCK;
use fearless_simd::u32x16;
use std::hint::select_unpredictable;

const ROWS: usize = 2;
/// Places below this are the halo's, and those from it on are the block's own lanes.
pub(super) const FIRST_OWN_PLACE: u32 = (ROWS * BLOCK) as u32;
/// The place of a link for which the halo has no room.
pub(super) const NO_PLACE: u32 = 63;

/// The place of each lane's k-th neighbour.
pub(super) type Places = [u8; BLOCK];

#[repr(C, align(64))]
pub(super) struct Halo {
    /// The link in each place. A place that no ring names keeps an old one, which is harmless.
    pub links: [Links; ROWS],
}

impl Halo {
    pub fn new(first_slot: u32) -> Self {
        Self { links: [Links([link_to(first_slot); BLOCK]); ROWS] }
    }
}

/// A halo in registers, while links are given their places.
pub(super) struct HaloAllocator<S: Simd> {
    simd: S,
    rows: [Words<S>; ROWS],
    first_slot: u32,
    /// A bit for each of the halo's places that is known to be unused.
    pub free: u32,
    /// Whether every link so far has had a place.
    pub had_room: bool,
}

impl<S: Simd> HaloAllocator<S> {
    #[inline(always)]
    pub fn new(simd: S, halo: &Halo, first_slot: u32, free: u32) -> Self {
        let rows = [
            u32x16::load_array_ref(simd.token(), &halo.links[0].0),
            u32x16::load_array_ref(simd.token(), &halo.links[1].0),
        ];
        Self { simd, rows, first_slot, free, had_room: true }
    }

    /// The place of `slot`, which takes a free one in the halo if it has none yet. That is rare
    /// enough to branch on, so one link's search need not wait for the last.
    #[inline(always)]
    pub fn place_of(&mut self, slot: u32) -> u8 {
        let (simd, [low, high]) = (self.simd, self.rows);
        let (lane, link) = (slot.wrapping_sub(self.first_slot), link_to(slot));
        let listed = low.simd_eq(link).to_bitmask() | high.simd_eq(link).to_bitmask() << BLOCK;
        let own = 1 << (FIRST_OWN_PLACE + lane % BLOCK as u32);
        let mut places = select_unpredictable(lane < BLOCK as u32, own, listed);
        if places == 0 {
            places = u64::from(self.free) | 1 << NO_PLACE;
            let (lanes, links) = (lane_numbers(simd), u32x16::splat(simd.token(), link));
            self.rows = [
                lanes.simd_eq(places.trailing_zeros()).select(links, low),
                (lanes + BLOCK as u32).simd_eq(places.trailing_zeros()).select(links, high),
            ];
            self.had_room &= self.free != 0;
        }
        self.free &= !(1u64 << places.trailing_zeros()) as u32;
        places.trailing_zeros() as u8
    }

    #[inline(always)]
    pub fn halo(&self) -> Halo {
        Halo { links: [Links(self.rows[0].to_array()), Links(self.rows[1].to_array())] }
    }
}

/// Whether permuting registers beats gathering, with this instruction set.
#[inline(always)]
pub(super) fn is_worthwhile<S: Simd>(simd: S) -> bool {
    #[cfg(target_arch = "x86_64")]
    return simd.level().as_avx512().is_some();
    #[cfg(not(target_arch = "x86_64"))]
    {
        let _ = simd;
        false
    }
}

/// One field of a block's particles and of its halo's, held in three registers.
#[derive(Clone, Copy)]
pub(super) struct RegisterCache<S: Simd> {
    pub halo: [Lanes<S>; ROWS],
    pub own: Lanes<S>,
}

impl<S: Simd> RegisterCache<S> {
    /// The values at `places`.
    #[inline(always)]
    pub fn permute(&self, places: &Places) -> Lanes<S> {
        let simd = self.own.simd;
        let values = [self.halo[0].to_array(), self.halo[1].to_array(), self.own.to_array()];
        #[cfg(target_arch = "x86_64")]
        if let Some(avx512) = simd.level().as_avx512() {
            return Lanes::load_array(simd, permute_avx512(avx512, values, *places));
        }
        Lanes::from_fn(simd, |lane| values.as_flattened()[usize::from(places[lane])])
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline(always)]
    fn permute_avx512(avx512: Avx512, values: [[f32; 16]; 3], places: [u8; 16]) -> [f32; 16] {
        use fearless_simd::{SimdFrom as _, f32x16};
        use std::arch::x86_64::*;
        let [low, high, own]: [__m512; 3] = [
            f32x16::load_array(avx512, values[0]).into(),
            f32x16::load_array(avx512, values[1]).into(),
            f32x16::load_array(avx512, values[2]).into(),
        ];
        let places = _mm512_cvtepu8_epi32(bytemuck::cast(places));
        let is_own = _mm512_test_epi32_mask(places, _mm512_set1_epi32(FIRST_OWN_PLACE as i32));
        let outer = _mm512_permutex2var_ps(low, places, high);
        f32x16::simd_from(avx512, _mm512_mask_permutexvar_ps(outer, is_own, places, own)).to_array()
    }
);
