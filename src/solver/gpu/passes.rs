//! Recording a batch's dispatches.

use super::device::Gpu;
use super::kernels::{Contents, Kernel};
use super::layout::{TILE, WORKGROUP};
use super::readback::CLOCK_BYTES;
use super::storage::{Binding, Storage};
use crate::solver::Batch;

/// Timestamps round the three passes of a batch's first substep.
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
                size: CLOCK_BYTES,
                usage: wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                mapped_at_creation: false,
            }),
        })
    }
}

/// A pipeline with its workgroups.
struct Dispatch(wgpu::ComputePipeline, [u32; 2]);

impl Dispatch {
    /// An invocation's x is its place in a tile, and its y is the tile.
    fn over_tiles(gpu: &Gpu, kernel: Kernel, tiles: usize) -> Self {
        Self(gpu.kernels.get(&gpu.device, kernel), [TILE / WORKGROUP, tiles as u32])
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
    Dispatch::over_tiles(gpu, kernel, count.div_ceil(TILE as usize)).record(&mut pass)
}

/// Records every substep of `batch`. Returns the number of dispatches.
pub(super) fn substeps(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    storage: &mut Storage,
    clock: Option<&Clock>,
    batch: &Batch,
) -> u64 {
    let (contents, tiles) = (Contents::of(batch), batch.is_awake.len());
    let for_bodies =
        |kernel| contents.bodies.then(|| Dispatch::over_bodies(gpu, kernel, batch.bodies.len()));
    let mut substep = |binding, cells| {
        let passes = [
            Some(Dispatch::over_tiles(gpu, Kernel::Cells(cells), tiles)),
            for_bodies(Kernel::Bodies),
            Some(Dispatch::over_tiles(gpu, Kernel::Forces(contents.for_forces()), tiles)),
        ];
        (storage.bind_group(gpu, binding), passes)
    };
    let usual = substep(Binding::Substep, contents.before_last_substep());
    let last = substep(Binding::LastSubstep, contents);
    let plan_of = |substep: u32| if substep + 1 == batch.substeps { &last } else { &usual };

    let mut dispatches = 0;
    if let Some(clock) = clock {
        let (group, passes) = plan_of(0);
        for (index, dispatch) in (0..).zip(passes) {
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: None,
                timestamp_writes: Some(wgpu::ComputePassTimestampWrites {
                    query_set: &clock.queries,
                    beginning_of_pass_write_index: Some(2 * index),
                    end_of_pass_write_index: Some(2 * index + 1),
                }),
            });
            pass.set_bind_group(0, group, &[]);
            dispatches += dispatch.as_ref().map_or(0, |dispatch| dispatch.record(&mut pass));
        }
        encoder.resolve_query_set(&clock.queries, 0..6, &clock.resolved, 0);
    }
    let mut pass = encoder.begin_compute_pass(&Default::default());
    for substep in u32::from(clock.is_some())..batch.substeps {
        let (group, passes) = plan_of(substep);
        pass.set_bind_group(0, group, &[]);
        dispatches += passes.iter().flatten().map(|next| next.record(&mut pass)).sum::<u64>();
    }
    pass.set_bind_group(0, &last.0, &[]);
    dispatches + for_bodies(Kernel::FinishBodies).map_or(0, |finish| finish.record(&mut pass))
}
