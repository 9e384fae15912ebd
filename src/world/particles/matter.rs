//! The state that new particles start in.

use super::material::{Colour, check_colour};
use super::materials::Materials;
use crate::error::{Error, in_range};
use crate::world::domain::{Units, check_spin};
use crate::world::ids::MaterialId;
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// What to fill, spawn or emit. A bare [`MaterialId`] converts to that material at rest.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[must_use]
pub struct Matter {
    pub(crate) material: MaterialId,
    pub(crate) velocity: Vec2,
    pub(crate) spin: f32,
    pub(crate) colour: Option<Colour>,
    pub(crate) lifetime: f32,
    pub(crate) user_data: u64,
}

impl Matter {
    /// `material`, at rest, in its own colour, for ever.
    pub fn new(material: MaterialId) -> Self {
        Self {
            material,
            velocity: Vec2::ZERO,
            spin: 0.0,
            colour: None,
            lifetime: f32::INFINITY,
            user_data: 0,
        }
    }

    /// In m/s.
    pub fn velocity(self, velocity: impl Into<Vec2>) -> Self {
        Self { velocity: velocity.into(), ..self }
    }

    /// A fill's rotation about its centre, in radians a second counter-clockwise.
    pub fn spin(self, spin: f32) -> Self {
        Self { spin, ..self }
    }

    /// A colour other than the material's.
    pub fn colour(self, colour: Colour) -> Self {
        Self { colour: Some(colour), ..self }
    }

    /// Seconds until each particle is removed.
    pub fn lifetime(self, seconds: f32) -> Self {
        Self { lifetime: seconds, ..self }
    }

    /// A number for your own use, kept with each particle.
    pub fn user_data(self, user_data: u64) -> Self {
        Self { user_data, ..self }
    }

    pub(crate) fn validate(&self, materials: &Materials, units: &Units) -> Result<(), Error> {
        materials.get(self.material)?;
        units.check_velocity("velocity", self.velocity)?;
        check_spin(self.spin)?;
        in_range("lifetime", self.lifetime, 0.0, f32::INFINITY)?;
        self.colour.map_or(Ok(()), check_colour)
    }
}

impl From<MaterialId> for Matter {
    fn from(material: MaterialId) -> Self {
        Self::new(material)
    }
}
