//! The passes on the CPU: sixteen particles to a SIMD block, and a tile of blocks to a task.

mod adhesion;
mod bodies;
mod bonds;
mod cell_pass;
mod cells;
mod classifier;
mod contact_search;
mod contacts;
mod cuts;
mod faces;
mod fields;
mod floats;
mod force_pass;
mod halo;
mod kernel;
mod lanes;
mod links;
mod materials;
mod nearby;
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

pub(crate) use bodies::advance as advance_bodies;
pub(crate) use nearby::{ThinPiece, find_thin_pieces};

use super::constraints::Constraint;
use super::flags::TileFlags;
use super::params::Coefficients;
use super::particles::{BLOCK, Motion, Particles, TILE, slots_of, stretches};
use super::rings::{RingChanges, SECTOR};
use super::{Batch, Outcome, Solver, Submission};
use crate::Error;
use crate::geometry::simd::prefetch_at;
use crate::parallel::{Direction, parallel_for, parallel_for_large};
use bonds::Solids;
use faces::UsualFaces;
use kernel::{Kernels, with_kernels, with_portable};
use lanes::Quad;
use rayon::prelude::*;
use ring_block::RingBlock;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};
use tile::{Block, Context, Tile};
use wedges::Wedges;

/// The shares of `tiles` in a list that may be empty.
fn shares<'a, T: Send>(
    values: &'a mut [T],
    tiles: &Range<usize>,
) -> impl IndexedParallelIterator<Item = &'a mut [T]> + use<'a, T> {
    let slots = slots_of(tiles, values.len());
    let missing = slots.len().div_ceil(TILE)..tiles.len();
    values[slots].par_chunks_mut(TILE).chain(missing.into_par_iter().map(|_| Default::default()))
}

/// Likewise in a list with a value for each `WIDTH` slots.
fn full_shares<'a, const WIDTH: usize, T: Send>(
    values: &'a mut [T],
    tiles: &Range<usize>,
) -> rayon::slice::ChunksMut<'a, T> {
    let slots = slots_of(tiles, values.len() * WIDTH);
    values[slots.start / WIDTH..slots.end / WIDTH].par_chunks_mut(TILE / WIDTH)
}

/// Lengthens one of the largest lists there are, for which doubling would waste too much.
fn extend<T>(values: &mut Vec<T>, len: usize, new: impl FnMut(usize) -> T) {
    if len > values.capacity() {
        values.reserve_exact((len - values.len()).max(values.len() / 8));
    }
    values.extend((values.len()..len).map(new));
}

pub(crate) struct CpuSolver {
    kernels: Kernels,
    tiles: Vec<Tile>,
    blocks: Vec<Block>,
    /// For each block: how moving a particle changes its own area through each face, and how it
    /// changes the neighbour's. A pass streams only one of the lists.
    own_faces: Vec<UsualFaces>,
    their_faces: Vec<UsualFaces>,
    /// What the cell pass leaves for the neighbours: a copy of the motions, and each cell's strain
    /// rate and gap.
    starts: Vec<Motion>,
    fits: Vec<Quad>,
    /// What the pressure pass leaves for them: pressures, and in a world with any stress, tensors.
    pressures: Vec<f32>,
    tensors: Vec<Quad>,
    /// Each slot's [`Coefficients::liquid_mass`], and each material's when that list was made.
    liquid_masses: Vec<f32>,
    weighed: Vec<f32>,
    /// Ranges of tiles that cover those that are awake in this batch.
    stretches: Vec<Range<usize>>,
    solids: Solids,
    constraints: Vec<Constraint>,
    scratch: Vec<Scratch>,
}

/// One thread's, on cache lines of its own.
#[repr(align(128))]
struct Scratch(Mutex<Vec<Wedges>>);

impl CpuSolver {
    pub fn new() -> Self {
        Self::with(Kernels::fast(crate::instruction_set::level()))
    }

    /// One that gives the same bits with every instruction set. It needs the `deterministic` feature.
    pub fn portable() -> Self {
        Self::with(Kernels::portable(crate::instruction_set::level()))
    }

    fn with(kernels: Kernels) -> Self {
        Self {
            kernels,
            tiles: Vec::new(),
            blocks: Vec::new(),
            own_faces: Vec::new(),
            their_faces: Vec::new(),
            starts: Vec::new(),
            fits: Vec::new(),
            liquid_masses: Vec::new(),
            weighed: Vec::new(),
            stretches: Vec::new(),
            solids: Solids::default(),
            constraints: Vec::new(),
            pressures: Vec::new(),
            tensors: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// The instruction set in use.
    pub fn name(&self) -> &'static str {
        self.kernels.name()
    }

    fn grow(&mut self, capacity: usize) {
        extend(&mut self.blocks, capacity / BLOCK, |block| Block::new((block * BLOCK) as u32));
        extend(&mut self.own_faces, capacity / BLOCK, |_| UsualFaces::default());
        extend(&mut self.their_faces, capacity / BLOCK, |_| UsualFaces::default());
        self.tiles.resize_with(capacity.div_ceil(TILE), Tile::default);
        self.pressures.resize(capacity, 0.0);
        self.starts.resize(capacity, Motion::default());
        self.fits.resize(capacity, [0.0; 4]);
    }

    /// Finds the tiles that are awake, and how many blocks of each are in use.
    fn plan(&mut self, particles: &Particles, is_awake: &[bool]) {
        self.stretches.clear();
        self.stretches.extend(stretches(is_awake));
        for at in self.stretches.iter().cloned().flatten() {
            let cells = &particles.cells[slots_of(&(at..at + 1), particles.capacity())];
            let last = || cells.iter().rposition(|cell| cell.inverse_mass != 0.0);
            let last = is_awake[at].then(last).flatten();
            self.tiles[at].block_count = last.map_or(0, |slot| slot / BLOCK + 1);
            self.tiles[at].contacts.clear();
        }
    }

    /// Brings `liquid_masses` up to date, unless it is.
    fn weigh_liquids(&mut self, particles: &Particles, materials: &[Coefficients]) {
        let masses = materials.iter().map(|material| material.liquid_mass);
        if !self.weighed.iter().copied().eq(masses.clone()) {
            self.weighed.clear();
            self.weighed.extend(masses);
            self.liquid_masses.clear();
            let of_slots = particles.materials.iter().map(|&own| self.weighed[own as usize]);
            self.liquid_masses.extend(of_slots);
        }
    }

    fn run_cell_pass(&mut self, context: &Context, particles: &mut Particles) {
        let (kernels, threads) = (self.kernels, rayon::current_num_threads());
        self.scratch.resize_with(threads, || Scratch(Mutex::new(vec![Wedges::default(); 16])));
        let inputs = cell_pass::Inputs {
            motions: &particles.motions,
            cells: &particles.cells,
            bonds: &particles.bonds,
        };
        for range in &self.stretches {
            let tiles = (
                &mut self.tiles[range.clone()],
                full_shares::<BLOCK, _>(&mut self.blocks, range),
                full_shares::<BLOCK, _>(&mut self.own_faces, range),
                full_shares::<BLOCK, _>(&mut self.their_faces, range),
                full_shares::<1, _>(&mut self.starts, range),
                full_shares::<1, _>(&mut self.fits, range),
                full_shares::<1, _>(&mut self.pressures, range),
                shares(&mut particles.stresses, range),
                shares(&mut self.tensors, range),
            );
            parallel_for(tiles.into_par_iter(), Direction::Forwards, |share| {
                let (
                    tile,
                    blocks,
                    own_faces,
                    their_faces,
                    starts,
                    fits,
                    pressures,
                    stresses,
                    tensors,
                ) = share;
                let blocks @ [_, ..] = &mut blocks[..tile.block_count] else { return };
                let pressure = pressure_pass::Outputs { pressures, stresses, tensors };
                let outputs =
                    cell_pass::Outputs { blocks, own_faces, their_faces, starts, fits, pressure };
                let Scratch(wedges) =
                    &self.scratch[rayon::current_thread_index().unwrap_or(0) % threads];
                let mut wedges = wedges.lock().unwrap_or_else(PoisonError::into_inner);
                with_kernels!(kernels, simd => cell_pass::run(simd, context, &inputs, tile, &mut wedges, outputs));
            });
        }
    }

    fn run_pressure_pass(&mut self, context: &Context, particles: &mut Particles) {
        let (kernels, motions) = (self.kernels, bytemuck::cast_slice(&particles.motions));
        for range in &self.stretches {
            let tiles = (
                &mut self.tiles[range.clone()],
                full_shares::<BLOCK, _>(&mut self.blocks, range),
                full_shares::<BLOCK, _>(&mut self.own_faces, range),
                full_shares::<1, _>(&mut self.pressures, range),
                shares(&mut particles.stresses, range),
                shares(&mut self.tensors, range),
            );
            parallel_for(tiles.into_par_iter(), Direction::Forwards, |share| {
                let (tile, blocks, faces, pressures, stresses, tensors) = share;
                let blocks @ [_, ..] = &mut blocks[..tile.block_count] else { return };
                let outputs = pressure_pass::Outputs { pressures, stresses, tensors };
                with_kernels!(kernels, simd => pressure_pass::run(simd, context, motions, tile, blocks, faces, outputs));
            });
        }
    }

    fn run_force_pass(
        &mut self,
        context: &Context,
        particles: &mut Particles,
        is_first: bool,
        is_last: bool,
    ) {
        let kernels = self.kernels;
        let starts_and_fits =
            is_first.then(|| [bytemuck::cast_slice(&self.starts), &self.fits[..]]);
        let inputs = force_pass::Inputs {
            pressures: &self.pressures,
            tensors: &self.tensors,
            starts_and_fits,
        };
        let cells = if is_last { &mut particles.cells[..] } else { &mut [] };
        for range in self.stretches.iter().rev() {
            let tiles = (
                &mut self.tiles[range.clone()],
                full_shares::<BLOCK, _>(&mut self.blocks, range),
                full_shares::<BLOCK, _>(&mut self.their_faces, range),
                full_shares::<1, _>(&mut particles.motions, range),
                shares(cells, range),
            );
            parallel_for(tiles.into_par_iter(), Direction::Backwards, |share| {
                let (tile, blocks, faces, motions, cells) = share;
                let blocks @ [_, ..] = &mut blocks[..tile.block_count] else { return };
                let outputs = force_pass::Outputs { blocks, motions, cells };
                with_kernels!(kernels, simd => force_pass::run(simd, context, &inputs, tile, faces, outputs));
            });
        }
    }

    fn take_reactions(&mut self, batch: &mut Batch) {
        if batch.bodies.len() > 1 {
            for at in self.stretches.iter().cloned().flatten() {
                for reaction in self.tiles[at].reactions.drain(..) {
                    bodies::take_reaction(batch.bodies, &reaction);
                }
            }
        }
    }
}

impl Solver for CpuSolver {
    fn load(&mut self, particles: &Particles) -> Result<(), Error> {
        self.blocks.truncate(particles.capacity() / BLOCK);
        self.own_faces.truncate(self.blocks.len());
        self.their_faces.truncate(self.blocks.len());
        self.blocks.iter_mut().for_each(|block| block.rings.clear());
        self.weighed.clear();
        self.grow(particles.capacity());
        Ok(())
    }

    fn edit(&mut self, particles: &Particles, slots: &[u32]) -> Result<(), Error> {
        self.grow(particles.capacity());
        if let Some(&vacant) = self.weighed.first() {
            self.liquid_masses.resize(particles.capacity(), vacant);
            for slot in slots.iter().map(|&slot| slot as usize) {
                // A material that is missing makes the next batch weigh all again.
                let mass = self.weighed.get(particles.materials[slot] as usize);
                self.liquid_masses[slot] = mass.copied().unwrap_or_default();
            }
        }
        Ok(())
    }

    fn relink(&mut self, changes: &[RingChanges]) -> Result<(), Error> {
        let has_any = |changes: &RingChanges| !changes.is_empty();
        let (Some(first), Some(last)) =
            (changes.iter().position(has_any), changes.iter().rposition(has_any))
        else {
            return Ok(());
        };
        let blocks = self.blocks[first * SECTOR / BLOCK..].par_chunks_mut(SECTOR / BLOCK);
        let (kernels, sectors) = (self.kernels, blocks.zip(&changes[first..=last]));
        parallel_for_large(sectors, |(blocks, changes)| {
            let place = |slot: u32| slot as usize % SECTOR / BLOCK;
            for (slot, _) in changes.iter() {
                prefetch_at(&blocks[place(slot)].rings, RingBlock::USED_BYTES);
            }
            with_portable!(kernels.level, simd => for (slot, ring) in changes.iter() {
                blocks[place(slot)].rings.set_ring(simd, slot as usize % BLOCK, ring);
            });
        });
        Ok(())
    }

    fn submit(&mut self, batch: &Batch, submission: Submission) -> Result<(), Error> {
        if !submission.continues_plan {
            self.constraints.clone_from(&batch.boundary.constraints);
        }
        Ok(())
    }

    fn advance(
        &mut self,
        particles: &mut Particles,
        mut batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        self.plan(particles, batch.is_awake);
        let params = batch.params;
        if params.has_interfaces != 0 {
            self.weigh_liquids(particles, batch.materials);
        }
        self.tensors.resize(particles.stresses.len(), [0.0; 4]);
        // Lent out for the batch, so that the passes can write the other lists.
        let materials = std::mem::take(&mut particles.materials);
        let liquid_masses = std::mem::take(&mut self.liquid_masses);
        let (solids, is_awake) = (batch.solids, batch.is_awake);
        let common = Context {
            params: &params,
            coefficients: batch.materials,
            materials: &materials,
            liquid_masses: if params.has_interfaces != 0 { &liquid_masses } else { &[] },
            boundary: batch.boundary,
            fields: batch.fields,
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
        for cycle in 0..batch.cycles {
            let common = Context {
                is_first_cycle: cycle == 0,
                is_last_cycle: cycle + 1 == batch.cycles,
                ..common
            };
            for substep in 0..batch.substeps {
                let context = Context { bodies: batch.bodies, ..common };
                if substep == 0 {
                    self.run_cell_pass(&context, particles);
                } else {
                    self.run_pressure_pass(&context, particles);
                }
                self.take_reactions(&mut batch);
                advance_bodies(batch.bodies, &mut self.constraints, params.dt);

                let context = Context { bodies: batch.bodies, ..common };
                self.run_force_pass(
                    &context,
                    particles,
                    substep == 0,
                    substep + 1 == batch.substeps,
                );
                if !solids.is_empty() {
                    if substep == 0 {
                        self.solids.find_contacts(&self.tiles, is_awake, &self.blocks);
                    }
                    self.solids.drift(
                        self.kernels,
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
        for at in self.stretches.iter().cloned().flatten() {
            let tile = &mut self.tiles[at];
            outcome.drift_rate = outcome.drift_rate.max(std::mem::take(&mut tile.drift_rate));
        }
        Ok(())
    }

    fn classify(&self, particles: &Particles, tolerance: f32, flags: &mut [TileFlags]) {
        let (kernels, motions) = (self.kernels, bytemuck::cast_slice(&particles.motions));
        for range in &self.stretches {
            let tiles = (range.clone(), &mut flags[range.clone()]).into_par_iter();
            parallel_for(tiles, Direction::Forwards, |(at, flags)| {
                let blocks = &self.blocks[at * TILE / BLOCK..][..self.tiles[at].block_count];
                *flags = with_kernels!(kernels, simd => classifier::run(simd, blocks, motions, tolerance));
            });
        }
    }
}
