//! Timing worlds in turn, so that other load on the machine falls on all alike.

use std::time::Instant;
use vorofluid::{Backend, MaterialId, Shape, Stats, World, WorldDef};

pub const FRAME: f64 = 1.0 / 60.0;

/// The tank of `dam-break-20k` with its 2 m² of water `width` metres wide.
pub fn tank(def: WorldDef, width: f32, backend: Backend) -> World {
    let mut world = World::new(def.walls([0.0, 0.0], [5.36, 6.0]), backend).unwrap();
    world.fill(&Shape::rect([0.0, 0.0], [width, 2.0 / width]), MaterialId::WATER).unwrap();
    world
}

/// The spacing at which the tank's water is about `particles`.
pub fn spacing_for(particles: usize) -> f32 {
    (2.0 / particles as f32).sqrt()
}

pub fn dam_break(particles: usize, backend: Backend) -> World {
    tank(WorldDef::new(spacing_for(particles)), 2.0, backend)
}

/// A world, and what its timed steps have cost.
pub struct Runner {
    pub world: World,
    pub seconds: f64,
    simulated: f64,
    before: Stats,
}

impl Runner {
    pub fn new(world: World) -> Self {
        Self { before: world.stats(), world, seconds: 0.0, simulated: 0.0 }
    }

    /// Returns the seconds that the step took.
    pub fn step(&mut self, dt: f64) -> f64 {
        let start = Instant::now();
        self.world.step(dt).unwrap();
        let seconds = start.elapsed().as_secs_f64();
        self.seconds += seconds;
        self.simulated += dt;
        seconds
    }

    /// For each particle and substep.
    pub fn nanoseconds(&self) -> f64 {
        let work = self.world.stats().particle_substeps - self.before.particle_substeps;
        1e9 * self.seconds / work as f64
    }

    pub fn print(&self, name: &str) {
        let (now, before) = (self.world.stats(), self.before);
        let substeps = (now.substeps - before.substeps) as f64;
        println!(
            "  {name}: {} particles on {}: {:.3} s per simulated second, {:.0} substeps a second, \
             {:.1} to a graph update, {:.2} ns per particle and substep, solver {:.1}%, graph {:.1}%, \
             islands {:.2}%",
            self.world.len(),
            self.world.adapter(),
            self.seconds / self.simulated,
            substeps / self.simulated,
            substeps / (now.graph_updates - before.graph_updates) as f64,
            self.nanoseconds(),
            100.0 * (now.solver_seconds - before.solver_seconds) / self.seconds,
            100.0 * (now.graph_seconds - before.graph_seconds) / self.seconds,
            100.0 * (now.island_seconds - before.island_seconds) / self.seconds,
        );
    }
}

/// Steps the worlds for `frames` frames, in six turns or more.
pub fn race<const N: usize>(worlds: [World; N], frames: usize) -> [Runner; N] {
    let turn = (frames / 6).min(6);
    let mut runners = worlds.map(Runner::new);
    for _ in 0..frames / turn {
        for runner in &mut runners {
            (0..turn).for_each(|_| _ = runner.step(FRAME));
        }
    }
    runners
}
