//! The passes on the CPU: sixteen particles to a SIMD block, and a tile of blocks to a task.

mod bodies;
mod bonds;
mod cell_pass;
mod cells;
mod contacts;
mod cuts;
mod force_pass;
mod halo;
mod lanes;
mod report;
mod ring_block;
mod stress;
mod tension;
mod tile;
mod wedges;

use super::particles::{BLOCK, Particles, TILE};
use super::rings::{RingChanges, SECTOR};
use super::shifts::{Direction, share_out};
use super::{Batch, Outcome, Solver};
use crate::Error;
use crate::geometry::simd::with_simd;
use fearless_simd::Level;
use lanes::Quad;
use rayon::prelude::*;
use tile::{BLOCKS_PER_TILE, Block, Substep, Tile};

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

    fn relink(&mut self, changes: &[RingChanges]) -> Result<(), Error> {
        if changes.iter().all(RingChanges::is_empty) {
            return Ok(());
        }
        let (level, sectors) = (self.level, self.tiles.par_chunks_mut(SECTOR / TILE).zip(changes));
        share_out(sectors, Direction::Forwards, |(tiles, changes)| {
            let place = |slot: u32| (slot as usize % SECTOR / TILE, slot as usize % TILE / BLOCK);
            for (tile, block) in changes.iter().map(|(slot, _)| place(slot)) {
                tiles[tile].blocks[block].rings.prefetch();
            }
            with_simd!(level, simd => for (slot, ring) in changes.iter() {
                let (tile, block) = place(slot);
                tiles[tile].blocks[block].rings.set_ring(simd, slot as usize % BLOCK, ring);
            });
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
            share_out(shares.into_par_iter(), Direction::Forwards, |share| {
                let (tile, cells, stresses, bonds, pressures, tensors, true) = share else {
                    return;
                };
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
            share_out(shares, Direction::Backwards, |share| {
                let ((tile, motions), true) = share else { return };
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
