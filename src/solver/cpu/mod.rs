//! The passes on the CPU: sixteen particles to a SIMD block, and a tile of blocks to a task.

mod band;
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
mod rows;
mod stress;
mod tension;
#[cfg(test)]
mod tests;
mod tile;
mod values;
mod wedges;

use super::particles::{BLOCK, Motion, Particles, TILE};
use super::rings::{RingChanges, SECTOR};
use super::{Batch, Outcome, Solver};
use crate::Error;
use crate::geometry::simd::{prefetch_at, with_simd};
use crate::parallel::{Direction, parallel_for};
use band::Band;
use fearless_simd::Level;
use lanes::Quad;
use rayon::prelude::*;
use ring_block::{Faces, RingBlock};
use rows::Rows;
use std::sync::{Mutex, PoisonError};
use tile::{BLOCKS_PER_TILE, Block, Substep, Tile};

/// The `count` runs of `slots` in a list that may be empty.
fn shares<T: Send>(
    values: &mut [T],
    slots: usize,
    count: usize,
) -> impl IndexedParallelIterator<Item = &mut [T]> {
    let missing = values.len().div_ceil(slots)..count;
    values.par_chunks_mut(slots).chain(missing.into_par_iter().map(|_| Default::default()))
}

/// Lengthens one of the largest lists there are, for which doubling would waste too much.
fn extend<T>(values: &mut Vec<T>, len: usize, new: impl FnMut(usize) -> T) {
    if len > values.capacity() {
        values.reserve_exact((len - values.len()).max(values.len() / 8));
    }
    values.extend((values.len()..len).map(new));
}

pub(crate) struct CpuSolver {
    level: Level,
    tiles: Vec<Tile>,
    blocks: Vec<Block>,
    /// For each block, one for each row of its rings, unless it is summed with its band.
    faces: Vec<Rows<Faces>>,
    /// What the cell pass leaves for the neighbours: pressures, and in a world with any stress,
    /// whole tensors.
    pressures: Vec<f32>,
    tensors: Vec<Quad>,
    /// For each thread.
    scratch: Vec<Mutex<band::Scratch>>,
}

impl CpuSolver {
    pub fn new() -> Self {
        Self::at_level(Level::new())
    }

    pub fn at_level(level: Level) -> Self {
        Self {
            level,
            tiles: Vec::new(),
            blocks: Vec::new(),
            faces: Vec::new(),
            pressures: Vec::new(),
            tensors: Vec::new(),
            scratch: Vec::new(),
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
        extend(&mut self.blocks, capacity / BLOCK, |block| Block::new((block * BLOCK) as u32));
        extend(&mut self.faces, capacity / BLOCK, |_| Rows::new());
        self.tiles.resize_with(capacity.div_ceil(TILE), Tile::new);
        self.pressures.resize(capacity, 0.0);
    }

    fn run_cell_pass(&mut self, substep: &Substep, particles: &mut Particles, is_awake: &[bool]) {
        let (level, threads) = (self.level, rayon::current_num_threads());
        let size = band::tiles_per_band(self.tiles.len(), threads);
        let (slots, count) = (size * TILE, self.tiles.len().div_ceil(size));
        self.scratch.resize_with(threads, Mutex::default);
        for scratch in &mut self.scratch {
            scratch.get_mut().unwrap_or_else(PoisonError::into_inner).fit(size);
        }
        let bands = (
            self.tiles.par_chunks_mut(size),
            is_awake.par_chunks(size),
            self.blocks.par_chunks_mut(slots / BLOCK),
            self.faces.par_chunks_mut(slots / BLOCK),
            particles.cells.par_chunks_mut(slots),
            shares(&mut particles.stresses, slots, count),
            shares(&mut particles.bonds, slots, count),
            self.pressures.par_chunks_mut(slots),
            shares(&mut self.tensors, slots, count),
        );
        parallel_for(bands.into_par_iter(), Direction::Forwards, |band| {
            let (tiles, is_awake, blocks, faces, cells, stresses, bonds, pressures, tensors) = band;
            let band =
                Band { tiles, is_awake, blocks, faces, cells, stresses, bonds, pressures, tensors };
            let scratch = &self.scratch[rayon::current_thread_index().unwrap_or(0) % threads];
            let mut scratch = scratch.lock().unwrap_or_else(PoisonError::into_inner);
            band.run(level, substep, &particles.motions, &mut scratch);
        });
    }

    fn run_force_pass(&mut self, substep: &Substep, motions: &mut [Motion], is_awake: &[bool]) {
        let (level, pressures, tensors) = (self.level, &self.pressures[..], &self.tensors[..]);
        let tiles = (
            &mut self.tiles,
            is_awake,
            self.blocks.par_chunks(BLOCKS_PER_TILE),
            self.faces.par_chunks(BLOCKS_PER_TILE),
            motions.par_chunks_mut(TILE),
        );
        parallel_for(tiles.into_par_iter(), Direction::Backwards, |share| {
            let (tile, true, blocks, faces, motions) = share else { return };
            let inputs = force_pass::Inputs { blocks, faces, pressures, tensors };
            with_simd!(level, simd => force_pass::run(simd, substep, inputs, tile, motions));
        });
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
        self.blocks.truncate(particles.capacity() / BLOCK);
        self.faces.truncate(self.blocks.len());
        self.blocks.iter_mut().for_each(|block| block.rings.clear());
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
        let (level, sectors) =
            (self.level, self.blocks.par_chunks_mut(SECTOR / BLOCK).zip(changes));
        parallel_for(sectors, Direction::Forwards, |(blocks, changes)| {
            let place = |slot: u32| slot as usize % SECTOR / BLOCK;
            for (slot, _) in changes.iter() {
                prefetch_at(&blocks[place(slot)].rings, RingBlock::USED_BYTES);
            }
            with_simd!(level, simd => for (slot, ring) in changes.iter() {
                blocks[place(slot)].rings.set_ring(simd, slot as usize % BLOCK, ring);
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
        // Lent out for the batch, so that the passes can write the other lists.
        let (materials, params) = (std::mem::take(&mut particles.materials), batch.params);
        self.tensors.resize(particles.stresses.len(), [0.0; 4]);
        for done in 0..batch.substeps {
            let common = Substep {
                params: &params,
                coefficients: batch.materials,
                materials: &materials,
                boundary: batch.boundary,
                bodies: &[],
                is_first: done == 0,
                is_last: done + 1 == batch.substeps,
            };

            let substep = Substep { bodies: batch.bodies, ..common };
            self.run_cell_pass(&substep, particles, batch.is_awake);
            self.take_reactions(&mut batch);
            for body in &mut batch.bodies[1..] {
                bodies::advance(body, params.dt);
            }

            let substep = Substep { bodies: batch.bodies, ..common };
            self.run_force_pass(&substep, &mut particles.motions, batch.is_awake);
        }
        particles.materials = materials;
        self.take_reactions(&mut batch);
        (outcome.drift_rate, outcome.is_lagging) = (0.0, false);
        outcome.is_fresh.copy_from_slice(batch.is_awake);
        for tile in &mut self.tiles {
            outcome.drift_rate = outcome.drift_rate.max(std::mem::take(&mut tile.drift_rate));
            outcome.suspects.append(&mut tile.suspects);
        }
        Ok(())
    }
}
