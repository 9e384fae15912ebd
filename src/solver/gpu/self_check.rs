//! A short trial against the CPU back end. A driver that miscompiles the shaders gives no error
//! of its own, only wrong motion.

use super::GpuSolver;
use crate::Error;
use crate::delaunay::mesh::Mesh;
use crate::delaunay::topology::GHOST;
use crate::solver::boundary::{Body, Boundary};
use crate::solver::model::OVERDUE;
use crate::solver::params::{Coefficients, Params};
use crate::solver::particles::{Motion, Particles, TILE};
use crate::solver::rings::{RingChanges, SECTOR};
use crate::solver::{Batch, Outcome, Solver, Submission};
use glam::{Vec2, vec2};
use std::sync::atomic::Ordering;
use std::task::{Context, Poll};

const SIDE: u32 = 24;
/// The mean error over the mean change of velocity. Rounding makes a hundredth of this or less,
/// and the rest is room for a cell or two that it takes to the other side of a threshold.
const TOLERANCE: f32 = 0.01;
const CLASSIFIER_TOLERANCE: f32 = 2.0 * OVERDUE;
const TILES: usize = ((SIDE * SIDE) as usize).div_ceil(TILE);
const ALL_AWAKE: [bool; TILES] = [true; TILES];

/// Squeezed and stirred water in the corner of a tank, with short rings and long ones.
pub(super) struct Trial {
    pub particles: Particles,
    pub rings: [RingChanges; 1],
}

impl Trial {
    pub fn new() -> Self {
        const { assert!((SIDE * SIDE) as usize <= SECTOR) };
        let scatter = |seed: u32| {
            let bits = seed.wrapping_mul(seed).wrapping_mul(0x9e37_79b9);
            vec2((bits >> 22) as f32, (bits >> 12 & 1023) as f32) / 1024.0 - 0.5
        };
        let mut particles = Particles::default();
        for at in 0..SIDE * SIDE {
            let site = 0.97 * vec2((at % SIDE) as f32, (at / SIDE) as f32) + 0.5;
            let position = site + 0.4 * scatter(2 * at);
            let slot =
                particles.push(Motion { position, velocity: 0.1 * scatter(2 * at + 1) }, 0, 1.0);
            particles.cells[slot as usize].compression = 0.02;
        }
        let points = particles.occupied().map(|slot| particles.position(slot).as_dvec2());
        let (mesh, mut rings, mut ring) =
            (Mesh::of(points.collect()), RingChanges::new(), Vec::new());
        for slot in particles.occupied() {
            mesh.ring(slot, &mut ring);
            rings.push(slot, ring.iter().map(|&link| if link == GHOST { slot } else { link }));
        }
        Self { particles, rings: [rings] }
    }

    /// Runs two cycles on `solver`, which uses each of plain liquid's pipelines.
    pub fn run(
        &self,
        solver: &mut dyn Solver,
        is_awake: &[bool],
    ) -> Result<(Particles, Outcome), Error> {
        self.run_from(solver, is_awake, self.particles.clone(), false)
    }

    /// Likewise, where the host takes the particles to be `known`.
    pub fn run_from(
        &self,
        solver: &mut dyn Solver,
        is_awake: &[bool],
        known: Particles,
        may_lag: bool,
    ) -> Result<(Particles, Outcome), Error> {
        self.submit(solver, is_awake, may_lag)?;
        receive(solver, is_awake, known, may_lag)
    }

    fn submit(
        &self,
        solver: &mut dyn Solver,
        is_awake: &[bool],
        may_lag: bool,
    ) -> Result<(), Error> {
        solver.load(&self.particles)?;
        solver.relink(&self.rings)?;
        let submission = Submission { tolerance: CLASSIFIER_TOLERANCE, continues_plan: false };
        with_batch(is_awake, may_lag, |batch| solver.submit(&batch, submission))
    }

    /// How far the velocities that were `found` are from those `expected`, over the change in those.
    pub fn error(&self, found: &Particles, expected: &Particles) -> f32 {
        let distance = |other: &Particles| -> f32 {
            let pairs = other.motions.iter().zip(&expected.motions);
            pairs.map(|(a, b)| a.velocity.distance(b.velocity)).sum()
        };
        distance(found) / distance(&self.particles)
    }
}

fn receive(
    solver: &mut dyn Solver,
    is_awake: &[bool],
    mut known: Particles,
    may_lag: bool,
) -> Result<(Particles, Outcome), Error> {
    let mut outcome = Outcome::default();
    outcome.start(is_awake.len());
    with_batch(is_awake, may_lag, |batch| solver.advance(&mut known, batch, &mut outcome))?;
    solver.classify(&known, CLASSIFIER_TOLERANCE, &mut outcome.flags);
    Ok((known, outcome))
}

fn with_batch<T>(is_awake: &[bool], may_lag: bool, work: impl FnOnce(Batch) -> T) -> T {
    let params = Params {
        walls_high: Vec2::splat(2.0 * SIDE as f32),
        gravity: vec2(0.0, -0.002),
        dt: 0.5,
        stiffness: 1.0,
        cycle_time: 1.5,
        lead: 0.5,
        drag: 0.05,
        least_mass: 1.0,
        cut_mass: 1.0,
        core: 0.05,
        release: 10.0,
        smoothing: 0.02,
        relaxation: 0.05,
        compression: 0.02,
        shift_share: 0.5,
        walls_grip: 1.0,
        ..Params::default()
    };
    let batch = Batch {
        cycles: 2,
        substeps: 3,
        solids: &[],
        params,
        materials: &[Coefficients { drag: params.drag, ..Coefficients::default() }],
        boundary: &Boundary::default(),
        fields: &[],
        bodies: &mut [Body::ground()],
        read_all: !may_lag,
        may_lag,
        is_awake,
    };
    work(batch)
}

impl GpuSolver {
    /// Tries the device against `cpu`. In a browser the verdict comes with this solver's first batch.
    pub fn check_against(&mut self, cpu: &mut dyn Solver) -> Result<(), Error> {
        let on_trial = Box::new(Self::new(self.gpu.clone(), false)?);
        self.check = Some(Check::start(on_trial, cpu)?);
        if self.gpu.is_in_browser { Ok(()) } else { self.end_check() }
    }

    pub(super) fn end_check(&mut self) -> Result<(), Error> {
        if let Some(check) = &mut self.check {
            check.verdict(&self.gpu.describe())?;
            self.gpu.is_checked.store(true, Ordering::Relaxed);
            self.check = None;
        }
        Ok(())
    }
}

/// The trial under way on a GPU. It is in two parts, as a browser cannot wait for the result.
pub(super) struct Check {
    gpu: Box<dyn Solver>,
    trial: Trial,
    expected: Particles,
    is_ready: bool,
    /// Kept, so that a device that has failed goes on failing.
    error: Option<f32>,
}

impl Check {
    pub fn start(mut gpu: Box<dyn Solver>, cpu: &mut dyn Solver) -> Result<Self, Error> {
        let trial = Trial::new();
        trial.submit(&mut *gpu, &ALL_AWAKE, false)?;
        let (expected, _) = trial.run(cpu, &ALL_AWAKE)?;
        Ok(Self { gpu, trial, expected, is_ready: false, error: None })
    }

    /// Ready once [`verdict`](Self::verdict) would not block.
    pub fn poll(&mut self, context: &mut Context) -> Poll<()> {
        self.gpu.poll(context).map(|()| self.is_ready = true)
    }

    /// Whether a poll has found it ready.
    pub fn is_ready(&self) -> bool {
        self.is_ready
    }

    /// Fails unless the GPU has moved the trial's particles as the CPU did.
    pub fn verdict(&mut self, adapter: &str) -> Result<(), Error> {
        let error = match self.error {
            Some(error) => error,
            None => {
                let known = self.trial.particles.clone();
                let (found, _) = receive(&mut *self.gpu, &ALL_AWAKE, known, false)?;
                *self.error.insert(self.trial.error(&found, &self.expected))
            }
        };
        if error < TOLERANCE {
            return Ok(());
        }
        Err(Error::Backend(format!(
            "the GPU ({adapter}) gives wrong results: a trial step is {:.0}% off the CPU's; \
             update its driver, or use the CPU back end",
            100.0 * error
        )))
    }
}
