//! The rings of sixteen particles, stored a row at a time, and the gathers through them.
//!
//! With bounds checks the gathers of records take most of a substep. Instead every link is checked
//! once, when it is stored.

use super::halo::{
    self, FIRST_OWN_PLACE, Halo, HaloAllocator, NO_PLACE, PLACE_BITS, RegisterCache,
};
use super::lanes::{Lanes, Quad, lane_numbers, transpose};
use super::rows::Rows;
use super::values::Values;
use crate::geometry::simd::set_bits;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;
use std::ops::Range;

/// The k-th neighbour of every lane. Past the end of its ring a lane repeats its first
/// neighbour, which closes the ring with no special case. A link's high bits are a slot, and its low
/// bits that slot's place in the block or its [`Halo`].
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Row(pub [u32; BLOCK]);

/// For each lane, the force on it per unit of a neighbour's pressure.
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Faces(pub [[f32; BLOCK]; 2]);

#[repr(C)]
pub(super) struct RingBlock {
    /// As floats, to compare in the kernels.
    lengths: [f32; BLOCK],
    halo: Halo,
    first_slot: u32,
    /// A bit for each of the halo's places that is known to be unused.
    free_places: u32,
    /// Whether the halo had room for every link.
    is_placed: bool,
    /// Above every slot in `rows` and `halo`.
    bound: usize,
    /// From the lowest to the highest of its own slots and those in `rows`.
    reach: Range<u32>,
    /// As many as the longest ring has links, and at least two.
    rows: Rows<Row>,
}

impl RingBlock {
    /// The bytes at its start that most blocks use.
    pub const USED_BYTES: usize = size_of::<Self>() - size_of::<Row>();

    pub fn new(first_slot: u32) -> Self {
        let mut block = Self {
            lengths: [0.0; BLOCK],
            halo: Halo::new(first_slot),
            rows: Rows::new(),
            first_slot,
            free_places: 0,
            is_placed: true,
            bound: 0,
            reach: 0..0,
        };
        block.clear();
        block
    }

    /// Empties every ring.
    pub fn clear(&mut self) {
        let own = |lane| (self.first_slot + lane) << PLACE_BITS | (FIRST_OWN_PLACE + lane);
        let row = Row(std::array::from_fn(|lane| own(lane as u32)));
        self.rows.resize(2, row);
        self.rows.fill(row);
        self.reach = self.first_slot..self.first_slot + BLOCK as u32;
        (self.lengths, self.bound) = ([0.0; BLOCK], self.first_slot() + BLOCK);
        (self.halo, self.free_places, self.is_placed) = (Halo::new(self.first_slot), !0, true);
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
    pub fn reach(&self) -> Range<usize> {
        self.reach.start as usize..self.reach.end as usize
    }

    pub fn ring(&self, lane: usize) -> impl Iterator<Item = u32> + '_ {
        self.rows[..self.lengths[lane] as usize].iter().map(move |row| row.0[lane] >> PLACE_BITS)
    }

    #[inline(always)]
    pub fn set_ring<S: Simd>(&mut self, simd: S, lane: usize, ring: &[u32]) {
        let this_lane = lane_numbers(simd).simd_eq(lane as u32);
        let lengths = this_lane.select(Lanes::splat(simd, ring.len() as f32), self.lengths(simd));
        self.lengths = lengths.to_array();
        self.rows.resize(lengths.max(2.0).reduce_max() as usize, self.rows[0]);

        let mut allocator = HaloAllocator::new(simd, &self.halo, self.first_slot, self.free_places);
        let own = [self.first_slot + lane as u32];
        let ring = if ring.is_empty() { &own } else { ring };
        for (k, row) in self.rows.iter_mut().enumerate() {
            let slot = ring[std::hint::select_unpredictable(k < ring.len(), k, 0)];
            self.bound = self.bound.max(slot as usize + 1);
            row.0[lane] = allocator.link_to(slot);
        }
        assert!(self.bound <= 1 << (u32::BITS - PLACE_BITS));
        if !(self.is_placed && allocator.had_room) {
            self.reuse_places(simd, &mut allocator);
        }
        (self.halo, self.free_places, self.is_placed) =
            (allocator.halo(), allocator.free, allocator.had_room);
        self.measure_reach(simd);
    }

    #[inline(always)]
    fn measure_reach<S: Simd>(&mut self, simd: S) {
        let own = lane_numbers(simd) + self.first_slot;
        let (mut lowest, mut highest) = (own, own);
        for row in self.rows.iter() {
            let slots = u32x16::load_array_ref(simd, &row.0) >> PLACE_BITS;
            (lowest, highest) = (lowest.min(slots), highest.max(slots));
        }
        self.reach = lowest.reduce_min()..highest.reduce_max() + 1;
    }

    /// Frees the halo's places that no link uses any more, and gives them to the links that found
    /// the halo full.
    #[inline(always)]
    fn reuse_places<S: Simd>(&mut self, simd: S, allocator: &mut HaloAllocator<S>) {
        let bit = |link: &u32| 1u32.unbounded_shl(link & NO_PLACE);
        let used = self.rows.iter().flat_map(|row| &row.0).map(bit).fold(0, |used, bit| used | bit);
        (allocator.free, allocator.had_room) = (!used, true);
        for row in self.rows.iter_mut() {
            let places = u32x16::load_array_ref(simd, &row.0) & NO_PLACE;
            for lane in set_bits(places.simd_eq(NO_PLACE).to_bitmask()) {
                row.0[lane] = allocator.link_to(row.0[lane] >> PLACE_BITS);
                if !allocator.had_room {
                    return;
                }
            }
        }
    }

    /// Whether [`cache`](Self::cache) and [`cache_fields`](Self::cache_fields) hold every neighbour.
    #[inline(always)]
    pub fn fits_registers<S: Simd>(&self, simd: S) -> bool {
        halo::is_worthwhile(simd) && self.is_placed
    }

    /// The values in `table` of the block and its halo.
    #[inline(always)]
    pub fn cache<S: Simd>(&self, simd: S, table: Values) -> RegisterCache<S> {
        let [low, high] = &self.halo.slots;
        RegisterCache {
            halo: [table.at(simd, low), table.at(simd, high)],
            own: Lanes::load_array_ref(
                simd,
                &table.values.as_chunks().0[(self.first_slot() - table.first_slot) / BLOCK],
            ),
        }
    }

    /// Likewise for each field of the records in `table`, given the block's `own`.
    #[inline(always)]
    pub fn cache_fields<S: Simd>(
        &self,
        simd: S,
        table: &[Quad],
        own: [Lanes<S>; 4],
    ) -> [RegisterCache<S>; 4] {
        let [low, high] = &self.halo.slots;
        let (low, high) =
            (self.quads::<S, 0>(simd, low, table), self.quads::<S, 0>(simd, high, table));
        [
            RegisterCache { halo: [low[0], high[0]], own: own[0] },
            RegisterCache { halo: [low[1], high[1]], own: own[1] },
            RegisterCache { halo: [low[2], high[2]], own: own[2] },
            RegisterCache { halo: [low[3], high[3]], own: own[3] },
        ]
    }

    /// The links, whose low bits pick each neighbour from a [`RegisterCache`].
    #[inline(always)]
    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// Each lane's last neighbour.
    pub fn last_slots(&self) -> [u32; BLOCK] {
        let row = |lane: usize| &self.rows[(self.lengths[lane] as usize).saturating_sub(1)];
        std::array::from_fn(|lane| row(lane).0[lane] >> PLACE_BITS)
    }

    /// Each lane's `k`-th neighbour.
    #[inline(always)]
    pub fn slots<S: Simd>(&self, simd: S, k: usize) -> [u32; BLOCK] {
        (u32x16::load_array_ref(simd, &self.rows[k].0) >> PLACE_BITS).to_array()
    }

    /// The fields of each lane's `k`-th neighbour's record.
    #[inline(always)]
    pub fn gather_quads<S: Simd>(&self, simd: S, k: usize, table: &[Quad]) -> [Lanes<S>; 4] {
        self.quads::<S, PLACE_BITS>(simd, &self.rows[k].0, table)
    }

    /// Shifted down, `links` must be slots of this block's rows or halo.
    #[inline(always)]
    fn quads<S: Simd, const SHIFT: u32>(
        &self,
        simd: S,
        links: &[u32; BLOCK],
        table: &[Quad],
    ) -> [Lanes<S>; 4] {
        assert!(self.bound <= table.len());
        // SAFETY: every such slot is below `bound`.
        transpose(
            simd,
            #[inline(always)]
            |lane| unsafe { table.get_unchecked((links[lane] >> SHIFT) as usize) },
        )
    }
}
