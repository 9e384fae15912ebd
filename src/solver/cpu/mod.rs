//! The passes on the CPU: sixteen particles to a SIMD block, and a tile of blocks to a task.

mod bodies;
mod bonds;
mod cell_pass;
mod cells;
mod contact_search;
mod contacts;
mod cuts;
mod force_pass;
mod halo;
mod lanes;
mod materials;
mod noise;
mod pressure_pass;
mod report;
mod ring_block;
mod rows;
mod stress;
mod surface;
mod tension;
#[cfg(test)]
mod tests;
mod tile;
mod values;
mod wedges;
#[cfg(target_arch = "x86_64")]
mod x86;

use super::particles::{BLOCK, Motion, Particles, TILE};
use super::rings::{RingChanges, SECTOR};
use super::{Batch, Outcome, Solver};
use crate::Error;
use crate::geometry::simd::{prefetch_at, with_simd};
use crate::parallel::{Direction, parallel_for};
use bonds::Solids;
use fearless_simd::Level;
use lanes::Quad;
use rayon::prelude::*;
use ring_block::RingBlock;
use std::sync::{Mutex, PoisonError};
use tile::{BLOCKS_PER_TILE, Block, BlockFaces, Context, Tile};
use wedges::Wedges;

/// The shares of `count` tiles in a list that may be empty.
fn shares<T: Send>(
    values: &mut [T],
    count: usize,
) -> impl IndexedParallelIterator<Item = &mut [T]> {
    let missing = values.len().div_ceil(TILE)..count;
    values.par_chunks_mut(TILE).chain(missing.into_par_iter().map(|_| Default::default()))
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
    faces: Vec<BlockFaces>,
    /// What the cell pass leaves for the neighbours: a copy of the motions, and each cell's strain
    /// rate and gap.
    starts: Vec<Motion>,
    fits: Vec<Quad>,
    /// What the pressure pass leaves for them: pressures, and in a world with any stress, tensors.
    pressures: Vec<f32>,
    tensors: Vec<Quad>,
    liquid_masses: Vec<f32>,
    solids: Solids,
    constraints: Vec<super::constraints::Constraint>,
    scratch: Vec<Scratch>,
}

/// One thread's, on cache lines of its own.
#[repr(align(128))]
struct Scratch(Mutex<Vec<Wedges>>);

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
            starts: Vec::new(),
            fits: Vec::new(),
            liquid_masses: Vec::new(),
            solids: Solids::default(),
            constraints: Vec::new(),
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
        extend(&mut self.faces, capacity / BLOCK, |_| BlockFaces::new());
        self.tiles.resize_with(capacity.div_ceil(TILE), Tile::new);
        self.pressures.resize(capacity, 0.0);
        self.starts.resize(capacity, Motion::default());
        self.fits.resize(capacity, [0.0; 4]);
    }

    fn run_cell_pass(&mut self, context: &Context, particles: &mut Particles, is_awake: &[bool]) {
        let (level, threads, count) = (self.level, rayon::current_num_threads(), self.tiles.len());
        self.scratch.resize_with(threads, || Scratch(Mutex::new(vec![Wedges::default(); 16])));
        let inputs = cell_pass::Inputs {
            motions: &particles.motions,
            cells: &particles.cells,
            bonds: &particles.bonds,
        };
        let tiles = (
            &mut self.tiles,
            is_awake,
            self.blocks.par_chunks_mut(BLOCKS_PER_TILE),
            self.faces.par_chunks_mut(BLOCKS_PER_TILE),
            self.starts.par_chunks_mut(TILE),
            self.fits.par_chunks_mut(TILE),
            self.pressures.par_chunks_mut(TILE),
            shares(&mut particles.stresses, count),
            shares(&mut self.tensors, count),
        );
        parallel_for(tiles.into_par_iter(), Direction::Forwards, |share| {
            let (tile, true, blocks, faces, starts, fits, pressures, stresses, tensors) = share
            else {
                return;
            };
            let pressure = pressure_pass::Outputs { pressures, stresses, tensors };
            let outputs = cell_pass::Outputs { blocks, faces, starts, fits, pressure };
            let Scratch(wedges) =
                &self.scratch[rayon::current_thread_index().unwrap_or(0) % threads];
            let mut wedges = wedges.lock().unwrap_or_else(PoisonError::into_inner);
            with_simd!(level, simd => cell_pass::run(simd, context, &inputs, tile, &mut wedges, outputs));
        });
    }

    fn run_pressure_pass(
        &mut self,
        context: &Context,
        particles: &mut Particles,
        is_awake: &[bool],
    ) {
        let (level, count, motions) =
            (self.level, self.tiles.len(), bytemuck::cast_slice(&particles.motions));
        let tiles = (
            &mut self.tiles,
            is_awake,
            self.blocks.par_chunks_mut(BLOCKS_PER_TILE),
            self.faces.par_chunks(BLOCKS_PER_TILE),
            self.pressures.par_chunks_mut(TILE),
            shares(&mut particles.stresses, count),
            shares(&mut self.tensors, count),
        );
        parallel_for(tiles.into_par_iter(), Direction::Forwards, |share| {
            let (tile, true, blocks, faces, pressures, stresses, tensors) = share else { return };
            let outputs = pressure_pass::Outputs { pressures, stresses, tensors };
            with_simd!(level, simd => pressure_pass::run(simd, context, motions, tile, blocks, faces, outputs));
        });
    }

    fn run_force_pass(
        &mut self,
        context: &Context,
        particles: &mut Particles,
        is_awake: &[bool],
        is_first: bool,
        is_last: bool,
    ) {
        let (level, count) = (self.level, self.tiles.len());
        let starts_and_fits =
            is_first.then(|| [bytemuck::cast_slice(&self.starts), &self.fits[..]]);
        let inputs = force_pass::Inputs {
            pressures: &self.pressures,
            tensors: &self.tensors,
            starts_and_fits,
        };
        let cells = if is_last { &mut particles.cells[..] } else { &mut [] };
        let tiles = (
            &mut self.tiles,
            is_awake,
            self.blocks.par_chunks_mut(BLOCKS_PER_TILE),
            self.faces.par_chunks(BLOCKS_PER_TILE),
            particles.motions.par_chunks_mut(TILE),
            shares(cells, count),
        );
        parallel_for(tiles.into_par_iter(), Direction::Backwards, |share| {
            let (tile, true, blocks, faces, motions, cells) = share else { return };
            let outputs = force_pass::Outputs { blocks, motions, cells };
            with_simd!(level, simd => force_pass::run(simd, context, &inputs, tile, faces, outputs));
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
        let mut liquid_masses = std::mem::take(&mut self.liquid_masses);
        liquid_masses.clear();
        if params.has_interfaces != 0 {
            liquid_masses.extend(
                materials.iter().map(|&material| batch.materials[material as usize].liquid_mass),
            );
        }
        let (solids, is_awake) = (batch.solids, batch.is_awake);
        let common = Context {
            params: &params,
            coefficients: batch.materials,
            materials: &materials,
            liquid_masses: &liquid_masses,
            boundary: batch.boundary,
            bodies: &[],
            is_first_cycle: false,
            is_last_cycle: false,
        };
        if !solids.is_empty() {
            self.solids.load(
                solids,
                &particles.bonds,
                |slot| particles.cells[slot].inverse_mass,
                &common,
            );
        }
        self.constraints.clone_from(&batch.boundary.constraints);
        for cycle in 0..batch.cycles {
            let common = Context {
                is_first_cycle: cycle == 0,
                is_last_cycle: cycle + 1 == batch.cycles,
                ..common
            };
            for substep in 0..batch.substeps {
                let context = Context { bodies: batch.bodies, ..common };
                if substep == 0 {
                    self.run_cell_pass(&context, particles, is_awake);
                } else {
                    self.run_pressure_pass(&context, particles, is_awake);
                }
                self.take_reactions(&mut batch);
                bodies::advance(batch.bodies, &mut self.constraints, params.dt);

                let context = Context { bodies: batch.bodies, ..common };
                self.run_force_pass(
                    &context,
                    particles,
                    is_awake,
                    substep == 0,
                    substep + 1 == batch.substeps,
                );
                if !solids.is_empty() {
                    if substep == 0 {
                        self.solids.find_contacts(&self.tiles, is_awake, &self.blocks);
                    }
                    self.solids.drift(
                        self.level,
                        &context,
                        solids,
                        particles,
                        &mut self.tiles,
                        &self.blocks,
                    );
                    self.solids.record_breaks(solids, &mut particles.bonds);
                }
            }
        }
        (particles.materials, self.liquid_masses) = (materials, liquid_masses);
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
