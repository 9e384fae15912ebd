//! What comes back at the end of a batch.

use super::device::Gpu;
use super::layout::{Counters, Matter, MovingBody, Report, TOO_MANY_CONTACTS, Verdict};
use super::staging::{Cursor, Staging};
use super::storage::{Scratch, Storage};
use crate::Error;
use crate::solver::Outcome;
use crate::solver::boundary::Body;
use crate::solver::particles::{Cell, Motion, Particles, Stress, TILE};
use std::ops::Range;

/// Room for the timestamps at the start and end of three passes.
pub(super) const CLOCK_BYTES: usize = 48;

/// What a readback holds, besides the tiles' reports.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Manifest {
    pub stamp: u32,
    pub cycles: u32,
    pub bodies: usize,
    pub counters: Counters,
    pub slot_count: usize,
    pub has_clock: bool,
    /// With the classifier's verdicts on them.
    pub has_motions: bool,
    pub has_cells: bool,
    pub has_matter: bool,
}

#[derive(Default)]
pub(super) struct Readback {
    pub manifest: Manifest,
    /// The tiles that were awake, in the order of their reports.
    pub tiles: Vec<u32>,
    pub staging: Staging,
}

/// The slots that are read, in runs of whole `tiles`.
fn runs(tiles: &[u32], manifest: Manifest) -> impl Iterator<Item = Range<usize>> + Clone {
    let tiles = if manifest.has_motions { tiles } else { &[] };
    tiles.chunk_by(|&a, &b| a + 1 == b).map(move |run| {
        let start = run[0] as usize * TILE;
        start..manifest.slot_count.min(start + run.len() * TILE)
    })
}

impl Readback {
    /// Ends `encoder` with the copies, and submits it. Returns the bytes that will come back.
    pub fn submit(
        &mut self,
        gpu: &Gpu,
        encoder: wgpu::CommandEncoder,
        storage: &Storage,
        clock: Option<&wgpu::Buffer>,
    ) -> u64 {
        let Manifest { bodies, counters, has_motions, has_cells, has_matter, .. } = self.manifest;
        let words = if has_motions { counters.first_sighting } else { counters.first_verdict };
        let whole = [
            (storage.scratch(Scratch::Counters), 0, 4 * words as usize),
            (storage.scratch(Scratch::Bodies), 0, bodies * size_of::<MovingBody>()),
        ];
        let arrays = [
            Some((&storage.motions, size_of::<Motion>())),
            has_cells.then_some((&storage.cells, size_of::<Cell>())),
            has_matter.then_some((&storage.matter, size_of::<Matter>())),
        ];
        let slots = runs(&self.tiles, self.manifest).flat_map(|run| {
            let part = move |(buffer, size)| (buffer, run.start * size, run.len() * size);
            arrays.into_iter().flatten().map(part)
        });
        let parts =
            clock.map(|clock| (clock, 0, CLOCK_BYTES)).into_iter().chain(whole).chain(slots);
        self.staging.submit((gpu, storage), encoder, self.manifest.stamp, parts)
    }

    /// Waits for the batch and hands over its results. Returns the passes' timestamps.
    pub fn receive(
        &mut self,
        gpu: &Gpu,
        particles: &mut Particles,
        bodies: &mut [Body],
        outcome: &mut Outcome,
    ) -> Result<[u64; 6], Error> {
        let (manifest, tiles, mut timestamps) = (self.manifest, &self.tiles, [0; 6]);
        let fault = self.staging.receive(gpu, |mut cursor| {
            if manifest.has_clock {
                cursor.fill(&mut timestamps);
            }
            let head = cursor.bytes(4 * manifest.counters.first_report as usize);
            let fault: u32 = bytemuck::pod_read_unaligned(&head[..4]);
            if fault != 0 {
                return fault;
            }
            let reports = cursor.records::<Report>(tiles.len());
            outcome.drift_rate = reports.map(|report| report.drift_rate).fold(0.0, f32::max);
            let verdicts =
                cursor.records::<Verdict>(tiles.len() * usize::from(manifest.has_motions));
            for (&tile, verdict) in tiles.iter().zip(verdicts) {
                outcome.flags[tile as usize] = verdict.flags();
                outcome.is_fresh[tile as usize] = true;
            }
            for (moved, body) in cursor.records::<MovingBody>(manifest.bodies).zip(bodies) {
                *body = moved.body;
            }
            runs(tiles, manifest).for_each(|run| unpack(&mut cursor, manifest, run, particles));
            0
        })?;
        let cause = match fault {
            0 => return Ok(timestamps),
            TOO_MANY_CONTACTS => "more particles touch obstacles than this GPU has room for",
            _ => {
                "the GPU's driver cut a shader's loop short: a particle has too many neighbours or \
                  obstacles near it"
            }
        };
        Err(Error::Backend(format!("{cause}; use the CPU back end")))
    }
}

fn unpack(cursor: &mut Cursor, manifest: Manifest, run: Range<usize>, particles: &mut Particles) {
    cursor.fill(&mut particles.motions[run.clone()]);
    if manifest.has_cells {
        cursor.fill(&mut particles.cells[run.clone()]);
    }
    if manifest.has_matter {
        for (slot, matter) in run.clone().zip(cursor.records::<Matter>(run.len())) {
            let [xx, yy, xy] = matter.stress;
            particles.stresses[slot] = Stress { xx, yy, xy, padding: 0.0 };
            particles.bonds[slot] = matter.bonds;
        }
    }
}
