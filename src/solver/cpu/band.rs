//! A run of tiles whose cell pass one thread does in one go.
//!
//! A large world is bound by the speed of memory, and the faces are most of its traffic. A block
//! whose neighbours are all in its band needs no other's pressure. So its faces go to the thread's
//! scratch space, and are summed while that is still in the cache. The sum has the same bits
//! whenever it is made.

use super::cell_pass::{self, Outputs};
use super::force_pass::add_pressures;
use super::lanes::Quad;
use super::ring_block::{Faces, RingBlock};
use super::rows::{Rows, USUAL_WIDTH};
use super::tile::{BLOCKS_PER_TILE, Block, Substep, Tile};
use super::values::Values;
use super::wedges::Wedges;
use crate::geometry::simd::{set_bits, with_simd};
use crate::solver::particles::{Bonds, Cell, Motion, Stress, TILE};
use fearless_simd::Level;
use std::ops::Range;

/// A band of this many tiles, with its scratch space, fits a cache of a megabyte.
const MOST_TILES: usize = 16;
/// With fewer bands than this to a thread, some would finish long before the others.
const BANDS_PER_THREAD: usize = 16;

/// One thread's, on cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
pub(super) struct Scratch {
    /// For each block of a band.
    faces: Vec<[Faces; USUAL_WIDTH]>,
    /// For the block at hand.
    wedges: Vec<Wedges>,
}

impl Scratch {
    /// Makes room for a band of this many `tiles`.
    pub fn fit(&mut self, tiles: usize) {
        self.faces.resize(tiles * BLOCKS_PER_TILE, Default::default());
        self.wedges.resize(self.wedges.len().max(2 * USUAL_WIDTH), Wedges::default());
    }
}

pub(super) fn tiles_per_band(tiles: usize, threads: usize) -> usize {
    (tiles / (BANDS_PER_THREAD * threads)).clamp(1, MOST_TILES)
}

/// Whether a block is summed with the band of these `slots`.
#[inline(always)]
pub(super) fn holds(slots: &Range<usize>, rings: &RingBlock) -> bool {
    let reach = rings.reach();
    (slots.start <= reach.start) & (reach.end <= slots.end) & (rings.width() <= USUAL_WIDTH)
}

/// Its share of each list. Those that only some worlds need may be empty.
pub(super) struct Band<'a> {
    pub tiles: &'a mut [Tile],
    pub is_awake: &'a [bool],
    pub blocks: &'a mut [Block],
    pub faces: &'a mut [Rows<Faces>],
    pub cells: &'a mut [Cell],
    pub stresses: &'a mut [Stress],
    pub bonds: &'a mut [Bonds],
    pub pressures: &'a mut [f32],
    pub tensors: &'a mut [Quad],
}

/// The `index`-th run of `size` in a list that may be empty.
fn run_of<T>(values: &mut [T], size: usize, index: usize) -> &mut [T] {
    values.chunks_mut(size).nth(index).unwrap_or_default()
}

impl Band<'_> {
    /// Runs the cell pass, and sums what it can.
    pub fn run(self, level: Level, substep: &Substep, motions: &[Motion], scratch: &mut Scratch) {
        let awake = (0..self.tiles.len()).filter(|&index| self.is_awake[index]);
        let first_slot = self.blocks[0].rings.first_slot();
        for index in awake.clone() {
            let outputs = Outputs {
                band: first_slot..first_slot + self.cells.len(),
                cells: run_of(self.cells, TILE, index),
                stresses: run_of(self.stresses, TILE, index),
                bonds: run_of(self.bonds, TILE, index),
                pressures: run_of(self.pressures, TILE, index),
                tensors: run_of(self.tensors, TILE, index),
                faces: run_of(self.faces, BLOCKS_PER_TILE, index),
                band_faces: run_of(&mut scratch.faces, BLOCKS_PER_TILE, index),
            };
            let (tile, blocks) =
                (&mut self.tiles[index], run_of(self.blocks, BLOCKS_PER_TILE, index));
            with_simd!(level, simd => cell_pass::run(simd, substep, motions, tile, blocks, &mut scratch.wedges, outputs));
        }
        let pressures = Values { first_slot, values: self.pressures };
        with_simd!(level, simd => for index in awake {
            for bit in set_bits(self.tiles[index].summed.into()) {
                let at = index * BLOCKS_PER_TILE + bit;
                let force = add_pressures(simd, &self.blocks[at], &scratch.faces[at], pressures);
                self.blocks[at].force = force.to_arrays();
            }
        });
    }
}
