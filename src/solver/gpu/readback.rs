//! One batch's results on their way to the host, through a staging buffer.

use super::device::{Gpu, lost};
use super::layout::{Frame, Matter, MovingBody, Report, TOO_MANY_CONTACTS};
use super::storage::{Scratch, Storage};
use super::waiting::{request_map, wait};
use crate::Error;
use crate::solver::Outcome;
use crate::solver::boundary::Body;
use crate::solver::particles::{Cell, Motion, Particles, Stress, TILE};
use bytemuck::Pod;
use std::ops::Range;
use std::sync::mpsc::Receiver;
use std::sync::{Mutex, PoisonError};

/// Room for the timestamps at the start and end of three passes.
pub(super) const CLOCK_BYTES: u64 = 48;
/// Those, and the batch's stamp.
pub(super) const HEADER_BYTES: u64 = CLOCK_BYTES + 4;

/// What a readback holds, besides the tiles' reports and motions.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Manifest {
    pub stamp: u32,
    pub cycles: u32,
    pub bodies: usize,
    /// Words before the reports.
    pub first_report: usize,
    pub has_cells: bool,
    pub has_matter: bool,
}

#[derive(Default)]
pub(super) struct Readback {
    pub manifest: Manifest,
    /// The tiles that were awake, in the order of their reports.
    pub tiles: Vec<u32>,
    /// The slots read, in runs of whole tiles.
    pub runs: Vec<Range<usize>>,
    buffer: Option<wgpu::Buffer>,
    bytes: u64,
    pending: Option<(wgpu::SubmissionIndex, Mutex<Receiver<bool>>)>,
}

/// Reads records from bytes of any alignment.
struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.0.split_off(..count).expect("the manifest lists what was copied")
    }

    fn records<T: Pod>(&mut self, count: usize) -> impl Iterator<Item = T> + use<'a, T> {
        let bytes = self.bytes(count * size_of::<T>());
        bytes.chunks_exact(size_of::<T>()).map(bytemuck::pod_read_unaligned)
    }

    fn fill<T: Pod>(&mut self, records: &mut [T]) {
        let target: &mut [u8] = bytemuck::cast_slice_mut(records);
        target.copy_from_slice(self.bytes(target.len()));
    }
}

impl Readback {
    pub fn is_pending(&self) -> bool {
        self.pending.is_some()
    }

    /// Ends `encoder` with the copies, and submits it. Returns the bytes that will come back.
    pub fn submit(
        &mut self,
        gpu: &Gpu,
        mut encoder: wgpu::CommandEncoder,
        storage: &Storage,
        clock: Option<&wgpu::Buffer>,
    ) -> u64 {
        let Manifest { bodies, first_report, has_cells, has_matter, .. } = self.manifest;
        let tiles = self.tiles.len();
        let whole = [
            (storage.scratch(Scratch::Counters), 0, 4 * first_report + tiles * size_of::<Report>()),
            (storage.scratch(Scratch::Bodies), 0, bodies * size_of::<MovingBody>()),
        ];
        let arrays = [
            Some((&storage.motions, size_of::<Motion>())),
            has_cells.then_some((&storage.cells, size_of::<Cell>())),
            has_matter.then_some((&storage.matter, size_of::<Matter>())),
        ];
        let parts = self.runs.iter().flat_map(|run| {
            let part = |(buffer, size)| (buffer, run.start * size, run.len() * size);
            arrays.into_iter().flatten().map(part)
        });
        let copies = whole.into_iter().chain(parts).filter(|copy| copy.2 > 0);
        self.bytes = HEADER_BYTES + copies.clone().map(|copy| copy.2 as u64).sum::<u64>();

        let roomy = self.buffer.take().filter(|buffer| buffer.size() >= self.bytes);
        let buffer = self.buffer.insert(roomy.unwrap_or_else(|| {
            gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("readback"),
                size: (self.bytes + self.bytes / 8).next_multiple_of(16),
                usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
                mapped_at_creation: false,
            })
        }));
        if let Some(clock) = clock {
            encoder.copy_buffer_to_buffer(clock, 0, buffer, 0, CLOCK_BYTES);
        }
        let mut at = HEADER_BYTES;
        for (source, start, bytes) in copies {
            encoder.copy_buffer_to_buffer(source, start as u64, buffer, at, bytes as u64);
            at += bytes as u64;
        }
        // Last, so that it vouches for all before it. A lost device drops work with no error, and
        // the buffer would still hold an earlier batch.
        let stamp = std::mem::offset_of!(Frame, stamp) as u64;
        encoder.copy_buffer_to_buffer(&storage.frames, stamp, buffer, CLOCK_BYTES, 4);
        let submission = gpu.queue.submit([encoder.finish()]);
        self.pending = Some((submission, Mutex::new(request_map(buffer, self.bytes))));
        self.bytes
    }

    /// Waits for the batch and hands over its results. `on_report` gets each tile's. Returns the
    /// passes' timestamps.
    pub fn receive(
        &mut self,
        gpu: &Gpu,
        particles: &mut Particles,
        bodies: &mut [Body],
        outcome: &mut Outcome,
        mut on_report: impl FnMut(usize, &Report),
    ) -> Result<[u64; 6], Error> {
        let ((submission, is_mapped), buffer) =
            self.pending.take().zip(self.buffer.as_ref()).ok_or_else(lost)?;
        wait(gpu, submission, &is_mapped.into_inner().unwrap_or_else(PoisonError::into_inner))?;
        let view = buffer.get_mapped_range(..self.bytes).map_err(|_| lost())?;
        let (mut cursor, mut timestamps) = (Cursor(&view), [0; 6]);
        cursor.fill(&mut timestamps);
        let is_this_batch = cursor.bytes(4) == self.manifest.stamp.to_ne_bytes();
        let fault: u32 =
            bytemuck::pod_read_unaligned(&cursor.bytes(4 * self.manifest.first_report)[..4]);
        if is_this_batch && fault == 0 {
            outcome.drift_rate = 0.0;
            let tiles = self.tiles.iter().map(|&tile| tile as usize);
            for (tile, report) in tiles.zip(cursor.records::<Report>(self.tiles.len())) {
                outcome.drift_rate = outcome.drift_rate.max(report.drift_rate);
                for (word, &bits) in report.suspects.iter().enumerate().filter(|word| *word.1 != 0)
                {
                    let first = (tile * TILE + 32 * word) as u32;
                    let set = (0..32).filter(|bit| bits >> bit & 1 == 1);
                    outcome.suspects.extend(set.map(|bit| first + bit));
                }
                on_report(tile, &report);
            }
            for (moved, body) in cursor.records::<MovingBody>(self.manifest.bodies).zip(bodies) {
                *body = moved.body;
            }
            self.unpack_particles(cursor, particles, outcome);
        }
        drop(view);
        buffer.unmap();
        let cause = match fault {
            _ if !is_this_batch => return Err(lost()),
            0 => return Ok(timestamps),
            TOO_MANY_CONTACTS => "more particles touch obstacles than this GPU has room for",
            _ => {
                "the GPU's driver cut a shader's loop short: a particle has too many neighbours or \
                  obstacles near it"
            }
        };
        Err(Error::Backend(format!("{cause}; use the CPU back end")))
    }

    fn unpack_particles(
        &self,
        mut cursor: Cursor,
        particles: &mut Particles,
        outcome: &mut Outcome,
    ) {
        for run in &self.runs {
            outcome.is_fresh[run.start / TILE..run.end.div_ceil(TILE)].fill(true);
            cursor.fill(&mut particles.motions[run.clone()]);
            if self.manifest.has_cells {
                cursor.fill(&mut particles.cells[run.clone()]);
            }
            if self.manifest.has_matter {
                for (slot, matter) in run.clone().zip(cursor.records::<Matter>(run.len())) {
                    let [xx, yy, xy] = matter.stress;
                    particles.stresses[slot] = Stress { xx, yy, xy, padding: 0.0 };
                    particles.bonds[slot] = matter.bonds;
                }
            }
        }
    }
}
