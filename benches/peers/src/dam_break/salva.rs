//! salva2d's divergence-free SPH.

use super::{DENSITY, Engine, FRAMES_PER_SECOND, GRAVITY, SPACING, TANK, THREADS, WATER, lattice};
use salva2d::LiquidWorld;
use salva2d::math::Vector;
use salva2d::object::interaction_groups::InteractionGroups;
use salva2d::object::{Boundary, Fluid};
use salva2d::solver::DFSPHSolver;
use std::error::Error;
use vorofluid::Vec2;

const SMOOTHING_FACTOR: f32 = 2.0;
const DENSITY_ERROR: f32 = 0.01;
/// salva takes each step whole, however fast the particles are.
const STEPS_PER_FRAME: u32 = 16;
const BOUNDARY_LAYERS: f32 = 2.0;

/// How much water a particle stands for.
#[derive(Clone, Copy, PartialEq)]
pub enum Volume {
    /// salva's own choice, 80% of the cell, which makes a fifth less water than the scene's.
    Default,
    WholeCell,
}

pub struct Salva(LiquidWorld, Volume);

fn vectors(points: impl Iterator<Item = Vec2>) -> Vec<Vector<f32>> {
    points.map(|point| Vector::new(point.x, point.y)).collect()
}

impl Salva {
    pub fn new(volume: Volume) -> Self {
        let (radius, groups) = (SPACING / 2.0, InteractionGroups::default());
        let mut solver: DFSPHSolver = DFSPHSolver::new();
        solver.max_density_error = DENSITY_ERROR;
        let mut world = LiquidWorld::new(solver, radius, SMOOTHING_FACTOR, 1.0);

        let mut water = Fluid::new(vectors(lattice(Vec2::ZERO, WATER)), radius, DENSITY, groups);
        if volume == Volume::WholeCell {
            water.volumes.fill(SPACING * SPACING);
        }
        world.add_fluid(water);

        let thickness = Vec2::splat(BOUNDARY_LAYERS * SPACING);
        let is_wall = |point: &Vec2| point.clamp(Vec2::ZERO, TANK) != *point;
        let walls = lattice(-thickness, TANK + thickness).filter(is_wall);
        world.add_boundary(Boundary::new(vectors(walls), groups));
        Self(world, volume)
    }
}

impl Engine for Salva {
    fn name(&self) -> &'static str {
        match self.1 {
            Volume::Default => "salva2d",
            Volume::WholeCell => "salva2d, whole cells",
        }
    }

    fn settings(&self) -> String {
        format!(
            "DFSPH, {THREADS} threads; smoothing factor {SMOOTHING_FACTOR}; density error \
             {DENSITY_ERROR}; {STEPS_PER_FRAME} steps a frame; {BOUNDARY_LAYERS} boundary layers; \
             a particle's volume is {}spacing²",
            if self.1 == Volume::Default { "0.8 " } else { "" }
        )
    }

    fn step_frame(&mut self) -> Result<(), Box<dyn Error>> {
        let step = 1.0 / (FRAMES_PER_SECOND * STEPS_PER_FRAME) as f32;
        for _ in 0..STEPS_PER_FRAME {
            self.0.step(step, &Vector::new(0.0, -GRAVITY));
        }
        Ok(())
    }

    fn positions(&self) -> Vec<Vec2> {
        let points = self.0.fluids().values().flat_map(|fluid| &fluid.positions);
        points.map(|point| Vec2::new(point.x, point.y)).collect()
    }
}
