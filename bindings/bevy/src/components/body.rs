//! Obstacles and rigid bodies.

use crate::Shape2d;
use crate::interpolation::Interpolation;
use bevy::prelude::*;
use vorofluid::BodyKind;

/// An obstacle or a rigid body, which moves with its `Transform` and moves it.
///
/// Setting the `Transform` sweeps a kinematic body there, pushing things aside, and puts any other
/// there at once. The settings are those of [`vorofluid::BodyDef`].
#[derive(Component, Clone, Debug, PartialEq)]
#[require(Transform, Velocity, Interpolation)]
#[non_exhaustive]
pub struct Body {
    /// What moves it.
    pub kind: BodyKind,
    /// Changing this, the parts or the entity's scale makes a new body with the same velocity.
    pub shape: Shape2d,
    /// In kg/m³, if it is dynamic: 500 for wood.
    pub density: f32,
    /// More shapes, each with its own density.
    pub parts: Vec<(Shape2d, f32)>,
    /// Against bodies and the walls. 0.5 by default.
    pub friction: f32,
    /// From 0, the default, to 1.
    pub restitution: f32,
    /// Whether liquids and grains slide freely along it.
    pub slip: bool,
    /// At which a liquid with surface tension meets it, in radians.
    pub contact_angle: f32,
    /// Whether a dynamic body keeps its angle.
    pub lock_rotation: bool,
    /// The rate, per second, at which a dynamic body loses its velocity.
    pub linear_damping: f32,
    /// Likewise for its spin.
    pub angular_damping: f32,
    /// Multiplies a dynamic body's weight.
    pub gravity_scale: f32,
    /// Its collision layer, from 0, the default, to 15.
    pub layer: u8,
    /// The layers that it lets through.
    pub passes: Vec<u8>,
    /// Whether its `Transform` is blended between steps outside the fixed schedules. On by default.
    pub interpolate: bool,
}

impl Body {
    /// A free body, with a density in kg/m³.
    pub fn dynamic(shape: impl Into<Shape2d>, density: f32) -> Self {
        Self {
            kind: BodyKind::Dynamic,
            shape: shape.into(),
            density,
            parts: Vec::new(),
            friction: 0.5,
            restitution: 0.0,
            slip: false,
            contact_angle: std::f32::consts::FRAC_PI_2,
            lock_rotation: false,
            linear_damping: 0.0,
            angular_damping: 0.0,
            gravity_scale: 1.0,
            layer: 0,
            passes: Vec::new(),
            interpolate: true,
        }
    }

    /// An obstacle. If it is made dynamic later, it is as dense as water.
    pub fn fixed(shape: impl Into<Shape2d>) -> Self {
        Self { kind: BodyKind::Fixed, ..Self::dynamic(shape, 1000.0) }
    }

    /// An obstacle that follows its `Transform` or its [`Velocity`]. Nothing can stop it.
    pub fn kinematic(shape: impl Into<Shape2d>) -> Self {
        Self { kind: BodyKind::Kinematic, ..Self::fixed(shape) }
    }
}

/// A [`Body`]'s motion in the world's frame, to read or to set. A fixed body's is always zero.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Velocity {
    /// Of its centre of mass, in pixels a second.
    pub linear: Vec2,
    /// In radians a second, counter-clockwise.
    pub spin: f32,
}

impl Velocity {
    /// In pixels and radians a second.
    pub fn new(linear: Vec2, spin: f32) -> Self {
        Self { linear, spin }
    }
}
