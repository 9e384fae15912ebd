//! LiquidFun's water particles, through its C++ bindings.

use super::{DENSITY, Engine, FRAMES_PER_SECOND, GRAVITY, SPACING, TANK, WATER, lattice};
use autocxx::c_int;
use autocxx::prelude::WithinBox;
use libliquidfun_sys::box2d::ffi::{
    b2BodyDef, b2ParticleDef, b2ParticleSystem, b2ParticleSystemDef, b2PolygonShape, b2Shape,
    b2Vec2, b2World,
};
use std::error::Error;
use std::pin::Pin;
use vorofluid::Vec2;

/// Its stiffness grows with the square of this. The 8 that it recommends cannot hold up 1 m.
const PARTICLE_ITERATIONS: i32 = 64;
/// Box2D's usual velocity and position iterations, which fixed walls do not use.
const BODY_ITERATIONS: [i32; 2] = [8, 3];
/// At rest, particles are this many diameters from each other and from a wall.
const STRIDE: f32 = 0.75;
const WALL_THICKNESS: f32 = 1.0;

pub struct LiquidFun {
    world: Pin<Box<b2World>>,
    /// Owned by the world.
    particles: *mut b2ParticleSystem,
}

fn vector(Vec2 { x, y }: Vec2) -> b2Vec2 {
    b2Vec2 { x, y }
}

fn add_walls(world: Pin<&mut b2World>) {
    // SAFETY: the definition outlives the call, and the world keeps the new body at one address.
    let mut ground =
        unsafe { Pin::new_unchecked(&mut *world.CreateBody(&*b2BodyDef::new().within_box())) };
    // Half a spacing further out, so that the outer particles start a whole stride from them.
    let reach = (TANK + SPACING + WALL_THICKNESS) / 2.0;
    for side in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
        let half = WALL_THICKNESS / 2.0 + reach * side.perp().abs();
        let mut wall = b2PolygonShape::new().within_box();
        wall.as_mut().SetAsBox1(half.x, half.y, &vector(TANK / 2.0 + reach * side), 0.0);
        let shape: &b2Shape = (*wall).as_ref();
        // SAFETY: the shape outlives the call, which copies it.
        unsafe { ground.as_mut().CreateFixture1(shape, 0.0) };
    }
}

impl LiquidFun {
    pub fn new() -> Self {
        let mut world = b2World::new(&vector(Vec2::NEG_Y * GRAVITY)).within_box();
        add_walls(world.as_mut());

        let mut water = b2ParticleSystemDef::new().within_box();
        (water.radius, water.density) = (SPACING / STRIDE / 2.0, DENSITY);
        // SAFETY: the definition outlives the call, which copies it.
        let particles = unsafe { world.as_mut().CreateParticleSystem(&*water) };
        let mut particle = b2ParticleDef::new().within_box();
        for position in lattice(Vec2::ZERO, WATER) {
            particle.position = vector(position);
            // SAFETY: the world keeps its particle system at one address.
            unsafe { Pin::new_unchecked(&mut *particles) }.CreateParticle(&particle);
        }
        Self { world, particles }
    }
}

impl Engine for LiquidFun {
    fn name(&self) -> &'static str {
        "LiquidFun"
    }

    fn settings(&self) -> String {
        format!("1 thread, all that it can use; {PARTICLE_ITERATIONS} particle iterations a frame")
    }

    fn step_frame(&mut self) -> Result<(), Box<dyn Error>> {
        let [velocity, position] = BODY_ITERATIONS.map(c_int);
        let frame = 1.0 / FRAMES_PER_SECOND as f32;
        self.world.as_mut().Step(frame, velocity, position, c_int(PARTICLE_ITERATIONS));
        Ok(())
    }

    fn positions(&self) -> Vec<Vec2> {
        // SAFETY: the system lives as long as the world, and has a position for each particle.
        let points = unsafe {
            let particles = &*self.particles;
            let count = i32::from(particles.GetParticleCount()) as usize;
            std::slice::from_raw_parts(particles.GetPositionBuffer1(), count)
        };
        points.iter().map(|point| Vec2::new(point.x, point.y)).collect()
    }
}
