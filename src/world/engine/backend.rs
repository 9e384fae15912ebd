//! Choosing where the solver runs.

use super::state::Engine;
use crate::Error;
use crate::solver::Solver;
use crate::solver::cpu::CpuSolver;
#[cfg(feature = "gpu")]
use crate::solver::gpu::{Gpu, GpuSolver};
use rayon::{ThreadPool, ThreadPoolBuilder};
use std::sync::Arc;
#[cfg(feature = "gpu")]
use std::sync::atomic::Ordering;

const MAX_THREADS: usize = 1024;
const CAN_START_THREADS: bool = cfg!(not(all(target_family = "wasm", target_os = "unknown")));
/// With no optimisation every temporary of the inlined passes has its own place on the stack,
/// which is more than the global pool's threads have.
const UNOPTIMISED_STACK: usize = 64 << 20;
/// With fewer particles, the CPU finishes a frame in the 2 ms or so that a GPU spends on dispatches
/// and on one readback.
const LEAST_FOR_GPU: usize = 8192;

/// Where the solver runs. The graph is always kept on the CPU.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Backend {
    choice: Choice,
    threads: Option<usize>,
    is_deterministic: bool,
    #[cfg_attr(not(feature = "gpu"), expect(dead_code))]
    is_timed: bool,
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
    /// The caller's choice, if that leaves it to the world's size and a GPU may yet be found.
    auto: Option<Backend>,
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
            auto: None,
        }
    }
}

impl Backend {
    /// A hardware GPU for each step that starts with 8,192 particles or more, if there is one that
    /// works, and otherwise the CPU. This is the default.
    pub fn auto() -> Self {
        Self::default()
    }

    /// SIMD and threads.
    pub fn cpu() -> Self {
        Self { choice: Choice::Cpu, ..Self::default() }
    }

    /// Compute shaders on any adapter, a software one included.
    ///
    /// A device's first world tries a few substeps on it. If they differ from the CPU's, its
    /// driver is at fault, and that is an error.
    pub fn gpu() -> Self {
        Self { choice: Choice::Gpu, ..Self::default() }
    }

    /// Compute shaders on your own device, so that you can draw from
    /// [`World::gpu_buffers`](crate::World::gpu_buffers). It needs wgpu's default limits.
    ///
    /// Worlds made from clones of one `Backend` share their compiled shaders.
    #[cfg(feature = "gpu")]
    pub fn device(device: &wgpu::Device, queue: &wgpu::Queue) -> Self {
        Self {
            choice: Choice::Device(Arc::new(Gpu::new(device.clone(), queue.clone()))),
            ..Self::default()
        }
    }

    /// Gives the CPU solver its own pool of 1 to 1024 threads, instead of rayon's global one.
    /// The results are the same to the bit for any number. In WebAssembly it must be 1.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Whether the CPU gives the same bits on every platform and instruction set, as lockstep and
    /// rollback games need. That is slower. Compare machines with
    /// [`World::state_hash`](crate::World::state_hash).
    ///
    /// [`auto`](Self::auto) then stays on the CPU. Making a world fails on a GPU, and in a build
    /// without the `deterministic` feature.
    pub fn deterministic(self, is_deterministic: bool) -> Self {
        Self { is_deterministic, ..self }
    }

    /// Whether a GPU measures its passes, for
    /// [`GpuStats::pass_seconds`](crate::GpuStats::pass_seconds). It does not by default: each timed
    /// world takes a query set, and Metal loses the device at the 33rd.
    pub fn timed(self, is_timed: bool) -> Self {
        Self { is_timed, ..self }
    }

    pub(crate) fn start(&self) -> Result<StartedBackend, Error> {
        if let Some(threads) = self.threads.filter(|threads| !(1..=MAX_THREADS).contains(threads)) {
            return Err(Error::invalid(
                "threads",
                format!("must be from 1 to {MAX_THREADS}, not {threads}"),
            ));
        }
        if self.is_deterministic && cfg!(not(feature = "deterministic")) {
            return Err(Error::Backend(
                "this build cannot give the same bits everywhere: enable vorofluid's \
                 `deterministic` feature"
                    .to_owned(),
            ));
        }
        match &self.choice {
            Choice::Cpu => self.start_cpu(),
            Choice::Auto if self.is_deterministic => self.start_cpu(),
            _ if self.is_deterministic => Err(Error::invalid(
                "deterministic",
                "needs the CPU back end, as GPUs differ in their rounding",
            )),
            Choice::Auto => Ok(StartedBackend { auto: Some(self.clone()), ..self.start_cpu()? }),
            Choice::Gpu => self.start_gpu(false),
            #[cfg(feature = "gpu")]
            Choice::Device(gpu) => {
                Ok(StartedBackend { is_callers_device: true, ..self.start_on(gpu.clone())? })
            }
        }
    }

    fn start_cpu(&self) -> Result<StartedBackend, Error> {
        let pool = self.start_pool()?;
        crate::instruction_set::check()?;
        let solver = if self.is_deterministic { CpuSolver::portable() } else { CpuSolver::new() };
        let note = if self.is_deterministic { ", deterministic" } else { "" };
        let adapter = format!(
            "{} × {}{note}",
            solver.name(),
            self.threads.unwrap_or_else(rayon::current_num_threads)
        );
        Ok(StartedBackend { pool: pool.map(Arc::new), ..StartedBackend::new(solver, adapter) })
    }

    /// `None` where rayon's global pool serves.
    fn start_pool(&self) -> Result<Option<ThreadPool>, Error> {
        if !CAN_START_THREADS {
            return match self.threads {
                None | Some(1) => Ok(None),
                Some(threads) => Err(Error::invalid(
                    "threads",
                    format!("must be 1 in WebAssembly, which cannot start any, not {threads}"),
                )),
            };
        }
        let threads = self.threads.or(cfg!(unoptimised).then(rayon::current_num_threads));
        let pool = threads.map(|threads| {
            let pool = ThreadPoolBuilder::new().num_threads(threads);
            if cfg!(unoptimised) { pool.stack_size(UNOPTIMISED_STACK) } else { pool }.build()
        });
        pool.transpose().map_err(|error| Error::Backend(format!("cannot start threads: {error}")))
    }

    #[cfg(feature = "gpu")]
    fn start_gpu(&self, hardware_only: bool) -> Result<StartedBackend, Error> {
        self.start_on(Gpu::open(hardware_only)?)
    }

    #[cfg(feature = "gpu")]
    fn start_on(&self, gpu: Arc<Gpu>) -> Result<StartedBackend, Error> {
        let adapter = gpu.describe();
        let mut solver = GpuSolver::new(gpu.clone(), self.is_timed)?;
        // No lock is held, as this thread may take up other tasks while the CPU solver runs.
        if !gpu.is_checked.load(Ordering::Relaxed) {
            let StartedBackend { solver: mut cpu, pool, .. } = Self::cpu().start_cpu()?;
            let mut check = || solver.check_against(&mut *cpu);
            match pool {
                Some(pool) => pool.install(check)?,
                None => check()?,
            }
        }
        Ok(StartedBackend::new(solver, adapter))
    }

    #[cfg(not(feature = "gpu"))]
    fn start_gpu(&self, _: bool) -> Result<StartedBackend, Error> {
        Err(Error::Backend(
            "this build has no GPU back end: enable vorofluid's `gpu` feature".to_owned(),
        ))
    }
}

impl Engine {
    /// Under [`Backend::auto`], moves to the back end that suits the world's size. That depends on
    /// the present size alone, so a world that resumes from a snapshot makes the same choice.
    pub fn fit_backend(&mut self) {
        self.fit_backend_with(|auto| auto.start_gpu(true));
    }

    fn fit_backend_with(
        &mut self,
        start_gpu: impl FnOnce(&Backend) -> Result<StartedBackend, Error>,
    ) {
        let wants_gpu = self.len >= LEAST_FOR_GPU;
        let is_misfit = wants_gpu != self.backend.is_gpu;
        let Some(auto) = self.backend.auto.take_if(|_| is_misfit) else { return };
        // After a failure the world stays where it is, and does not try again.
        if let Ok(started) = if wants_gpu { start_gpu(&auto) } else { auto.start_cpu() } {
            self.backend = StartedBackend { auto: Some(auto), ..started };
            self.reload();
        }
    }
}

#[cfg(all(test, feature = "gpu"))]
mod tests {
    use super::*;
    use crate::solver::particles::Particles;

    fn empty_engine() -> Engine {
        Engine::new(Particles::default(), None, Default::default(), &Backend::auto()).unwrap()
    }

    #[test]
    fn auto_follows_the_size_of_the_world() {
        let mut engine = empty_engine();
        for (len, is_gpu) in [(LEAST_FOR_GPU - 1, false), (LEAST_FOR_GPU, true), (100, false)] {
            (engine.len, engine.is_loaded) = (len, true);
            let was_gpu = engine.backend.is_gpu;
            engine.fit_backend_with(|auto| auto.start_gpu(false));
            assert_eq!((engine.backend.is_gpu, engine.is_loaded), (is_gpu, is_gpu == was_gpu));
        }
    }

    #[cfg(feature = "deterministic")]
    #[test]
    fn auto_stays_on_the_cpu_when_it_is_deterministic() {
        let backend = Backend::auto().deterministic(true);
        let mut engine =
            Engine::new(Particles::default(), None, Default::default(), &backend).unwrap();
        engine.len = LEAST_FOR_GPU;
        engine.fit_backend_with(|auto| auto.start_gpu(false));
        assert!(!engine.backend.is_gpu);
    }

    #[test]
    fn auto_stays_on_the_cpu_once_a_gpu_has_failed_to_start() {
        let mut engine = empty_engine();
        engine.len = LEAST_FOR_GPU;
        engine.fit_backend_with(|_| Err(Error::Backend("wrong results".to_owned())));
        engine.fit_backend_with(|auto| auto.start_gpu(false));
        assert!(!engine.backend.is_gpu);
    }
}
