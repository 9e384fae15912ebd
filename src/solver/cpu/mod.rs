//! The passes on the CPU: sixteen particles to a SIMD block, and a tile of blocks to a task.

mod bodies;
mod bonds;
mod cell_pass;
mod cells;
mod contacts;
mod cuts;
mod force_pass;
mod lanes;
mod ring_block;
mod stress;
mod tension;
mod tile;
mod wedges;

use super::particles::{BLOCK, Particles, TILE};
use super::rings::RingChanges;
use super::{Batch, Outcome, Solver};
use crate::Error;
use crate::geometry::simd::with_simd;
use fearless_simd::Level;
use lanes::Quad;
use rayon::prelude::*;
use tile::{BLOCKS_PER_TILE, Block, Substep, Tile};

/// Fewer tiles than this are not worth handing to another thread.
const MIN_TILES_PER_TASK: usize = 3;
/// With longer tasks, the thread that finishes first falls asleep, and waking it is slow.
const MAX_TILES_PER_TASK: usize = 4;
const MIN_RINGS_PER_TASK: usize = 128;

fn in_tasks<I: IndexedParallelIterator>(tiles: I) -> impl ParallelIterator<Item = I::Item> {
    tiles.with_min_len(MIN_TILES_PER_TASK).with_max_len(MAX_TILES_PER_TASK)
}

/// Each tile's share of a list that may be empty.
fn by_tile<T: Send>(
    values: &mut [T],
    tiles: usize,
) -> impl IndexedParallelIterator<Item = &mut [T]> {
    let missing = values.len().div_ceil(TILE)..tiles;
    values.par_chunks_mut(TILE).chain(missing.into_par_iter().map(|_| Default::default()))
}

pub(crate) struct CpuSolver {
    level: Level,
    tiles: Vec<Tile>,
    block_count: usize,
    /// What the cell pass leaves for the neighbours: pressures, and in a world with any stress,
    /// whole tensors.
    pressures: Vec<f32>,
    tensors: Vec<Quad>,
}

impl CpuSolver {
    pub fn new() -> Self {
        Self::at_level(Level::new())
    }

    pub fn at_level(level: Level) -> Self {
        Self {
            level,
            tiles: Vec::new(),
            block_count: 0,
            pressures: Vec::new(),
            tensors: Vec::new(),
        }
    }

    /// The instruction set in use.
    pub fn name(&self) -> &'static str {
        #[cfg(target_arch = "x86_64")]
        return match (self.level.as_avx512(), self.level.as_avx2()) {
            (Some(_), _) => "AVX-512",
            (_, Some(_)) => "AVX2",
            _ => "SSE2",
        };
        #[cfg(not(target_arch = "x86_64"))]
        if cfg!(target_arch = "aarch64") { "NEON" } else { "portable" }
    }

    fn grow(&mut self, capacity: usize) {
        for block in self.block_count..capacity / BLOCK {
            if block.is_multiple_of(BLOCKS_PER_TILE) {
                self.tiles.push(Tile::new());
            }
            self.tiles[block / BLOCKS_PER_TILE].blocks.push(Block::new((block * BLOCK) as u32));
        }
        self.block_count = capacity / BLOCK;
        self.pressures.resize(capacity, 0.0);
    }

    fn take_reactions(&mut self, batch: &mut Batch) {
        if batch.bodies.len() > 1 {
            for reaction in self.tiles.iter_mut().flat_map(|tile| tile.reactions.drain(..)) {
                bodies::take_reaction(batch.bodies, &reaction);
            }
        }
    }
}

impl Solver for CpuSolver {
    fn load(&mut self, particles: &Particles) -> Result<(), Error> {
        self.block_count = self.block_count.min(particles.capacity() / BLOCK);
        self.tiles.truncate(self.block_count.div_ceil(BLOCKS_PER_TILE));
        for (index, tile) in self.tiles.iter_mut().enumerate() {
            tile.blocks.truncate(self.block_count - index * BLOCKS_PER_TILE);
            tile.blocks.iter_mut().for_each(|block| block.rings.clear());
        }
        self.grow(particles.capacity());
        Ok(())
    }

    fn edit(&mut self, particles: &Particles, _: &[u32]) -> Result<(), Error> {
        self.grow(particles.capacity());
        Ok(())
    }

    fn relink(&mut self, changes: &RingChanges) -> Result<(), Error> {
        // Each task reads the whole list, so more than a few would gain nothing.
        let tasks = rayon::current_num_threads().min(4).min(changes.len() / MIN_RINGS_PER_TASK);
        let share = self.tiles.len().div_ceil(tasks.max(1)).max(1);
        self.tiles.par_chunks_mut(share).enumerate().for_each(|(task, tiles)| {
            let slots = task * share * TILE..(task + 1) * share * TILE;
            let own = || {
                changes
                    .iter()
                    .map(|(slot, ring)| (slot as usize, ring))
                    .filter(|(slot, _)| slots.contains(slot))
            };
            let mut ahead = own().skip(4);
            for (slot, ring) in own() {
                if let Some((next, _)) = ahead.next() {
                    tiles[(next - slots.start) / TILE].blocks[next % TILE / BLOCK].rings.prefetch();
                }
                let block = &mut tiles[(slot - slots.start) / TILE].blocks[slot % TILE / BLOCK];
                block.rings.set_ring(slot % BLOCK, ring);
            }
        });
        Ok(())
    }

    fn advance(
        &mut self,
        particles: &mut Particles,
        mut batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let Particles { motions, cells, stresses, bonds, materials, .. } = particles;
        let (level, params, tiles) = (self.level, batch.params, self.tiles.len());
        self.tensors.resize(stresses.len(), [0.0; 4]);
        for done in 0..batch.substeps {
            let common = Substep {
                params: &params,
                coefficients: batch.materials,
                materials,
                boundary: batch.boundary,
                bodies: &[],
                is_first: done == 0,
                is_last: done + 1 == batch.substeps,
            };

            let substep = Substep { bodies: batch.bodies, ..common };
            let shares = (
                self.tiles.par_iter_mut(),
                cells.par_chunks_mut(TILE),
                by_tile(stresses, tiles),
                by_tile(bonds, tiles),
                self.pressures.par_chunks_mut(TILE),
                by_tile(&mut self.tensors, tiles),
                batch.is_awake,
            );
            let awake = in_tasks(shares.into_par_iter()).filter(|share| *share.6);
            awake.for_each(|(tile, cells, stresses, bonds, pressures, tensors, _)| {
                let outputs = cell_pass::Outputs { cells, stresses, bonds, pressures, tensors };
                with_simd!(level, simd => cell_pass::run(simd, &substep, motions, tile, outputs));
            });

            self.take_reactions(&mut batch);
            for body in &mut batch.bodies[1..] {
                bodies::advance(body, params.dt);
            }

            let substep = Substep { bodies: batch.bodies, ..common };
            let (pressures, tensors) = (&self.pressures, &self.tensors);
            let shares =
                self.tiles.par_iter_mut().zip(motions.par_chunks_mut(TILE)).zip(batch.is_awake);
            in_tasks(shares).filter(|share| *share.1).for_each(|((tile, motions), _)| {
                with_simd!(level, simd => force_pass::run(simd, &substep, pressures, tensors, tile, motions));
            });
        }
        self.take_reactions(&mut batch);
        (outcome.urgency, outcome.is_lagging) = (0.0, false);
        outcome.is_fresh.copy_from_slice(batch.is_awake);
        for tile in &mut self.tiles {
            outcome.urgency = outcome.urgency.max(std::mem::take(&mut tile.urgency));
            outcome.suspects.append(&mut tile.suspects);
        }
        Ok(())
    }
}
