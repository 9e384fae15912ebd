//! Components that add, remove or watch particles.

use crate::Shape2d;
use bevy::prelude::*;
use vorofluid::{Colour, MaterialId};

/// Fills a shape with particles, once, where the entity is then.
///
/// Changing it replaces the particles that are left of it, and removing it removes them.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub struct Fill {
    /// What bodies or other particles cover is left out.
    pub shape: Shape2d,
    /// Water, or one from [`World::add_material`](vorofluid::World::add_material).
    pub material: MaterialId,
    /// In pixels a second, turned with the entity.
    pub velocity: Vec2,
    /// In sRGB, instead of the material's.
    pub colour: Option<Colour>,
    /// Seconds until the particles are removed. Infinity by default.
    pub lifetime: f32,
}

impl Fill {
    /// Water at rest.
    pub fn new(shape: impl Into<Shape2d>) -> Self {
        Self {
            shape: shape.into(),
            material: MaterialId::WATER,
            velocity: Vec2::ZERO,
            colour: None,
            lifetime: f32::INFINITY,
        }
    }
}

/// A nozzle at the entity's origin, which moves and turns with it. What it has poured outlasts it.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub struct Emitter {
    /// Across the jet, in pixels, whatever the entity's scale.
    pub width: f32,
    /// In pixels a second, turned with the entity. At zero it is off.
    pub velocity: Vec2,
    /// Water, or one from [`World::add_material`](vorofluid::World::add_material).
    pub material: MaterialId,
    /// In sRGB, instead of the material's.
    pub colour: Option<Colour>,
    /// Seconds until each particle is removed. Infinity by default.
    pub lifetime: f32,
}

impl Emitter {
    /// A jet of water.
    pub fn new(width: f32, velocity: Vec2) -> Self {
        Self { width, velocity, material: MaterialId::WATER, colour: None, lifetime: f32::INFINITY }
    }
}

/// An area that moves with the entity, and removes the particles that enter it.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub struct Drain {
    /// Make it a few spacings thick, or fast particles pass through.
    pub shape: Shape2d,
}

impl Drain {
    /// A drain of this shape.
    pub fn new(shape: impl Into<Shape2d>) -> Self {
        Self { shape: shape.into() }
    }
}

/// An area that moves with the entity, and [reports](crate::PhysicsEvent) the bodies and particles
/// that enter and leave it. It ignores the bodies of its own entity and of that one's ancestors.
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub struct Sensor {
    /// It stops nothing.
    pub shape: Shape2d,
}

impl Sensor {
    /// A sensor of this shape.
    pub fn new(shape: impl Into<Shape2d>) -> Self {
        Self { shape: shape.into() }
    }
}
