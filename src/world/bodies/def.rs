//! The settings that a body starts from.

use super::dynamics::Dynamics;
use super::kind::BodyKind;
use super::outline::{Part, check_parts};
use super::track::Track;
use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use crate::world::domain::{Units, check_spin};
use glam::Vec2;

/// The settings for [`World::add_body`](crate::World::add_body). The shape is where it starts.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct BodyDef {
    /// There is at least one.
    pub(crate) parts: Vec<Part>,
    pub(crate) name: Option<String>,
    pub(crate) kind: BodyKind,
    pub(crate) angle: f32,
    pub(crate) velocity: Vec2,
    pub(crate) spin: f32,
    pub(crate) slip: bool,
    pub(crate) friction: f32,
    pub(crate) restitution: f32,
    pub(crate) contact_angle: f32,
    pub(crate) is_carvable: bool,
    pub(crate) track: Option<Track>,
    pub(crate) dynamics: Dynamics,
    pub(crate) layer: u8,
    pub(crate) passes: Vec<u8>,
}

impl BodyDef {
    /// An obstacle.
    pub fn fixed(shape: Shape) -> Self {
        Self {
            parts: vec![Part { shape, density: 0.0 }],
            name: None,
            kind: BodyKind::Fixed,
            angle: 0.0,
            velocity: Vec2::ZERO,
            spin: 0.0,
            slip: false,
            friction: 0.5,
            restitution: 0.0,
            contact_angle: std::f32::consts::FRAC_PI_2,
            is_carvable: false,
            track: None,
            dynamics: Dynamics::default(),
            layer: 0,
            passes: Vec::new(),
        }
    }

    /// An obstacle that can move.
    pub fn kinematic(shape: Shape) -> Self {
        Self { kind: BodyKind::Kinematic, ..Self::fixed(shape) }
    }

    /// A free rigid body, with a density in kg/m³: 500 for wood. The shape must have an area.
    pub fn dynamic(shape: Shape, density: f32) -> Self {
        let mut def = Self { kind: BodyKind::Dynamic, ..Self::fixed(shape) };
        def.parts[0].density = density;
        def
    }

    /// Adds another shape, which may touch or overlap the others. Its density, in kg/m³, counts
    /// only in a dynamic body, where an overlap has the mass of both shapes.
    pub fn part(mut self, shape: Shape, density: f32) -> Self {
        let density = if self.kind == BodyKind::Dynamic { density } else { 0.0 };
        self.parts.push(Part { shape, density });
        self
    }

    /// A name to find it by, as a scene's joints do.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Turns the shape about its centre, in radians counter-clockwise.
    pub fn angle(self, angle: f32) -> Self {
        Self { angle, ..self }
    }

    /// In m/s. A kinematic body keeps it.
    pub fn velocity(self, velocity: impl Into<Vec2>) -> Self {
        Self { velocity: velocity.into(), ..self }
    }

    /// About its centre, in radians a second counter-clockwise. A kinematic body keeps it.
    pub fn spin(self, spin: f32) -> Self {
        Self { spin, ..self }
    }

    /// Has a kinematic body follow `track`.
    pub fn track(self, track: Track) -> Self {
        Self { track: Some(track), ..self }
    }

    /// Whether liquids and grains slide freely along it. Off by default.
    pub fn slip(self, slip: bool) -> Self {
        Self { slip, ..self }
    }

    /// Its coefficient of friction against bodies and the walls. The default is 0.5. A contact
    /// has the geometric mean of its two sides', so 0 slides on anything.
    pub fn friction(self, friction: f32) -> Self {
        Self { friction, ..self }
    }

    /// How much it bounces off bodies and the walls, from 0, the default, to 1. A contact has the
    /// greater of its two sides'.
    pub fn restitution(self, restitution: f32) -> Self {
        Self { restitution, ..self }
    }

    /// The angle at which a liquid's surface meets it, in radians through the liquid: under π/2,
    /// the default, for one that spreads, and up to π for one that beads. It shows only with
    /// [surface tension](crate::Material::surface_tension).
    pub fn contact_angle(self, contact_angle: f32) -> Self {
        Self { contact_angle, ..self }
    }

    /// Whether [`World::carve`](crate::World::carve) cuts it. Off by default, and only for a fixed
    /// obstacle that has an area.
    pub fn carvable(self, is_carvable: bool) -> Self {
        Self { is_carvable, ..self }
    }

    /// Whether a dynamic body keeps its angle, as a player's does.
    pub fn lock_rotation(mut self, is_locked: bool) -> Self {
        self.dynamics.lock_rotation = is_locked;
        self
    }

    /// The rate, per second, at which a dynamic body loses its velocity. The default is 0.
    pub fn linear_damping(mut self, rate: f32) -> Self {
        self.dynamics.linear_damping = rate;
        self
    }

    /// Likewise for its spin.
    pub fn angular_damping(mut self, rate: f32) -> Self {
        self.dynamics.angular_damping = rate;
        self
    }

    /// Multiplies a dynamic body's weight, but not its buoyancy. The default is 1.
    pub fn gravity_scale(mut self, scale: f32) -> Self {
        self.dynamics.gravity_scale = scale;
        self
    }

    /// Its collision layer, from 0, the default, to 15.
    pub fn layer(self, layer: u8) -> Self {
        Self { layer, ..self }
    }

    /// Lets the bodies and the [materials](crate::Material::layer) of these layers through. Two
    /// bodies collide unless either passes the other's layer. The walls stop everything.
    pub fn passes(self, layers: &[u8]) -> Self {
        Self { passes: layers.to_vec(), ..self }
    }

    /// Checks what only a definition can get wrong. The body checks the rest.
    pub(crate) fn validate(&self, units: &Units) -> Result<(), Error> {
        check_parts(&self.parts, units.range())?;
        self.dynamics.check_spin(self.spin)?;
        in_range("angle", self.angle, -1e6, 1e6)?;
        units.check_velocity("velocity", self.velocity)?;
        check_spin(self.spin)?;
        let has_motion = self.velocity != Vec2::ZERO || self.spin != 0.0;
        if self.kind == BodyKind::Fixed && has_motion {
            return Err(BodyKind::fixed_motion_error());
        }
        match &self.track {
            Some(_) if self.kind != BodyKind::Kinematic || has_motion => Err(Error::invalid(
                "track",
                "is only for a kinematic body with no velocity or spin of its own",
            )),
            Some(track) => track.validate(units),
            None => Ok(()),
        }
    }
}
