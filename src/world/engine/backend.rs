//! Choosing where the solver runs.

use crate::Error;
use crate::solver::Solver;
use crate::solver::cpu::CpuSolver;
#[cfg(feature = "gpu")]
use crate::solver::gpu::{Gpu, GpuSolver};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Arc;

const MAX_THREADS: usize = 1024;
/// With no optimisation every temporary of the inlined passes has its own place on the stack,
/// which is more than the global pool's threads have.
const UNOPTIMISED_STACK: usize = 64 << 20;

/// Where the solver runs. The graph is always kept on the CPU.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Backend {
    choice: Choice,
    threads: Option<usize>,
}

#[derive(Clone, Debug, Default)]
enum Choice {
    #[default]
    Auto,
    Cpu,
    Gpu,
    #[cfg(feature = "gpu")]
    Device(Arc<Gpu>),
}

/// A solver with the threads or the device that it runs on.
pub(crate) struct StartedBackend {
    pub solver: Box<dyn Solver>,
    pub is_gpu: bool,
    pub adapter: String,
    /// `None` for rayon's global pool.
    pub pool: Option<Arc<ThreadPool>>,
    #[cfg(feature = "gpu")]
    pub is_callers_device: bool,
}

impl StartedBackend {
    fn new(solver: impl Solver + 'static, adapter: String) -> Self {
        Self {
            is_gpu: solver.gpu_stats().is_some(),
            solver: Box::new(solver),
            adapter,
            pool: None,
            #[cfg(feature = "gpu")]
            is_callers_device: false,
        }
    }
}

impl Backend {
    /// A hardware GPU if there is one, and otherwise the CPU. This is the default.
    pub fn auto() -> Self {
        Self::default()
    }

    /// SIMD and threads.
    pub fn cpu() -> Self {
        Self { choice: Choice::Cpu, threads: None }
    }

    /// Compute shaders on any adapter, a software one included.
    pub fn gpu() -> Self {
        Self { choice: Choice::Gpu, threads: None }
    }

    /// Compute shaders on your own device, so that you can draw from
    /// [`World::gpu_buffers`](crate::World::gpu_buffers). It needs wgpu's default limits.
    ///
    /// Worlds made from clones of one `Backend` share their compiled shaders.
    #[cfg(feature = "gpu")]
    pub fn device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            choice: Choice::Device(Arc::new(Gpu::new(device.clone(), queue.clone()))),
            threads: None,
        }
    }

    /// Gives the CPU solver its own pool of 1 to 1024 threads, instead of rayon's global one.
    /// The results are the same to the bit for any number.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    pub(crate) fn start(&self) -> Result<StartedBackend, Error> {
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return Err(Error::invalid(
                "threads",
                format!("must be from 1 to {MAX_THREADS}, not {threads}"),
            ));
        }
        match &self.choice {
            Choice::Cpu => self.start_cpu(),
            Choice::Auto => start_gpu(true).or_else(|_| self.start_cpu()),
            Choice::Gpu => start_gpu(false),
            #[cfg(feature = "gpu")]
            Choice::Device(gpu) => {
                Ok(StartedBackend { is_callers_device: true, ..start_on(gpu.clone())? })
            }
        }
    }

    fn start_cpu(&self) -> Result<StartedBackend, Error> {
        let threads = self.threads.or(cfg!(unoptimised).then(rayon::current_num_threads));
        let pool = threads.map(|threads| {
            let pool = ThreadPoolBuilder::new().num_threads(threads);
            if cfg!(unoptimised) { pool.stack_size(UNOPTIMISED_STACK) } else { pool }.build()
        });
        let pool = pool
            .transpose()
            .map_err(|error| Error::Backend(format!("cannot start threads: {error}")))?;
        let solver = CpuSolver::new();
        let adapter = format!(
            "{} × {}",
            solver.name(),
            self.threads.unwrap_or_else(rayon::current_num_threads)
        );
        Ok(StartedBackend { pool: pool.map(Arc::new), ..StartedBackend::new(solver, adapter) })
    }
}

#[cfg(feature = "gpu")]
fn start_gpu(hardware_only: bool) -> Result<StartedBackend, Error> {
    start_on(Gpu::open(hardware_only)?)
}

#[cfg(feature = "gpu")]
fn start_on(gpu: Arc<Gpu>) -> Result<StartedBackend, Error> {
    let adapter = gpu.describe();
    Ok(StartedBackend::new(GpuSolver::new(gpu)?, adapter))
}

#[cfg(not(feature = "gpu"))]
fn start_gpu(_: bool) -> Result<StartedBackend, Error> {
    Err(Error::Backend(
        "this build has no GPU back end: enable vorofluid's `gpu` feature".to_owned(),
    ))
}
