//! salva2d's divergence-free SPH, with rapier for the bodies. It has no sand.

use super::level::{Jet, lattice};
use super::{Engine, FRAMES_PER_SECOND, Fallible, Level, Peer};
use crate::timed;
use rayon::{ThreadPool, ThreadPoolBuilder};
use salva2d::integrations::rapier::{ColliderSampling, FluidsPipeline};
use salva2d::math::Vector;
use salva2d::object::interaction_groups::InteractionGroups;
use salva2d::object::{Boundary, Fluid};
use salva2d::rapier::prelude::{ColliderBuilder, PhysicsWorld, RigidBodyBuilder};
use salva2d::solver::DFSPHSolver;
use vorofluid::{Shape, Vec2};

pub const PEER: Peer = Peer {
    name: "salva",
    // Its samples take steps of 1/200 s.
    usual: |_| 3,
    // It takes each step whole, however fast the particles are.
    least: |level| (level.top_speed() / (TRAVEL * level.spacing * FRAMES_PER_SECOND as f32)) as u32,
    can_run: |level| level.sand.is_empty() && level.jellies.is_empty(),
    start: |level, steps, threads| Ok(Box::new(Salva::new(level, steps, threads)?)),
};

/// The spacings that water at the level's top speed may move in a step.
const TRAVEL: f32 = 0.5;
const SMOOTHING_FACTOR: f32 = 2.0;
const DENSITY: f32 = 1000.0;
const DENSITY_ERROR: f32 = 0.01;
const BOUNDARY_LAYERS: f32 = 2.0;

struct Salva {
    fluids: FluidsPipeline,
    rigid: PhysicsWorld,
    steps: u32,
    spacing: f32,
    jets: Vec<Jet>,
    drains: Vec<(Vec2, Vec2)>,
    pool: ThreadPool,
}

fn vectors(points: impl IntoIterator<Item = Vec2>) -> Vec<Vector<f32>> {
    points.into_iter().map(|point| Vector::new(point.x, point.y)).collect()
}

/// Its boundary particles: layers inside a filled shape, or below a polyline.
fn samples(shape: &Shape, spacing: f32) -> Vec<Vec2> {
    let ((low, high), corners) = (shape.bounds(), shape.outline());
    if shape.is_filled() {
        let is_within = |point: Vec2, depth: f32| {
            [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y]
                .iter()
                .all(|&way| shape.contains(point + way * depth))
        };
        let is_layer =
            |&point: &Vec2| shape.contains(point) && !is_within(point, BOUNDARY_LAYERS * spacing);
        return lattice(low, high, spacing).filter(is_layer).collect();
    }
    let mut points = Vec::new();
    for ends in corners.windows(2) {
        let (side, count) = (ends[1] - ends[0], (ends[0].distance(ends[1]) / spacing).ceil());
        for along in lattice(Vec2::ZERO, Vec2::new(count, BOUNDARY_LAYERS), 1.0) {
            points.push(
                ends[0] + side * along.x / count - side.perp().normalize() * along.y * spacing,
            );
        }
    }
    points
}

/// With where it goes. The scenes' filled shapes are upright boxes and circles.
fn collider(shape: &Shape) -> (Vec2, ColliderBuilder) {
    let ((low, high), corners) = (shape.bounds(), shape.outline());
    let (middle, half) = (low.midpoint(high), (high - low) / 2.0);
    match corners.len() {
        _ if !shape.is_filled() => (Vec2::ZERO, ColliderBuilder::polyline(corners, None)),
        4 => (middle, ColliderBuilder::cuboid(half.x, half.y)),
        _ => (middle, ColliderBuilder::ball(half.x)),
    }
}

impl Salva {
    fn new(level: &Level, steps: u32, threads: usize) -> Fallible<Self> {
        let (spacing, groups) = (level.spacing, InteractionGroups::default());
        let mut solver: DFSPHSolver = DFSPHSolver::new();
        solver.max_density_error = DENSITY_ERROR;
        let mut fluids = FluidsPipeline::new_with_solver_and_boundary_coef(
            solver,
            spacing / 2.0,
            SMOOTHING_FACTOR,
            1.0,
        );
        let (liquids, mut rigid) = (&mut fluids.liquid_world, PhysicsWorld::new());
        rigid.gravity = level.gravity;
        rigid.integration_parameters.dt = 1.0 / (FRAMES_PER_SECOND * steps) as f32;
        liquids.add_fluid(Fluid::new(vectors(level.water.clone()), spacing / 2.0, DENSITY, groups));

        let mut fixed: Vec<Vec2> =
            level.obstacles.iter().flat_map(|shape| samples(shape, spacing)).collect();
        if let Some((low, high)) = level.walls {
            let thickness = BOUNDARY_LAYERS * spacing;
            let is_wall = |point: &Vec2| point.clamp(low, high) != *point;
            fixed.extend(lattice(low - thickness, high + thickness, spacing).filter(is_wall));
        }
        liquids.add_boundary(Boundary::new(vectors(fixed), groups));
        let walls = level
            .wall_boxes(0.0)
            .map(|(middle, half)| (middle, ColliderBuilder::cuboid(half.x, half.y)));
        for (middle, builder) in walls.chain(level.obstacles.iter().map(collider)) {
            rigid.insert_collider(builder.translation(middle), None);
        }
        for (shape, density) in &level.bodies {
            let (middle, builder) = collider(shape);
            let (_, handle) = rigid
                .insert(RigidBodyBuilder::dynamic().translation(middle), builder.density(*density));
            let own = vectors(samples(shape, spacing).into_iter().map(|point| point - middle));
            let boundary = liquids.add_boundary(Boundary::new(Vec::new(), groups));
            fluids.coupling.register_coupling(
                boundary,
                handle,
                ColliderSampling::StaticSampling(own),
            );
        }
        let (jets, drains) = (level.jets.clone(), level.drains.iter().map(Shape::bounds).collect());
        let pool = ThreadPoolBuilder::new().num_threads(threads).build()?;
        Ok(Self { fluids, rigid, steps, spacing, jets, drains, pool })
    }

    fn step(&mut self) {
        let Self { fluids, rigid, jets, drains, pool, .. } = self;
        let dt = rigid.integration_parameters.dt;
        for water in fluids.liquid_world.fluids_mut().values_mut() {
            for jet in jets.iter_mut() {
                let rows = vectors(jet.pour(dt));
                water.add_particles(&rows, Some(&vectors(vec![jet.velocity; rows.len()])));
            }
            // Its own choice is 80% of a cell, which would be a fifth less water than the scene's.
            water.volumes.fill(self.spacing * self.spacing);
            for &(low, high) in drains.iter() {
                for at in 0..water.positions.len() {
                    let point = Vec2::new(water.positions[at].x, water.positions[at].y);
                    if point.clamp(low, high) == point {
                        water.delete_particle_at_next_timestep(at);
                    }
                }
            }
        }
        if !rigid.bodies.is_empty() {
            rigid.step();
        }
        let (gravity, colliders, bodies) = (rigid.gravity, &rigid.colliders, &mut rigid.bodies);
        pool.install(|| fluids.step(&gravity, dt, colliders, bodies));
    }
}

impl Engine for Salva {
    fn step_frame(&mut self) -> Fallible<f64> {
        Ok(timed(|| (0..self.steps).for_each(|_| self.step())).1)
    }

    fn positions(&mut self) -> Fallible<Vec<Vec2>> {
        let points = self.fluids.liquid_world.fluids().values().flat_map(|fluid| &fluid.positions);
        Ok(points.map(|point| Vec2::new(point.x, point.y)).collect())
    }
}
