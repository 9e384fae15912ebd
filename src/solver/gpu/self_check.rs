//! A short trial against the CPU back end. A driver that miscompiles the shaders gives no error
//! of its own, only wrong motion.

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

const SIDE: u32 = 24;
/// The mean error over the mean change of velocity. Rounding makes a hundredth of this or less,
/// and the rest is room for a cell or two that it takes to the other side of a threshold.
const TOLERANCE: f32 = 0.01;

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
        mut known: Particles,
        may_lag: bool,
    ) -> Result<(Particles, Outcome), Error> {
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
        let (mut outcome, tolerance) = (Outcome::default(), 2.0 * OVERDUE);
        outcome.start(is_awake.len());
        solver.load(&self.particles)?;
        solver.relink(&self.rings)?;
        solver.submit(&batch, Submission { tolerance, continues_plan: false })?;
        solver.advance(&mut known, batch, &mut outcome)?;
        solver.classify(&known, tolerance, &mut outcome.flags);
        Ok((known, outcome))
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

/// Fails unless `gpu` moves the trial's particles as `cpu` does.
pub(crate) fn compare(
    gpu: &mut dyn Solver,
    cpu: &mut dyn Solver,
    adapter: &str,
) -> Result<(), Error> {
    let trial = Trial::new();
    let is_awake = vec![true; trial.particles.used.div_ceil(TILE)];
    let error = trial.error(&trial.run(gpu, &is_awake)?.0, &trial.run(cpu, &is_awake)?.0);
    if error < TOLERANCE {
        return Ok(());
    }
    Err(Error::Backend(format!(
        "the GPU ({adapter}) gives wrong results: a trial step is {:.0}% off the CPU's; \
         update its driver, or use the CPU back end",
        100.0 * error
    )))
}
