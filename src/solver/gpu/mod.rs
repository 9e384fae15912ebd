//! The passes as compute shaders.
//!
//! A batch is one submission. Where the caller allows it, the host does not wait for that batch
//! but for the one before, so the device keeps stepping while the graph is repaired. The lag is
//! always exactly one batch, whatever the timing, so runs repeat.

mod device;
mod kernels;
mod layout;
mod passes;
mod readback;
mod ring_pool;
pub(crate) mod self_check;
mod storage;
#[cfg(test)]
mod tests;
mod tile_activity;
mod waiting;

pub(crate) use device::Gpu;

use super::particles::Particles;
use super::rings::RingChanges;
use super::{Batch, GpuStats, Outcome, Solver};
use crate::Error;
use bytemuck::{Pod, Zeroable};
use kernels::{Contents, Kernel};
use layout::*;
use passes::Clock;
use readback::{Manifest, Readback};
use ring_pool::RingPool;
use std::sync::Arc;
use storage::{Scratch, Storage};
use tile_activity::TileActivity;

/// Reactions are summed in this share of the liquid's acoustic impedance.
const IMPULSE_UNIT: f32 = 1.0 / 16384.0;
/// Above this share of the slots, edits are cheaper as whole arrays.
const SLOTS_PER_EDIT: usize = 2;

pub(crate) struct GpuSolver {
    pub gpu: Arc<Gpu>,
    storage: Storage,
    slot_count: usize,
    pool: RingPool,
    /// Rings uploaded but not yet spread to their places.
    new_rings: usize,
    /// The fixed nodes that the device has: their count, and the boundary's revision.
    fixed_nodes: Option<(usize, u64)>,
    /// The earlier one first.
    readbacks: [Readback; 2],
    activity: TileActivity,
    clock: Option<Clock>,
    /// The number of the last batch.
    stamp: u32,
    words: Vec<u32>,
    stats: GpuStats,
}

fn upload<T: Pod>(gpu: &Gpu, stats: &mut GpuStats, buffer: &wgpu::Buffer, at: u64, records: &[T]) {
    if !records.is_empty() {
        gpu.queue.write_buffer(buffer, at, bytemuck::cast_slice(records));
        stats.bytes_uploaded += size_of_val(records) as u64;
    }
}

impl GpuSolver {
    pub fn new(gpu: Arc<Gpu>, is_timed: bool) -> Result<Self, Error> {
        let (storage, clock) = gpu.guard(|| {
            // A device with too few bindings fails here, while the CPU can still take over.
            gpu.kernels.get(&gpu.device, Kernel::Relink);
            Ok((Storage::new(&gpu), is_timed.then(|| Clock::new(&gpu)).flatten()))
        })?;
        Ok(Self {
            stats: GpuStats {
                pass_seconds: clock.as_ref().map(|_| [0.0; 3]),
                ..GpuStats::default()
            },
            gpu,
            storage,
            slot_count: 0,
            pool: RingPool::default(),
            new_rings: 0,
            fixed_nodes: None,
            readbacks: Default::default(),
            activity: TileActivity::default(),
            clock,
            stamp: 0,
            words: Vec::new(),
        })
    }

    /// The motions and the cells, by slot.
    pub fn buffers(&self) -> [&wgpu::Buffer; 2] {
        [&self.storage.motions, &self.storage.cells]
    }

    fn guarded(
        &mut self,
        work: impl FnOnce(&mut Self, &Gpu) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let gpu = self.gpu.clone();
        gpu.guard(|| work(self, &gpu))
    }

    fn upload_particles(&mut self, gpu: &Gpu, particles: &Particles) {
        let Self { storage, stats, words, .. } = self;
        upload(gpu, stats, &storage.motions, 0, &particles.motions);
        upload(gpu, stats, &storage.cells, 0, &particles.cells);
        // In parts, so that the host never holds a second copy.
        let part = 16 * TILE as usize;
        for start in (0..particles.capacity()).step_by(part) {
            words.clear();
            for slot in start..particles.capacity().min(start + part) {
                words.extend_from_slice(bytemuck::cast_slice(&[Matter::of(particles, slot)]));
            }
            upload(gpu, stats, &storage.matter, (start * size_of::<Matter>()) as u64, words);
        }
    }

    fn upload_words(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.storage.reserve(gpu, Scratch::Uploads, 4 * self.words.len() as u64)?;
        upload(gpu, &mut self.stats, self.storage.scratch(Scratch::Uploads), 0, &self.words);
        Ok(())
    }

    /// Uploads all that is new in each batch. Returns the words of the counters before the reports.
    fn upload_batch(&mut self, gpu: &Gpu, batch: &Batch) -> Result<usize, Error> {
        let Self { storage, stats, words, readbacks, .. } = self;
        let nodes = &batch.boundary.nodes[..];
        let fixed = (batch.boundary.fixed_count, batch.boundary.revision);
        let fields_at = size_of_val(nodes) as u64;
        let is_emptied =
            storage.reserve(gpu, Scratch::Nodes, fields_at + size_of_val(batch.fields) as u64)?;
        let is_known = self.fixed_nodes.replace(fixed) == Some(fixed) && !is_emptied;
        let (known, new) = nodes.split_at(if is_known { fixed.0 } else { 0 });
        upload(gpu, stats, storage.scratch(Scratch::Nodes), size_of_val(known) as u64, new);
        upload(gpu, stats, storage.scratch(Scratch::Nodes), fields_at, batch.fields);

        if !Contents::of(batch).is_plain() {
            words.clear();
            for &body in batch.bodies.iter() {
                words.extend_from_slice(bytemuck::cast_slice(&[MovingBody::new(body)]));
            }
            storage.reserve(gpu, Scratch::Bodies, 4 * words.len() as u64)?;
            upload(gpu, stats, storage.scratch(Scratch::Bodies), 0, words);
            upload(gpu, stats, &storage.tables, 0, batch.materials);
        }

        let awake = &mut readbacks[1].tiles;
        let flags = batch.is_awake.iter().take(self.slot_count.div_ceil(TILE as usize));
        awake.clear();
        awake.extend((0..).zip(flags).filter_map(|(tile, &is_awake)| is_awake.then_some(tile)));
        if storage.awake != *awake {
            storage.awake.clone_from(awake);
            // The buffer is one of floats, which hold these numbers exactly.
            words.clear();
            words.extend(awake.iter().map(|&tile| (tile as f32).to_bits()));
            upload(gpu, stats, &storage.cells, storage.awake_offset(), words);
        }

        let first_report = FIRST_REACTION + batch.bodies.len() as u32 * REACTION_WORDS;
        let counters = first_report + awake.len() as u32 * REPORT_WORDS;
        let solids_at = 4 * u64::from(counters);
        let constraints = &batch.boundary.constraints[..];
        let constraints_at = solids_at + size_of_val(batch.solids) as u64;
        storage.reserve(
            gpu,
            Scratch::Counters,
            constraints_at + size_of_val(constraints) as u64,
        )?;
        upload(gpu, stats, storage.scratch(Scratch::Counters), constraints_at, constraints);
        upload(gpu, stats, storage.scratch(Scratch::Counters), solids_at, batch.solids);
        let frame = Frame {
            params: batch.params,
            slot_count: self.slot_count as u32,
            node_count: nodes.len() as u32,
            body_count: batch.bodies.len() as u32,
            first_link: storage.pool_links as u32,
            first_report,
            impulse_unit: IMPULSE_UNIT * (batch.params.stiffness * batch.params.least_mass).sqrt(),
            stride: storage.stride(),
            first_solid: counters,
            solid_count: batch.solids.len() as u32,
            most_contacts: storage.most_contacts(),
            stamp: self.stamp,
            ..Frame::zeroed()
        };
        upload(gpu, stats, &storage.frames, 0, &[frame, Frame { is_marked: 1, ..frame }]);
        Ok(first_report as usize)
    }

    fn submit(&mut self, gpu: &Gpu, batch: &Batch) -> Result<(), Error> {
        self.stamp = self.stamp.wrapping_add(1);
        let first_report = self.upload_batch(gpu, batch)?;
        let Self { storage, stats, clock, .. } = self;
        let mut encoder = gpu.device.create_command_encoder(&Default::default());
        let tiles = self.readbacks[1].tiles.len();
        let counted = 4 * first_report + tiles * size_of::<Report>();
        encoder.clear_buffer(storage.scratch(Scratch::Counters), 0, Some(counted as u64));
        let rings = std::mem::take(&mut self.new_rings);
        if rings > 0 {
            stats.dispatches += passes::spread(gpu, &mut encoder, storage, Kernel::Relink, rings);
        }
        stats.dispatches +=
            passes::cycles(gpu, &mut encoder, storage, clock.as_ref(), batch, tiles);

        let (contents, readback) = (Contents::of(batch), &mut self.readbacks[1]);
        readback.manifest = Manifest {
            stamp: self.stamp,
            cycles: batch.cycles,
            bodies: if contents.bodies { batch.bodies.len() } else { 0 },
            first_report,
            has_cells: batch.read_all,
            has_matter: batch.read_all && (contents.stress || contents.bonds),
        };
        if batch.read_all {
            self.activity.forget();
        }

        self.activity.choose(&readback.tiles, batch.span(), self.slot_count, &mut readback.runs);
        let timestamps = clock.as_ref().map(|clock| &clock.resolved);
        stats.bytes_downloaded += readback.submit(gpu, encoder, storage, timestamps);
        Ok(())
    }
}

impl Solver for GpuSolver {
    fn load(&mut self, particles: &Particles) -> Result<(), Error> {
        storage::check_capacity(&self.gpu, particles.capacity())?;
        self.guarded(|solver, gpu| {
            solver.slot_count = particles.capacity();
            solver.pool.clear();
            solver.activity.forget();
            if solver.readbacks.iter().any(Readback::is_pending) {
                solver.readbacks = Default::default();
            }
            solver.storage.grow(gpu, solver.slot_count, 0)?;
            solver.upload_particles(gpu, particles);
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            solver.storage.clear_beyond(&mut encoder, solver.slot_count);
            gpu.queue.submit([encoder.finish()]);
            Ok(())
        })
    }

    fn edit(&mut self, particles: &Particles, slots: &[u32]) -> Result<(), Error> {
        if slots.is_empty() {
            return Ok(());
        }
        storage::check_capacity(&self.gpu, particles.capacity())?;
        self.guarded(|solver, gpu| {
            solver.slot_count = particles.capacity();
            solver.storage.grow(gpu, solver.slot_count, solver.pool.used)?;
            let mut encoder = gpu.device.create_command_encoder(&Default::default());
            if slots.len() * SLOTS_PER_EDIT > solver.slot_count {
                solver.upload_particles(gpu, particles);
            } else {
                solver.words.clear();
                solver.words.push(slots.len() as u32);
                for &slot in slots {
                    solver
                        .words
                        .extend_from_slice(bytemuck::cast_slice(&[Edit::of(particles, slot)]));
                }
                solver.upload_words(gpu)?;
                solver.stats.dispatches += passes::spread(
                    gpu,
                    &mut encoder,
                    &mut solver.storage,
                    Kernel::Edit,
                    slots.len(),
                );
            }
            gpu.queue.submit([encoder.finish()]);
            Ok(())
        })
    }

    fn relink(&mut self, changes: &[RingChanges]) -> Result<(), Error> {
        self.new_rings = changes.iter().map(RingChanges::len).sum();
        if self.new_rings == 0 {
            return Ok(());
        }
        self.guarded(|solver, gpu| {
            solver.pool.pack(changes, &mut solver.words);
            solver.storage.grow(gpu, solver.slot_count, solver.pool.used)?;
            solver.upload_words(gpu)
        })
    }

    fn advance(
        &mut self,
        particles: &mut Particles,
        batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        self.guarded(|solver, gpu| solver.submit(gpu, &batch))?;
        self.guarded(|solver, gpu| {
            let Self { readbacks, activity, stats, .. } = solver;
            let due = &mut readbacks[..if batch.may_lag { 1 } else { 2 }];
            // The device has the next batch already unless this is the last.
            stats.waits += u64::from(due.iter().any(Readback::is_pending));
            stats.stalls += u64::from(!batch.may_lag);
            for readback in due.iter_mut().filter(|readback| readback.is_pending()) {
                let note = |tile, report: &Report| activity.note(tile, report);
                let ticks = readback.receive(gpu, particles, batch.bodies, outcome, note)?;
                let scale = 1e-9
                    * f64::from(gpu.queue.get_timestamp_period() * readback.manifest.cycles as f32);
                for (seconds, pair) in stats.pass_seconds.iter_mut().flatten().zip(ticks.chunks(2))
                {
                    *seconds += pair[1].saturating_sub(pair[0]) as f64 * scale;
                }
            }
            readbacks.swap(0, 1);
            if batch.read_all {
                activity.forget();
            }
            outcome.is_lagging = batch.may_lag;
            Ok(())
        })
    }

    fn gpu_stats(&self) -> Option<GpuStats> {
        Some(self.stats)
    }

    fn as_gpu(&self) -> Option<&GpuSolver> {
        Some(self)
    }
}
