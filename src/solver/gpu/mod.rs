//! The passes as compute shaders.
//!
//! Where the caller allows it, the host does not wait for a batch, but only for a preview of where it
//! will take the particles. The device then keeps stepping while the graph is repaired for those
//! places. Which batches lag so never depends on timing, so runs repeat.

mod device;
mod kernels;
mod layout;
mod passes;
mod preview;
mod readback;
mod ring_pool;
mod scopes;
mod self_check;
mod staging;
mod storage;
#[cfg(test)]
mod tests;
mod waiting;

pub(crate) use device::Gpu;
pub(crate) use waiting::giving_up;

use super::particles::Particles;
use super::rings::RingChanges;
use super::{Batch, GpuStats, Outcome, Solver, Submission};
use crate::Error;
use bytemuck::{Pod, Zeroable};
use kernels::{Contents, Kernel};
use layout::*;
use passes::Clock;
use preview::Preview;
use readback::{Manifest, Readback};
use ring_pool::RingPool;
use self_check::Check;
use staging::Staging;
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use storage::{Scratch, Storage};

/// Reactions are summed in this share of the liquid's acoustic impedance.
const IMPULSE_UNIT: f32 = 1.0 / 16384.0;
/// Above this share of the slots, edits are cheaper as whole arrays.
const SLOTS_PER_EDIT: usize = 2;

pub(crate) struct GpuSolver {
    pub gpu: Arc<Gpu>,
    /// The device's self-check, until it has passed.
    check: Option<Check>,
    storage: Storage,
    slot_count: usize,
    pool: RingPool,
    /// Rings uploaded but not yet spread to their places.
    new_rings: usize,
    /// The fixed nodes that the device has: their count, and the boundary's revision.
    fixed_nodes: Option<(usize, u64)>,
    /// The earlier one first.
    readbacks: [Readback; 2],
    preview: Preview,
    /// The substep that the bodies' plan was made for.
    planned_dt: f32,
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
            check: None,
            storage,
            slot_count: 0,
            pool: RingPool::default(),
            new_rings: 0,
            fixed_nodes: None,
            readbacks: Default::default(),
            preview: Preview::default(),
            planned_dt: 0.0,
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

    /// Uploads all that is new in each batch. Returns the layout of the counters.
    fn upload_batch(
        &mut self,
        gpu: &Gpu,
        batch: &Batch,
        submission: Submission,
    ) -> Result<Counters, Error> {
        let starts_plan = !submission.continues_plan;
        if starts_plan {
            self.planned_dt = batch.params.dt;
        }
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

        if starts_plan && !Contents::of(batch).is_plain() {
            words.clear();
            for &body in batch.bodies.iter() {
                words.extend_from_slice(bytemuck::cast_slice(&[MovingBody::new(body)]));
            }
            storage.reserve(gpu, Scratch::Bodies, 4 * words.len() as u64)?;
            upload(gpu, stats, storage.scratch(Scratch::Bodies), 0, words);
        }
        if !Contents::of(batch).is_plain() {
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

        // A particle may seem to be heading through a thin wall, so the host must know its side too.
        let sighting_words = 1 + u32::from(batch.boundary.has_thin_pieces());
        // These stay where they are throughout a plan, whose constraints the device keeps.
        let counters = Counters::new(batch.bodies.len(), awake.len(), sighting_words);
        let solids_at = 4 * u64::from(counters.first_solid);
        let constraints = &batch.boundary.constraints[..];
        let constraints_at = solids_at + size_of_val(batch.solids) as u64;
        storage.reserve(
            gpu,
            Scratch::Counters,
            constraints_at + size_of_val(constraints) as u64,
        )?;
        if starts_plan {
            upload(gpu, stats, storage.scratch(Scratch::Counters), constraints_at, constraints);
            upload(gpu, stats, storage.scratch(Scratch::Counters), solids_at, batch.solids);
        }
        let frame = Frame {
            params: batch.params,
            slot_count: self.slot_count as u32,
            node_count: nodes.len() as u32,
            body_count: batch.bodies.len() as u32,
            first_link: storage.pool_links as u32,
            first_report: counters.first_report,
            impulse_unit: IMPULSE_UNIT * (batch.params.stiffness * batch.params.least_mass).sqrt(),
            stride: storage.stride(),
            first_solid: counters.first_solid,
            solid_count: batch.solids.len() as u32,
            most_contacts: storage.most_contacts(),
            first_verdict: counters.first_verdict,
            first_sighting: counters.first_sighting,
            sighting_words,
            span: batch.span(),
            tolerance: submission.tolerance,
            plan_pace: batch.params.dt / self.planned_dt,
            stamp: self.stamp,
            ..Frame::zeroed()
        };
        upload(gpu, stats, &storage.frames, 0, &[frame, Frame { is_marked: 1, ..frame }]);
        Ok(counters)
    }

    fn record(&mut self, gpu: &Gpu, batch: &Batch, submission: Submission) -> Result<(), Error> {
        self.stamp = self.stamp.wrapping_add(1);
        let counters = self.upload_batch(gpu, batch, submission)?;
        let Self { storage, stats, clock, preview, readbacks: [_, readback], .. } = self;
        let new_encoder = || gpu.device.create_command_encoder(&Default::default());
        let (mut encoder, tiles) = (new_encoder(), readback.tiles.len());
        let cleared = 4 * u64::from(counters.first_sighting);
        encoder.clear_buffer(storage.scratch(Scratch::Counters), 0, Some(cleared));
        let rings = std::mem::take(&mut self.new_rings);
        if rings > 0 {
            stats.dispatches += passes::spread(gpu, &mut encoder, storage, Kernel::Relink, rings);
        }
        if batch.may_lag {
            stats.dispatches += passes::classify(gpu, &mut encoder, storage, tiles, true);
            let first = std::mem::replace(&mut encoder, new_encoder());
            stats.bytes_downloaded +=
                preview.submit((gpu, storage), first, (self.stamp, batch.span()), counters);
        }
        stats.dispatches +=
            passes::cycles(gpu, &mut encoder, storage, clock.as_ref(), batch, tiles);
        if !batch.may_lag {
            stats.dispatches += passes::classify(gpu, &mut encoder, storage, tiles, false);
        }

        let contents = Contents::of(batch);
        readback.manifest = Manifest {
            stamp: self.stamp,
            cycles: batch.cycles,
            bodies: if contents.bodies { batch.bodies.len() } else { 0 },
            counters,
            slot_count: self.slot_count,
            has_clock: clock.is_some(),
            has_motions: !batch.may_lag,
            has_cells: batch.read_all,
            has_matter: batch.read_all && (contents.stress || contents.bonds),
        };
        let timestamps = clock.as_ref().map(|clock| &clock.resolved);
        stats.bytes_downloaded += readback.submit(gpu, encoder, storage, timestamps);
        Ok(())
    }

    /// That of the batch before, then the last batch's preview, then its end.
    fn stagings(&mut self) -> impl Iterator<Item = &mut Staging> {
        let [earlier, later] = &mut self.readbacks;
        [&mut earlier.staging, &mut self.preview.staging, &mut later.staging].into_iter()
    }

    /// Those that the host needs before it can go on.
    fn due(&mut self) -> impl Iterator<Item = &mut Staging> {
        let is_lagging = self.preview.staging.is_pending();
        self.stagings().take(if is_lagging { 2 } else { 3 })
    }
}

impl Solver for GpuSolver {
    fn load(&mut self, particles: &Particles) -> Result<(), Error> {
        storage::check_capacity(&self.gpu, particles.capacity())?;
        self.guarded(|solver, gpu| {
            solver.slot_count = particles.capacity();
            solver.pool.clear();
            let is_pending = solver.stagings().any(|staging| staging.is_pending());
            if is_pending {
                (solver.readbacks, solver.preview) = Default::default();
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

    fn submit(&mut self, batch: &Batch, submission: Submission) -> Result<(), Error> {
        self.guarded(|solver, gpu| solver.record(gpu, batch, submission))
    }

    fn poll(&mut self, context: &mut Context) -> Poll<()> {
        let gpu = self.gpu.clone();
        if waiting::is_giving_up(&gpu) {
            return Poll::Ready(());
        }
        if let Some(check) = &mut self.check {
            ready!(check.poll(context));
        }
        for staging in self.due() {
            ready!(staging.poll(&gpu, context));
        }
        Poll::Ready(())
    }

    fn advance(
        &mut self,
        particles: &mut Particles,
        batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let must_wait = self.due().any(|staging| staging.is_awaited())
            || self.check.as_ref().is_some_and(|check| !check.is_ready());
        if must_wait && self.gpu.is_in_browser {
            return Err(waiting::cannot_wait());
        }
        self.end_check()?;
        self.stats.waits += u64::from(must_wait);
        self.stats.stalls += u64::from(!batch.may_lag);
        self.guarded(|solver, gpu| {
            let Self { readbacks, preview, stats, .. } = solver;
            let due = &mut readbacks[..if batch.may_lag { 1 } else { 2 }];
            for readback in due.iter_mut().filter(|readback| readback.staging.is_pending()) {
                let ticks = readback.receive(gpu, particles, batch.bodies, outcome)?;
                let scale = 1e-9
                    * f64::from(gpu.queue.get_timestamp_period() * readback.manifest.cycles as f32);
                for (seconds, pair) in stats.pass_seconds.iter_mut().flatten().zip(ticks.chunks(2))
                {
                    *seconds += pair[1].saturating_sub(pair[0]) as f64 * scale;
                }
            }
            if batch.may_lag {
                preview.receive(gpu, &readbacks[1].tiles, particles, outcome)?;
            }
            readbacks.swap(0, 1);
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
