//! Between the caller's SI units and the solver's.
//!
//! The solver works in spacings from an origin near the particles, which keeps `f32` precise and
//! makes a 5 cm tank and a 50 m one the same computation.

use crate::error::{Error, in_range};
use crate::geometry::shape::Shape;
use glam::{DVec2, Vec2};

/// The density whose particles have mass 1, in kg/m³.
pub(crate) const UNIT_DENSITY: f64 = 1000.0;
/// Input lies within this many spacings of (0, 0): `f32` metres resolve a sixteenth of one there.
const MAX_SPACINGS: f64 = 1e6;
/// Input moves at up to this many spacings a second.
const MAX_SPEED: f64 = 1e7;

/// Methods that end in `_in` convert into solver units, and those in `_out` back to SI.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Units {
    pub spacing: f64,
    /// In metres.
    pub origin: DVec2,
}

impl Units {
    pub fn point_in(&self, point: DVec2) -> DVec2 {
        (point - self.origin) / self.spacing
    }

    pub fn point_out(&self, point: Vec2) -> DVec2 {
        point.as_dvec2() * self.spacing + self.origin
    }

    /// For displacements, velocities and accelerations.
    pub fn vector_in(&self, vector: Vec2) -> Vec2 {
        (vector.as_dvec2() / self.spacing).as_vec2()
    }

    pub fn vector_out(&self, vector: Vec2) -> Vec2 {
        vector * self.spacing as f32
    }

    pub fn shape_in(&self, shape: &Shape) -> Shape {
        shape.mapped(DVec2::X / self.spacing, -self.origin / self.spacing)
    }

    /// Kilograms, for a slab a metre deep, in a solver unit of mass. Also pascals in a unit of
    /// pressure.
    pub fn mass(&self) -> f64 {
        UNIT_DENSITY * self.spacing * self.spacing
    }

    /// Newtons in a solver unit of force.
    pub fn force(&self) -> f64 {
        self.mass() * self.spacing
    }

    /// How far input may lie from (0, 0) along either axis, in metres.
    pub fn range(&self) -> f64 {
        MAX_SPACINGS * self.spacing
    }

    pub fn check_point(&self, name: &'static str, point: Vec2) -> Result<DVec2, Error> {
        check_vector(name, point, self.range()).map(|point| point.as_dvec2())
    }

    pub fn check_velocity(&self, name: &'static str, velocity: Vec2) -> Result<Vec2, Error> {
        check_vector(name, velocity, MAX_SPEED * self.spacing)
    }

    pub fn check_acceleration(
        &self,
        name: &'static str,
        acceleration: Vec2,
    ) -> Result<Vec2, Error> {
        check_vector(name, acceleration, 100.0 * MAX_SPEED * self.spacing)
    }

    pub fn check_shape(&self, shape: &Shape) -> Result<(), Error> {
        shape.validate(self.range())
    }

    pub fn check_area(&self, shape: &Shape) -> Result<(), Error> {
        if !shape.is_filled() {
            return Err(Error::invalid(
                "a polyline",
                "has no area; use a box, a circle or a polygon",
            ));
        }
        self.check_shape(shape)
    }
}

pub(crate) fn check_spin(spin: f32) -> Result<f32, Error> {
    in_range("spin", spin, -1e5, 1e5)
}

/// Takes π as it may be typed, rounded up.
pub(crate) fn check_contact_angle(name: &'static str, angle: f32) -> Result<(), Error> {
    if (0.0..3.15).contains(&angle) {
        return Ok(());
    }
    Err(Error::invalid(name, format!("must be in radians, from 0 to π, not {angle}")))
}

/// The cosine of a contact angle, which is exactly 0 for a right angle.
pub(crate) fn wetting(contact_angle: f32) -> f32 {
    libm::sinf(std::f32::consts::FRAC_PI_2 - contact_angle)
}

fn check_vector(name: &'static str, vector: Vec2, limit: f64) -> Result<Vec2, Error> {
    for component in vector.to_array() {
        in_range(name, component, -limit as f32, limit as f32)?;
    }
    Ok(vector)
}
