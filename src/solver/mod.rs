//! Stepping particles over fixed neighbour rings.
//!
//! Lengths are in spacings, so a particle's rest area is 1; times are in seconds and masses in
//! particles of water. The solver runs at two rates. Its passes have the same names in `cpu/` and
//! `shaders/`. Once in a *cycle* of a few substeps:
//!
//! 1. **cells**: each particle's clipped Voronoi cell, whose faces are then frozen, its contacts,
//!    and the forces that change slowly.
//!
//! Then in every substep:
//!
//! 2. **pressures**: the compression and stress follow the velocities across the faces;
//! 3. **bodies**: the rigid bodies take the particles' reactions and move;
//! 4. **forces**: the kick, collisions and the drift. A cycle's first also damps noise, and
//!    shifts the particles toward an even packing;
//! 5. **bonds**: solids drift in several shorter steps.
//!
//! After a batch of cycles, the **classifier** flags the points at which the graph has gone wrong.

pub(crate) mod boundary;
pub(crate) mod constraints;
pub(crate) mod cpu;
pub(crate) mod fields;
pub(crate) mod flags;
#[cfg(feature = "gpu")]
pub(crate) mod gpu;
pub(crate) mod model;
pub(crate) mod params;
pub(crate) mod particles;
pub(crate) mod rings;

use crate::Error;
use boundary::{Body, Boundary};
use fields::FieldNode;
use flags::TileFlags;
use params::{Coefficients, Params};
use particles::Particles;
use rings::RingChanges;
use std::task::{Context, Poll};

/// Several cycles with one set of rings and parameters.
pub(crate) struct Batch<'a> {
    pub cycles: u32,
    /// In each cycle.
    pub substeps: u32,
    /// The slots of the awake particles of solids, in order.
    pub solids: &'a [u32],
    pub params: Params,
    pub materials: &'a [Coefficients],
    pub boundary: &'a Boundary,
    /// Those that may reach the awake particles.
    pub fields: &'a [FieldNode],
    /// Advanced in place.
    pub bodies: &'a mut [Body],
    /// Whether the host needs all of `Particles` afterwards, not just the motions.
    pub read_all: bool,
    /// Whether the solver may return before the batch is over, with where it is heading.
    pub may_lag: bool,
    /// For each tile of slots. The others are left exactly as they are.
    pub is_awake: &'a [bool],
}

impl Batch<'_> {
    /// In seconds.
    pub fn span(&self) -> f32 {
        self.cycles as f32 * self.params.cycle_time
    }
}

/// What a solver has to say after a batch.
#[derive(Debug, Default)]
pub(crate) struct Outcome {
    /// The reciprocal of the time for which the rings may go without an update.
    pub drift_rate: f32,
    /// What the classifier found in each tile.
    pub flags: Vec<TileFlags>,
    /// Whether the batch is still running, and the motions say only where it is taking the particles.
    pub is_lagging: bool,
    /// For each tile, whether its motions are new. A solver only ever sets these.
    pub is_fresh: Vec<bool>,
}

impl Outcome {
    /// Makes ready for a batch in a world of so many `tiles`.
    pub fn start(&mut self, tiles: usize) {
        self.flags.resize(tiles, TileFlags::default());
        self.is_fresh.clear();
        self.is_fresh.resize(tiles, false);
        self.is_lagging = false;
    }
}

/// What a GPU must know of a batch before it starts.
#[derive(Clone, Copy)]
pub(crate) struct Submission {
    /// As for [`Solver::classify`].
    #[cfg_attr(not(feature = "gpu"), expect(dead_code))]
    pub tolerance: f32,
    /// Whether the bodies and constraints go on from where the last batch left them.
    pub continues_plan: bool,
}

/// The traffic between a world and its GPU, in total since the back end started.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GpuStats {
    /// Compute dispatches.
    pub dispatches: u64,
    /// Times the CPU blocked for results.
    pub waits: u64,
    /// Times the GPU had nothing to do until the CPU had taken its results.
    pub stalls: u64,
    /// Bytes sent to the GPU.
    pub bytes_uploaded: u64,
    /// Bytes read back.
    pub bytes_downloaded: u64,
    /// GPU seconds in the cell passes, in the first body pass of each cycle, and in the rest of its
    /// substeps, if the back end is [timed](crate::Backend::timed) and the device has timestamps.
    /// Each submission's first cycle stands for all.
    pub pass_seconds: Option<[f64; 3]>,
}

/// A place where the passes run. The host's [`Particles`] are the reference copy.
pub(crate) trait Solver: Send + Sync {
    /// Starts over with `particles`, all with empty rings.
    fn load(&mut self, particles: &Particles) -> Result<(), Error>;

    /// Takes up the host's edits to `slots`, which may be new.
    fn edit(&mut self, particles: &Particles, slots: &[u32]) -> Result<(), Error>;

    /// Takes up the new rings of each sector in turn.
    fn relink(&mut self, changes: &[RingChanges]) -> Result<(), Error>;

    /// Starts a batch, if this solver can run one by itself.
    fn submit(&mut self, _: &Batch, _: Submission) -> Result<(), Error> {
        Ok(())
    }

    /// Ready once [`advance`](Self::advance) would not wait for a device.
    fn poll(&mut self, _: &mut Context) -> Poll<()> {
        Poll::Ready(())
    }

    /// Runs the `batch` that was submitted, and brings `particles` and `outcome` up to date.
    fn advance(
        &mut self,
        particles: &mut Particles,
        batch: Batch,
        outcome: &mut Outcome,
    ) -> Result<(), Error>;

    /// Sets the `flags` of the last batch's tiles from where it left them, unless `advance` has.
    /// `tolerance` is the most that a face's length may be negative, in halves of its pair's distance.
    fn classify(&self, _: &Particles, _tolerance: f32, _flags: &mut [TileFlags]) {}

    fn gpu_stats(&self) -> Option<GpuStats> {
        None
    }

    #[cfg(feature = "gpu")]
    fn as_gpu(&self) -> Option<&gpu::GpuSolver> {
        None
    }
}
