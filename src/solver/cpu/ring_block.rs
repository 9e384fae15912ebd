//! The rings of sixteen particles, stored a row at a time, and the gathers through them.
//!
//! Every link is checked once, when it is stored, so that the gathers need not check it.

use super::faces::{Faces, RAW_UNIT};
use super::halo::{self, FIRST_OWN_PLACE, Halo, HaloAllocator, NO_PLACE, Places, RegisterCache};
use super::kernel::prelude::*;
use super::lanes::{Lanes, Quad, Vectors, lane_numbers, load, load_block};
use super::links::{Links, link_to, slot_of};
use super::rows::{Rows, USUAL_WIDTH};
use crate::geometry::simd::{prefetch_at, set_bits};
use crate::solver::particles::BLOCK;
use fearless_simd::u8x16;
use glam::Vec2;
use std::mem::offset_of;

/// What the substeps read with AVX-512 comes first.
#[repr(C)]
pub(super) struct RingBlock {
    halo: Halo,
    first_slot: u32,
    /// A bit for each of the halo's places that is known to be unused.
    free_places: u32,
    /// Whether the halo had room for every link.
    is_placed: bool,
    /// Above every slot in `rows` and `halo`.
    bound: usize,
    /// Those of the links in `rows`. They are kept only where the halo is worthwhile.
    places: Rows<Places>,
    /// As floats, to compare in the kernels.
    lengths: [f32; BLOCK],
    /// The k-th neighbour of every lane: as many rows as the longest ring has links, and at least
    /// two. Past the end of its ring a lane repeats its first neighbour, which closes the ring with no
    /// special case.
    rows: Rows<Links>,
}

impl RingBlock {
    /// The bytes at its start that most blocks use.
    pub const USED_BYTES: usize = size_of::<Self>() - size_of::<Links>();

    /// Starts loading what a substep reads of the rings at `start`.
    #[inline(always)]
    pub fn prefetch<S: Simd>(simd: S, start: *const Self) {
        if halo::is_worthwhile(simd) {
            prefetch_at(start, offset_of!(Self, lengths));
        } else {
            prefetch_at(start.wrapping_byte_add(offset_of!(Self, rows)), size_of::<Rows<Links>>());
        }
    }

    pub fn new(first_slot: u32) -> Self {
        let mut block = Self {
            lengths: [0.0; BLOCK],
            halo: Halo::new(first_slot),
            rows: Rows::new(),
            places: Rows::new(),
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
        let links = Links(self.own_slots().map(link_to));
        self.rows.resize(2, links);
        self.rows.fill(links);
        let places = std::array::from_fn(|lane| FIRST_OWN_PLACE as u8 + lane as u8);
        self.places.resize(2, places);
        self.places.fill(places);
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
        self.rows[..self.lengths[lane] as usize].iter().map(move |row| slot_of(row.0[lane]))
    }

    #[inline(always)]
    pub fn set_ring<S: Simd>(&mut self, simd: S, lane: usize, ring: &[u32]) {
        let this_lane = lane_numbers(simd).simd_eq(lane as u32);
        let lengths = this_lane.select(Lanes::splat(simd, ring.len() as f32), self.lengths(simd));
        self.lengths = lengths.to_array();
        self.rows.resize(lengths.max(2.0).reduce_max() as usize, self.rows[0]);

        let own = [self.first_slot + lane as u32];
        let ring = if ring.is_empty() { &own } else { ring };
        for (k, row) in self.rows.iter_mut().enumerate() {
            let slot = ring[std::hint::select_unpredictable(k < ring.len(), k, 0)];
            self.bound = self.bound.max(slot as usize + 1);
            row.0[lane] = link_to(slot);
        }
        assert!(self.bound <= slot_of(u32::MAX) as usize);
        if halo::is_worthwhile(simd) {
            self.place(simd, lane);
        }
    }

    /// Gives a lane's new links their places.
    #[inline(always)]
    fn place<S: Simd>(&mut self, simd: S, lane: usize) {
        self.places.resize(self.rows.len(), self.places[0]);
        let mut allocator = HaloAllocator::new(simd, &self.halo, self.first_slot, self.free_places);
        for (places, row) in self.places.iter_mut().zip(self.rows.iter()) {
            places[lane] = allocator.place_of(slot_of(row.0[lane]));
        }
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
        let bit = |&place: &u8| 1u32.unbounded_shl(place.into());
        let used = self.places.as_flattened().iter().map(bit).fold(0, |used, bit| used | bit);
        (allocator.free, allocator.had_room) = (!used, true);
        for (places, row) in self.places.iter_mut().zip(self.rows.iter()) {
            let is_homeless = u8x16::load_array(simd.token(), *places).simd_eq(NO_PLACE as u8);
            for lane in set_bits(is_homeless.to_bitmask()) {
                places[lane] = allocator.place_of(slot_of(row.0[lane]));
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
        assert!(self.bound <= table.len());
        let own = load(simd, &table.as_chunks().0[self.first_slot() / BLOCK]);
        let [low, high] = &self.halo.links;
        // SAFETY: every slot in the halo is below `bound`.
        RegisterCache { halo: unsafe { [low.values(simd, table), high.values(simd, table)] }, own }
    }

    /// Likewise the positions in a table of motions, or the velocities if `HALF` is 1.
    #[inline(always)]
    pub fn cache_halves<S: Simd, const HALF: usize>(
        &self,
        simd: S,
        motions: &[Quad],
    ) -> [RegisterCache<S>; 2] {
        assert!(self.bound <= motions.len());
        let own = load_block(simd, &motions.as_chunks().0[self.first_slot() / BLOCK]);
        let [low, high] = &self.halo.links;
        // SAFETY: every slot in the halo is below `bound`.
        let [low, high] = unsafe {
            [low.halves::<S, HALF>(simd, motions), high.halves::<S, HALF>(simd, motions)]
        };
        [
            RegisterCache { halo: [low.x, high.x], own: own[2 * HALF] },
            RegisterCache { halo: [low.y, high.y], own: own[2 * HALF + 1] },
        ]
    }

    /// Likewise for each field of the records in `table`.
    #[inline(always)]
    pub fn cache_fields<S: Simd>(&self, simd: S, table: &[Quad]) -> [RegisterCache<S>; 4] {
        let own = load_block(simd, &table.as_chunks().0[self.first_slot() / BLOCK]);
        assert!(self.bound <= table.len());
        let [low, high] = &self.halo.links;
        // SAFETY: every slot in the halo is below `bound`.
        let [low, high] = unsafe { [low.records(simd, table), high.records(simd, table)] };
        [
            RegisterCache { halo: [low[0], high[0]], own: own[0] },
            RegisterCache { halo: [low[1], high[1]], own: own[1] },
            RegisterCache { halo: [low[2], high[2]], own: own[2] },
            RegisterCache { halo: [low[3], high[3]], own: own[3] },
        ]
    }

    /// For each row, what picks its neighbours from a [`RegisterCache`].
    #[inline(always)]
    pub fn places(&self) -> &[Places] {
        &self.places
    }

    #[inline(always)]
    pub fn own_slots(&self) -> [u32; BLOCK] {
        std::array::from_fn(|lane| self.first_slot + lane as u32)
    }

    /// Each lane's last neighbour.
    #[inline(always)]
    pub fn last_slots<S: Simd>(&self, simd: S) -> [u32; BLOCK] {
        let (lengths, mut last) = (self.lengths(simd), self.rows[0].slots(simd));
        for (k, row) in self.rows.iter().enumerate().skip(1) {
            last = lengths.simd_gt(k as f32).select(row.slots(simd), last);
        }
        last.to_array()
    }

    /// Each lane's `k`-th neighbour.
    #[inline(always)]
    pub fn slots<S: Simd>(&self, simd: S, k: usize) -> [u32; BLOCK] {
        self.rows[k].slots(simd).to_array()
    }

    /// The fields of each lane's `k`-th neighbour's record.
    #[inline(always)]
    pub fn gather_quads<S: Simd>(&self, simd: S, k: usize, table: &[Quad]) -> [Lanes<S>; 4] {
        assert!(self.bound <= table.len());
        // SAFETY: every slot in `rows` is below `bound`.
        unsafe { self.rows[k].records(simd, table) }
    }

    /// The position of each lane's `k`-th neighbour, or its velocity if `HALF` is 1.
    #[inline(always)]
    pub fn gather_halves<S: Simd, const HALF: usize>(
        &self,
        simd: S,
        k: usize,
        motions: &[Quad],
    ) -> Vectors<S> {
        assert!(self.bound <= motions.len());
        // SAFETY: every slot in `rows` is below `bound`.
        unsafe { self.rows[k].halves::<S, HALF>(simd, motions) }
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
            for (k, places) in self.places.iter().enumerate() {
                visit(k, cache.permute(places));
            }
        } else {
            assert!(self.bound <= table.len());
            for (k, row) in self.rows.iter().enumerate() {
                // SAFETY: every slot in `rows` is below `bound`.
                visit(k, unsafe { row.values(simd, table) });
            }
        }
    }

    /// Whether a loop over all the usual rows serves. An empty row costs less than the branch that
    /// would skip it, which the processor cannot predict.
    #[inline(always)]
    fn is_usual<S: Simd>(&self, simd: S) -> bool {
        self.fits_registers(simd) && self.places.len() <= USUAL_WIDTH
    }

    /// The sum of the `faces`, each times its neighbour's value in `table`.
    #[inline(always)]
    pub fn sum_over<S: Simd>(&self, simd: S, faces: Faces, table: &[f32]) -> Vectors<S> {
        let mut sum = Vectors::splat(simd, Vec2::ZERO);
        if self.is_usual(simd) {
            let (cache, places, faces) =
                (self.cache(simd, table), self.places.padded(), faces.usual);
            for k in 0..USUAL_WIDTH {
                sum = sum.plus(faces[k].raw(simd), cache.permute(&places[k]));
            }
        } else {
            assert!(self.bound <= table.len());
            for (face, row) in faces.iter().zip(self.rows.iter()) {
                // SAFETY: every slot in `rows` is below `bound`.
                sum = sum.plus(face.raw(simd), unsafe { row.values(simd, table) });
            }
        }
        sum * Lanes::splat(simd, RAW_UNIT)
    }

    /// Calls `visit` with each row's raw face, and its neighbours' velocities.
    #[inline(always)]
    pub fn for_each_velocity<S: Simd>(
        &self,
        simd: S,
        faces: Faces,
        motions: &[Quad],
        mut visit: impl FnMut(Vectors<S>, Vectors<S>),
    ) {
        if self.is_usual(simd) {
            let [x, y] = self.cache_halves::<S, 1>(simd, motions);
            let (places, faces) = (self.places.padded(), faces.usual);
            for k in 0..USUAL_WIDTH {
                visit(
                    faces[k].raw(simd),
                    Vectors { x: x.permute(&places[k]), y: y.permute(&places[k]) },
                );
            }
        } else {
            assert!(self.bound <= motions.len());
            for (face, row) in faces.iter().zip(self.rows.iter()) {
                // SAFETY: every slot in `rows` is below `bound`.
                visit(face.raw(simd), unsafe { row.halves::<S, 1>(simd, motions) });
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
                let places = &self.rings.places[k];
                [a.permute(places), b.permute(places), c.permute(places), d.permute(places)]
            }
            _ => self.rings.gather_quads(self.simd, k, self.table),
        }
    }
}
