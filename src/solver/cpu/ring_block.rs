//! The rings of sixteen particles, stored a row at a time, and the gathers through them.
//!
//! With bounds checks the gathers of records take most of a substep. Instead every link is checked
//! once, when it is stored.

use super::halo::{
    self, FIRST_OWN_PLACE, Halo, HaloAllocator, NO_PLACE, PLACE_BITS, RegisterCache,
};
use super::lanes::{Lanes, Quad, Vectors, lane_numbers, last_fields, load_block, transpose};
use super::rows::Rows;
use super::values::gather;
use crate::geometry::simd::set_bits;
use crate::solver::particles::BLOCK;
use fearless_simd::prelude::*;
use fearless_simd::u32x16;

/// The k-th neighbour of every lane. Past the end of its ring a lane repeats its first
/// neighbour, which closes the ring with no special case. A link's high bits are a slot, and its low
/// bits that slot's place in the block or its [`Halo`].
#[repr(C, align(64))]
#[derive(Clone, Copy, Default)]
pub(super) struct Row(pub [u32; BLOCK]);

/// For each lane, how moving it changes a cell's area through one face.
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
    pub fn cache<S: Simd>(&self, simd: S, table: &[f32]) -> RegisterCache<S> {
        let [low, high] = &self.halo.slots;
        RegisterCache {
            halo: [gather(simd, table, low), gather(simd, table, high)],
            own: Lanes::load_array_ref(simd, &table.as_chunks().0[self.first_slot() / BLOCK]),
        }
    }

    /// Likewise for each field of the records in `table`.
    #[inline(always)]
    pub fn cache_fields<S: Simd>(&self, simd: S, table: &[Quad]) -> [RegisterCache<S>; 4] {
        let own = load_block(simd, &table.as_chunks().0[self.first_slot() / BLOCK]);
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

    #[inline(always)]
    pub fn own_slots(&self) -> [u32; BLOCK] {
        std::array::from_fn(|lane| self.first_slot + lane as u32)
    }

    /// Each lane's last neighbour.
    #[inline(always)]
    pub fn last_slots<S: Simd>(&self, simd: S) -> [u32; BLOCK] {
        let (lengths, mut last) =
            (self.lengths(simd), u32x16::load_array_ref(simd, &self.rows[0].0));
        for (k, row) in self.rows.iter().enumerate().skip(1) {
            last = lengths.simd_gt(k as f32).select(u32x16::load_array_ref(simd, &row.0), last);
        }
        (last >> PLACE_BITS).to_array()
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

    /// Calls `visit` with each row's number and its neighbours' values in `table`.
    #[inline(always)]
    pub fn for_each_value<S: Simd>(
        &self,
        simd: S,
        table: &[f32],
        mut visit: impl FnMut(usize, Lanes<S>),
    ) {
        if self.fits_registers(simd) {
            let cache = self.cache(simd, table);
            for (k, row) in self.rows.iter().enumerate() {
                visit(k, cache.permute(&row.0));
            }
        } else {
            assert!(self.bound <= table.len());
            for (k, row) in self.rows.iter().enumerate() {
                // SAFETY: every slot in `rows` is below `bound`.
                visit(
                    k,
                    Lanes::from_fn(
                        simd,
                        #[inline(always)]
                        |lane| unsafe {
                            *table.get_unchecked((row.0[lane] >> PLACE_BITS) as usize)
                        },
                    ),
                );
            }
        }
    }

    /// Likewise with the velocities in a table of motions.
    #[inline(always)]
    pub fn for_each_velocity<S: Simd>(
        &self,
        simd: S,
        motions: &[Quad],
        mut visit: impl FnMut(usize, Vectors<S>),
    ) {
        if self.fits_registers(simd) {
            let [.., x, y] = self.cache_fields(simd, motions);
            for (k, row) in self.rows.iter().enumerate() {
                visit(k, Vectors { x: x.permute(&row.0), y: y.permute(&row.0) });
            }
        } else {
            assert!(self.bound <= motions.len());
            for (k, row) in self.rows.iter().enumerate() {
                // SAFETY: every slot in `rows` is below `bound`.
                visit(
                    k,
                    last_fields(
                        simd,
                        #[inline(always)]
                        |lane| unsafe {
                            motions.get_unchecked((row.0[lane] >> PLACE_BITS) as usize)
                        },
                    ),
                );
            }
        }
    }

    /// Prepares to read the neighbours' records in `table` a row at a time.
    #[inline(always)]
    pub fn records<'a, S: Simd>(&'a self, simd: S, table: &'a [Quad]) -> Records<'a, S> {
        let cache =
            if self.fits_registers(simd) { Some(self.cache_fields(simd, table)) } else { None };
        Records { simd, rings: self, table, cache }
    }

    /// `links`, shifted down, must be slots of this block's rows or halo.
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

/// The records of a block's neighbours.
pub(super) struct Records<'a, S: Simd> {
    simd: S,
    rings: &'a RingBlock,
    table: &'a [Quad],
    cache: Option<[RegisterCache<S>; 4]>,
}

impl<S: Simd> Records<'_, S> {
    /// The fields of each lane's `k`-th neighbour.
    #[inline(always)]
    pub fn row(&self, k: usize) -> [Lanes<S>; 4] {
        match &self.cache {
            Some([a, b, c, d]) if halo::is_worthwhile(self.simd) => {
                let links = &self.rings.rows[k].0;
                [a.permute(links), b.permute(links), c.permute(links), d.permute(links)]
            }
            _ => self.rings.gather_quads(self.simd, k, self.table),
        }
    }
}
