//! What particles are made of.

use crate::error::{Error, in_range};
use crate::world::bodies::check_layer;
use serde::{Deserialize, Serialize};

/// Red, green, blue and alpha, each from 0 to 1, in sRGB.
pub type Colour = [f32; 4];

/// How a material holds together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum MaterialKind {
    /// Flows, with viscosity and surface tension.
    Liquid,
    /// The particles of one fill are bonded to their neighbours.
    Solid,
    /// Loose grains with friction.
    Granular,
}

/// A liquid, a solid or a kind of grain.
///
/// Start from a constructor and set the fields that differ. Those that do not apply to its kind
/// are ignored.
///
/// ```
/// let mut honey = vorofluid::Material::liquid("honey");
/// honey.density = 1400.0;
/// honey.viscosity = 0.007;
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Material {
    /// Unique in a world, whatever the letter case.
    pub name: String,
    /// Fixed once the material is in a world.
    pub kind: MaterialKind,
    /// In kg/m³: 1000 for water, 800 for oil, 1600 for sand. The substeps grow with the square
    /// root of the ratio of the densest material in use to the lightest.
    pub density: f32,
    /// Of new particles.
    pub colour: Colour,
    /// Liquids. Kinematic, in m²/s: 10⁻⁶ for water, 0.007 for honey. Any value is stable.
    pub viscosity: f32,
    /// Liquids. In N/m: 0.073 for water, which shows only at spacings of a millimetre or less.
    pub surface_tension: f32,
    /// Liquids. How fast touching particles trade colour, per second: 0 for never, 5 for ink.
    pub mixing: f32,
    /// Solids. Young's modulus in Pa: 10⁴ for jelly, and infinity for as hard as the scene's time
    /// step allows. A finite one beyond that gives a [`Warning`](crate::Warning).
    pub stiffness: f32,
    /// Solids. The stretch or squeeze that breaks a bond: 0.02 is brittle, infinity unbreakable.
    pub breaking_strain: f32,
    /// Grains and solids. The coefficient of friction: 0.6 for sand.
    pub friction: f32,
    /// Its collision layer, from 0, the default, to 15. It goes through the bodies that
    /// [pass](crate::BodyDef::passes) that layer. Particles always meet one another.
    #[serde(default)]
    pub layer: u8,
}

impl Material {
    /// A liquid like water, with no viscosity or surface tension.
    pub fn liquid(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            kind: MaterialKind::Liquid,
            density: 1000.0,
            colour: [0.13, 0.52, 0.9, 1.0],
            viscosity: 0.0,
            surface_tension: 0.0,
            mixing: 0.0,
            stiffness: f32::INFINITY,
            breaking_strain: f32::INFINITY,
            friction: 0.6,
            layer: 0,
        }
    }

    /// A hard, unbreakable solid as dense as water.
    pub fn solid(name: impl Into<String>) -> Self {
        Self { kind: MaterialKind::Solid, colour: [0.85, 0.33, 0.36, 1.0], ..Self::liquid(name) }
    }

    /// Grains like dry sand.
    pub fn granular(name: impl Into<String>) -> Self {
        Self {
            kind: MaterialKind::Granular,
            density: 1600.0,
            colour: [0.87, 0.72, 0.42, 1.0],
            ..Self::liquid(name)
        }
    }

    pub(crate) fn of_kind(kind: MaterialKind, name: &str) -> Self {
        match kind {
            MaterialKind::Liquid => Self::liquid(name),
            MaterialKind::Solid => Self::solid(name),
            MaterialKind::Granular => Self::granular(name),
        }
    }

    pub(crate) fn validate(&self) -> Result<(), Error> {
        if self.name.trim().is_empty()
            || self.name.len() > 200
            || self.name.contains(char::is_control)
        {
            return Err(Error::invalid("name", "must be one line of 1 to 200 bytes"));
        }
        in_range("density", self.density, 0.1, 1e6)?;
        in_range("viscosity", self.viscosity, 0.0, f32::INFINITY)?;
        in_range("surface_tension", self.surface_tension, 0.0, 1e9)?;
        in_range("mixing", self.mixing, 0.0, 1e6)?;
        in_range("stiffness", self.stiffness, 1e-6, f32::INFINITY)?;
        in_range("breaking_strain", self.breaking_strain, 1e-6, f32::INFINITY)?;
        in_range("friction", self.friction, 0.0, 100.0)?;
        check_layer("layer", self.layer)?;
        check_colour(self.colour)
    }

    /// Its layer, as a bit.
    pub(crate) fn layers(&self) -> u32 {
        1 << self.layer
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.name.trim().to_lowercase() == name.trim().to_lowercase()
    }
}

pub(crate) fn check_colour(colour: Colour) -> Result<(), Error> {
    colour.into_iter().try_for_each(|channel| in_range("colour", channel, 0.0, 1.0).map(drop))
}
