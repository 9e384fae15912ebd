//! Obstacles and rigid bodies: their settings and their state.

use super::path::Track;
use super::sleep::Repose;
use super::units::{Units, check_spin};
use crate::error::{Error, in_range};
use crate::geometry::shape::{Form, Shape};
use glam::{DVec2, DVec3, Vec2};
use serde::{Deserialize, Serialize};

/// What moves a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BodyKind {
    /// Nothing: it is an obstacle.
    Fixed,
    /// Its track, its velocity or the caller. Nothing can stop it.
    Kinematic,
    /// Gravity, the particles, and contact with other bodies and the walls.
    Dynamic,
}

/// The settings for [`World::add_body`](crate::World::add_body). The shape is where it starts.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct BodyDef {
    shape: Shape,
    kind: BodyKind,
    density: f32,
    velocity: Vec2,
    spin: f32,
    slip: bool,
    friction: f32,
    restitution: f32,
    track: Option<Track>,
}

impl BodyDef {
    /// An obstacle.
    pub fn fixed(shape: Shape) -> Self {
        Self {
            shape,
            kind: BodyKind::Fixed,
            density: 0.0,
            velocity: Vec2::ZERO,
            spin: 0.0,
            slip: false,
            friction: 0.5,
            restitution: 0.0,
            track: None,
        }
    }

    /// An obstacle that can move.
    pub fn kinematic(shape: Shape) -> Self {
        Self { kind: BodyKind::Kinematic, ..Self::fixed(shape) }
    }

    /// A free rigid body, with a density in kg/m³: 500 for wood. The shape must have an area.
    pub fn dynamic(shape: Shape, density: f32) -> Self {
        Self { kind: BodyKind::Dynamic, density, ..Self::fixed(shape) }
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

    /// Whether viscous liquids and grains slide freely along it. Off by default.
    pub fn slip(self, slip: bool) -> Self {
        Self { slip, ..self }
    }

    /// Its coefficient of friction against other bodies. The default is 0.5.
    pub fn friction(self, friction: f32) -> Self {
        Self { friction, ..self }
    }

    /// How much it bounces off other bodies, from 0, the default, to 1.
    pub fn restitution(self, restitution: f32) -> Self {
        Self { restitution, ..self }
    }

    pub(super) fn build(self, units: &Units, now: f64) -> Result<Body, Error> {
        units.check_shape(&self.shape)?;
        if self.kind == BodyKind::Fixed && (self.velocity != Vec2::ZERO || self.spin != 0.0) {
            return Err(Error::invalid(
                "a fixed body",
                "cannot have a velocity or a spin; make it kinematic",
            ));
        }
        if self.track.is_some()
            && (self.kind != BodyKind::Kinematic || self.velocity != Vec2::ZERO || self.spin != 0.0)
        {
            return Err(Error::invalid(
                "track",
                "is only for a kinematic body with no velocity or spin of its own",
            ));
        }
        let centre = self.shape.moments().centre;
        let outline = self.shape.mapped(DVec2::X, -centre);
        let extent = match outline.0 {
            Form::Circle { radius, .. } => radius,
            _ => outline.sides().map(|(a, b)| a.length().max(b.length())).fold(0.0, f64::max),
        };
        let moments = outline.moments();
        let body = Body {
            kind: self.kind,
            extent,
            perimeter: outline.perimeter(),
            outline,
            density: self.density,
            area: moments.area,
            second_moment: moments.second,
            slip: self.slip,
            friction: self.friction,
            restitution: self.restitution,
            position: centre,
            angle: 0.0,
            velocity: self.velocity,
            spin: self.spin,
            drive: self.track.map_or(Drive::Coasting, |track| Drive::Track {
                track,
                start: centre,
                since: now,
            }),
            impulse: Vec2::ZERO,
            angular_impulse: 0.0,
            recent_force: Vec2::ZERO,
            recent_torque: 0.0,
            is_astray: false,
            repose: Repose::default(),
            anchor: DVec3::ZERO,
        };
        body.validate(units)?;
        Ok(body)
    }
}

/// What sets a kinematic body's velocity.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) enum Drive {
    Coasting,
    Track {
        track: Track,
        start: DVec2,
        since: f64,
    },
    /// To be there at the end of the next step.
    Target {
        position: DVec2,
        angle: f64,
    },
}

/// An obstacle or a rigid body in a world.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Body {
    pub(super) kind: BodyKind,
    /// About the centre, at angle 0.
    pub(super) outline: Shape,
    extent: f64,
    perimeter: f64,
    density: f32,
    area: f64,
    second_moment: f64,
    pub(super) slip: bool,
    pub(super) friction: f32,
    pub(super) restitution: f32,
    pub(super) position: DVec2,
    pub(super) angle: f64,
    pub(super) velocity: Vec2,
    pub(super) spin: f32,
    pub(super) drive: Drive,
    pub(super) impulse: Vec2,
    pub(super) angular_impulse: f32,
    /// The particles' push in the last batch, in solver units: the guess for the next.
    pub(super) recent_force: Vec2,
    pub(super) recent_torque: f32,
    /// It has fallen out of an open world, and touches nothing any more.
    pub(super) is_astray: bool,
    pub(super) repose: Repose,
    /// Its pose when it last stirred, in spacings.
    pub(super) anchor: DVec3,
}

/// The least mass for each spacing of a free body's outline. A lighter body would need ever
/// shorter substeps, and the liquid that it drags along outweighs it anyway.
const LEAST_MASS_PER_LENGTH: f64 = 0.01;

impl Body {
    /// What moves it.
    pub fn kind(&self) -> BodyKind {
        self.kind
    }

    /// Its shape where it is now.
    pub fn shape(&self) -> Shape {
        self.outline.mapped(DVec2::from_angle(self.angle), self.position)
    }

    /// Its centre of mass, in metres; for a polyline, the middle of its first bounds.
    pub fn position(&self) -> Vec2 {
        self.position.as_vec2()
    }

    /// Radians turned counter-clockwise since it was added.
    pub fn angle(&self) -> f32 {
        self.angle as f32
    }

    /// In m/s.
    pub fn velocity(&self) -> Vec2 {
        self.velocity
    }

    /// In radians a second.
    pub fn spin(&self) -> f32 {
        self.spin
    }

    /// In kilograms; 0 unless it is dynamic.
    pub fn mass(&self) -> f32 {
        (f64::from(self.density) * self.area) as f32
    }

    /// What the particles gave it during the last step, in N·s. Not measured on a fixed body.
    pub fn impulse(&self) -> Vec2 {
        self.impulse
    }

    /// The moment of that impulse about its centre, in N·m·s.
    pub fn angular_impulse(&self) -> f32 {
        self.angular_impulse
    }

    pub(super) fn validate(&self, units: &Units) -> Result<(), Error> {
        if self.kind == BodyKind::Dynamic {
            units.check_area(&self.outline)?;
            in_range("density", self.density, 1e-3, 1e7)?;
            if self.extent < 0.25 * units.spacing {
                return Err(Error::invalid(
                    "a free body",
                    "must be at least half a spacing across",
                ));
            }
        }
        if let Drive::Track { track, .. } = &self.drive {
            track.validate(units)?;
        }
        units.check_velocity("velocity", self.velocity)?;
        check_spin(self.spin)?;
        in_range("friction", self.friction, 0.0, 100.0)?;
        in_range("restitution", self.restitution, 0.0, 1.0).map(drop)
    }

    pub(super) fn holds(&self, point: DVec2) -> bool {
        point.distance(self.position) <= self.extent
            && self.outline.holds(DVec2::from_angle(-self.angle).rotate(point - self.position))
    }

    pub(super) fn bounds_in(&self, units: &Units) -> (Vec2, Vec2) {
        let rotation = DVec2::from_angle(self.angle);
        let (low, high) = match self.outline.0 {
            Form::Circle { radius, .. } => (DVec2::splat(-radius), DVec2::splat(radius)),
            _ => crate::geometry::bounds(
                self.outline.sides().flat_map(|(a, b)| [rotation.rotate(a), rotation.rotate(b)]),
            ),
        };
        (
            units.point_in(low + self.position).as_vec2(),
            units.point_in(high + self.position).as_vec2(),
        )
    }

    pub(super) fn extent_in(&self, units: &Units) -> f32 {
        (self.extent / units.spacing) as f32
    }

    pub(super) fn perimeter_in(&self, units: &Units) -> f32 {
        (self.perimeter / units.spacing) as f32
    }

    pub(super) fn mass_in(&self, units: &Units) -> f32 {
        (f64::from(self.density) * self.area / units.mass())
            .max(LEAST_MASS_PER_LENGTH * self.perimeter / units.spacing) as f32
    }

    pub(super) fn inertia_in(&self, units: &Units) -> f32 {
        self.mass_in(units) * (self.second_moment / self.area / units.spacing.powi(2)) as f32
    }

    /// A bound on the speed of its surface from `now` on, in spacings a second.
    pub(super) fn surface_speed(&self, units: &Units, now: f64) -> f32 {
        let speed = match &self.drive {
            Drive::Track { track, since, .. } => track.top_speed(now - since, self.extent),
            _ => f64::from(self.velocity.length()) + f64::from(self.spin.abs()) * self.extent,
        };
        (speed / units.spacing) as f32
    }
}
