//! Recording a batch's dispatches.

use super::device::Gpu;
use super::kernels::{Contents, Kernel};
use super::layout::{TILE, WORKGROUP};
use super::readback::CLOCK_BYTES;
use super::storage::{Binding, Storage};
use crate::solver::Batch;

/// Timestamps round the three parts of a batch's first cycle: the cell pass, the bodies' first
/// substep, and the rest.
pub(super) struct Clock {
    queries: wgpu::QuerySet,
    pub resolved: wgpu::Buffer,
}

impl Clock {
    pub fn new(gpu: &Gpu) -> Option<Self> {
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("clock"),
                ty: wgpu::QueryType::Timestamp,
                count: 6,
            }),
            resolved: gpu.device.create_buffer(&wgpu::BufferDescriptor {
                label: Some("clock"),
                size: CLOCK_BYTES as u64,
                usage: wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            }),
        })
    }
}

/// A pipeline with its workgroups.
struct Dispatch(wgpu::ComputePipeline, [u32; 2]);

impl Dispatch {
    /// An invocation's x is its place in a tile, and its y is the tile's rank among the awake.
    fn over_tiles(gpu: &Gpu, kernel: Kernel, tiles: usize) -> Self {
        Self(gpu.kernels.get(&gpu.device, kernel), [TILE / WORKGROUP, tiles as u32])
    }

    /// Likewise for a list, with no more workgroups than a short one needs.
    fn over_list(gpu: &Gpu, kernel: Kernel, len: usize) -> Self {
        let Self(pipeline, [across, down]) =
            Self::over_tiles(gpu, kernel, len.div_ceil(TILE as usize));
        Self(pipeline, [across.min((len as u32).div_ceil(WORKGROUP)), down])
    }

    fn over_bodies(gpu: &Gpu, kernel: Kernel, bodies: usize) -> Self {
        Self(gpu.kernels.get(&gpu.device, kernel), [(bodies as u32).div_ceil(WORKGROUP), 1])
    }

    fn record(&self, pass: &mut wgpu::ComputePass) -> u64 {
        pass.set_pipeline(&self.0);
        pass.dispatch_workgroups(self.1[0], self.1[1], 1);
        1
    }
}

/// Records `kernel` over `count` uploaded changes. Returns the number of dispatches.
pub(super) fn spread(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    storage: &mut Storage,
    kernel: Kernel,
    count: usize,
) -> u64 {
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_bind_group(0, &storage.bind_group(gpu, Binding::Upload), &[]);
    Dispatch::over_list(gpu, kernel, count).record(&mut pass)
}

/// Records the classifier over the awake `tiles`, for where the particles are or, if `is_ahead`,
/// where they are heading. Returns the number of dispatches.
pub(super) fn classify(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    storage: &mut Storage,
    tiles: usize,
    is_ahead: bool,
) -> u64 {
    let binding = if is_ahead { Binding::Marked } else { Binding::Plain };
    let mut pass = encoder.begin_compute_pass(&Default::default());
    pass.set_bind_group(0, &storage.bind_group(gpu, binding), &[]);
    let kernels = is_ahead.then_some(Kernel::Sight).into_iter().chain([Kernel::Classify]);
    kernels.map(|kernel| Dispatch::over_tiles(gpu, kernel, tiles).record(&mut pass)).sum()
}

/// The dispatches of one batch.
struct Plan<'a> {
    batch: &'a Batch<'a>,
    /// Without and with the frame's mark.
    groups: [wgpu::BindGroup; 2],
    /// For any cycle but the last, and for the last.
    cells: [Dispatch; 2],
    pressures: Dispatch,
    bodies: Option<Dispatch>,
    /// For any substep but a cycle's first, and for the first.
    forces: [Dispatch; 2],
    /// A step, and the end of a substep's steps.
    bonds: Option<[Dispatch; 2]>,
}

impl Plan<'_> {
    fn record(&self, pass: &mut wgpu::ComputePass, dispatch: &Dispatch, is_marked: bool) -> u64 {
        pass.set_bind_group(0, &self.groups[usize::from(is_marked)], &[]);
        dispatch.record(pass)
    }

    /// Records one of a cycle's three parts, which the clock times apart.
    fn record_part(&self, pass: &mut wgpu::ComputePass, part: u32, is_last_cycle: bool) -> u64 {
        let move_bodies = |pass: &mut wgpu::ComputePass| {
            self.bodies.as_ref().map_or(0, |bodies| self.record(pass, bodies, false))
        };
        match part {
            0 => self.record(pass, &self.cells[usize::from(is_last_cycle)], is_last_cycle),
            1 => move_bodies(pass),
            _ => {
                let mut count = self.record_drift(pass, true);
                for _ in 1..self.batch.substeps {
                    count += self.record(pass, &self.pressures, false)
                        + move_bodies(pass)
                        + self.record_drift(pass, false);
                }
                count
            }
        }
    }

    fn record_drift(&self, pass: &mut wgpu::ComputePass, is_first_substep: bool) -> u64 {
        let mut count = self.record(pass, &self.forces[usize::from(is_first_substep)], false);
        if let Some([step, finish]) = &self.bonds {
            for done in 0..self.batch.params.bond_steps {
                count += self.record(pass, step, done % 2 == 1);
            }
            count += self.record(pass, finish, false);
        }
        count
    }
}

/// Records every cycle of `batch`, over its awake `tiles`. Returns the number of dispatches.
pub(super) fn cycles(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    storage: &mut Storage,
    clock: Option<&Clock>,
    batch: &Batch,
    tiles: usize,
) -> u64 {
    let contents = Contents::of(batch);
    let over_slots = |kernel| Dispatch::over_tiles(gpu, kernel, tiles);
    let over_solids = |kernel| Dispatch::over_list(gpu, kernel, batch.solids.len());
    let over_bodies =
        |kernel| contents.bodies.then(|| Dispatch::over_bodies(gpu, kernel, batch.bodies.len()));
    let bonds = [Kernel::StepBonds, Kernel::FinishBonds].map(|kernel| kernel(contents.for_bonds()));
    let plan = Plan {
        batch,
        groups: [Binding::Plain, Binding::Marked].map(|binding| storage.bind_group(gpu, binding)),
        cells: [contents.before_last_cycle(), contents].map(Kernel::Cells).map(over_slots),
        pressures: over_slots(Kernel::Pressures(contents.for_pressures())),
        bodies: over_bodies(Kernel::Bodies),
        forces: [false, true]
            .map(|is_first| over_slots(Kernel::Forces(contents.for_forces(is_first)))),
        bonds: (!batch.solids.is_empty()).then(|| bonds.map(over_solids)),
    };

    let mut dispatches = 0;
    if let Some(clock) = clock {
        for part in 0..3 {
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: None,
                timestamp_writes: Some(wgpu::ComputePassTimestampWrites {
                    query_set: &clock.queries,
                    beginning_of_pass_write_index: Some(2 * part),
                    end_of_pass_write_index: Some(2 * part + 1),
                }),
            });
            dispatches += plan.record_part(&mut pass, part, batch.cycles == 1);
        }
        encoder.resolve_query_set(&clock.queries, 0..6, &clock.resolved, 0);
    }
    let mut pass = encoder.begin_compute_pass(&Default::default());
    for cycle in u32::from(clock.is_some())..batch.cycles {
        for part in 0..3 {
            dispatches += plan.record_part(&mut pass, part, cycle + 1 == batch.cycles);
        }
    }
    dispatches
        + over_bodies(Kernel::FinishBodies)
            .map_or(0, |finish| plan.record(&mut pass, &finish, false))
}
