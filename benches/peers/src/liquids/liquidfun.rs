//! LiquidFun, through its C++ bindings. It has one density for all particles, and one thread.

use super::level::Jet;
use super::{Engine, FRAMES_PER_SECOND, Fallible, Level, Peer};
use crate::timed;
use autocxx::prelude::WithinBox;
use autocxx::{c_int, c_uint};
use libliquidfun_sys::box2d::ffi::{
    CreateParticleGroupDef, SetCircleRadius, b2BodyDef, b2BodyType, b2CircleShape, b2EdgeShape,
    b2ParticleDef, b2ParticleSystem, b2ParticleSystemDef, b2PolygonShape, b2Shape, b2Vec2, b2World,
};
use std::pin::Pin;
use vorofluid::{Shape, Vec2};

pub const PEER: Peer = Peer {
    name: "LiquidFun",
    usual: recommended_iterations,
    least: recommended_iterations,
    can_run: |_| true,
    start: |level, iterations, _| Ok(Box::new(LiquidFun::new(level, iterations))),
};

/// Box2D's usual velocity and position iterations.
const BODY_ITERATIONS: [i32; 2] = [8, 3];
/// At rest, particles are this many diameters from each other and from a wall.
const STRIDE: f32 = 0.75;
const DENSITY: f32 = 1000.0;
/// Its flags for particles.
const WATER: u32 = 0;
const ELASTIC: u32 = 1 << 4;
const POWDER: u32 = 1 << 6;
const FRAME: f32 = 1.0 / FRAMES_PER_SECOND as f32;

struct LiquidFun {
    world: Pin<Box<b2World>>,
    /// Owned by the world.
    particles: *mut b2ParticleSystem,
    iterations: u32,
    jets: Vec<Jet>,
    drains: Vec<(Vec2, Vec2)>,
}

fn vector(Vec2 { x, y }: Vec2) -> b2Vec2 {
    b2Vec2 { x, y }
}

fn radius(level: &Level) -> f32 {
    level.spacing / STRIDE / 2.0
}

fn recommended_iterations(level: &Level) -> u32 {
    let probe = LiquidFun::new(level, 1);
    i32::from(probe.world.CalculateReasonableParticleIterations(FRAME)) as u32
}

fn box_shape(half: Vec2) -> Pin<Box<b2PolygonShape>> {
    let mut shape = b2PolygonShape::new().within_box();
    shape.as_mut().SetAsBox(half.x, half.y);
    shape
}

impl LiquidFun {
    fn new(level: &Level, iterations: u32) -> Self {
        let mut world = b2World::new(&vector(level.gravity)).within_box();
        let mut def = b2ParticleSystemDef::new().within_box();
        (def.radius, def.density) = (radius(level), DENSITY);
        // SAFETY: the definition outlives the call, which copies it.
        let particles = unsafe { world.as_mut().CreateParticleSystem(&*def) };
        let (jets, drains) = (level.jets.clone(), level.drains.iter().map(Shape::bounds).collect());
        let mut engine = Self { world, particles, iterations, jets, drains };

        // Half a spacing further out, so that the outer particles start a whole stride from them.
        for (middle, half) in level.wall_boxes(level.spacing / 2.0) {
            engine.add_body(middle, (*box_shape(half)).as_ref(), 0.0);
        }
        level.obstacles.iter().for_each(|shape| engine.add_shape(shape, 0.0));
        level.bodies.iter().for_each(|(shape, density)| engine.add_shape(shape, *density));
        engine.add_particles(&level.water, Vec2::ZERO, WATER);
        engine.add_particles(&level.sand, Vec2::ZERO, POWDER);
        for &(low, high) in &level.jellies {
            let (shape, middle) = (box_shape((high - low) / 2.0), vector(low.midpoint(high)));
            let (still, shape) = (vector(Vec2::ZERO), (*shape).as_ref());
            let def = CreateParticleGroupDef(
                c_uint(ELASTIC),
                c_uint(0),
                middle,
                0.0,
                still,
                0.0,
                1.0,
                shape,
                0.0,
                0.0,
            );
            // SAFETY: the definition is new, and its shape outlives the call.
            engine.system().CreateParticleGroup(unsafe { &*def });
        }
        engine
    }

    fn system(&mut self) -> Pin<&mut b2ParticleSystem> {
        // SAFETY: the world keeps its particle system at one address.
        unsafe { Pin::new_unchecked(&mut *self.particles) }
    }

    /// With no `density` it is fixed.
    fn add_body(&mut self, position: Vec2, shape: &b2Shape, density: f32) {
        let mut def = b2BodyDef::new().within_box();
        def.position = vector(position);
        if density > 0.0 {
            def.type_ = b2BodyType::b2_dynamicBody;
        }
        // SAFETY: the definition and the shape outlive the calls, which copy them, and the world keeps
        // the new body at one address.
        unsafe {
            let body = self.world.as_mut().CreateBody(&*def);
            Pin::new_unchecked(&mut *body).CreateFixture1(shape, density);
        }
    }

    /// The scenes have only polylines, upright boxes and circles.
    fn add_shape(&mut self, shape: &Shape, density: f32) {
        let ((low, high), corners) = (shape.bounds(), shape.outline());
        let (middle, half) = (low.midpoint(high), (high - low) / 2.0);
        if !shape.is_filled() {
            for ends in corners.windows(2) {
                let mut edge = b2EdgeShape::new().within_box();
                edge.as_mut().SetTwoSided(&vector(ends[0]), &vector(ends[1]));
                self.add_body(Vec2::ZERO, (*edge).as_ref(), density);
            }
        } else if corners.len() == 4 {
            self.add_body(middle, (*box_shape(half)).as_ref(), density);
        } else {
            let mut circle = b2CircleShape::new().within_box();
            SetCircleRadius(circle.as_mut(), half.x);
            self.add_body(middle, (*circle).as_ref(), density);
        }
    }

    fn add_particles(&mut self, positions: &[Vec2], velocity: Vec2, flags: u32) {
        let mut def = b2ParticleDef::new().within_box();
        for &position in positions {
            (def.position, def.velocity, def.flags) =
                (vector(position), vector(velocity), c_uint(flags));
            self.system().CreateParticle(&def);
        }
    }

    fn points(&self) -> Vec<Vec2> {
        // SAFETY: the system lives as long as the world, and has a position for each particle.
        let points = unsafe {
            let particles = &*self.particles;
            let count = i32::from(particles.GetParticleCount()) as usize;
            std::slice::from_raw_parts(particles.GetPositionBuffer1(), count)
        };
        points.iter().map(|point| Vec2::new(point.x, point.y)).collect()
    }

    fn step(&mut self) {
        for at in 0..self.jets.len() {
            let rows = self.jets[at].pour(FRAME);
            self.add_particles(&rows, self.jets[at].velocity, WATER);
        }
        for (low, high) in self.drains.clone() {
            for (index, point) in (0..).zip(self.points()) {
                if point.clamp(low, high) == point {
                    self.system().DestroyParticle(c_int(index));
                }
            }
        }
        let [velocity, position] = BODY_ITERATIONS.map(c_int);
        self.world.as_mut().Step(FRAME, velocity, position, c_int(self.iterations as i32));
    }
}

impl Engine for LiquidFun {
    fn step_frame(&mut self) -> Fallible<f64> {
        Ok(timed(|| self.step()).1)
    }

    fn positions(&mut self) -> Fallible<Vec<Vec2>> {
        Ok(self.points())
    }
}
