//! An emitter's settings.

use crate::error::{Error, in_range};
use crate::solver::particles::Motion;
use crate::world::domain::Units;
use crate::world::ids::MaterialId;
use crate::world::particles::{MaterialKind, Materials, Matter};
use glam::Vec2;
use serde::{Deserialize, Serialize};

/// A nozzle that pours a jet as wide as itself, at its matter's velocity.
///
/// It gives width × speed m² a second, under water too, and stalls while its tank is full.
/// A viscous liquid hangs from it as a thread, and a solid comes out as loose debris.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Emitter {
    /// The middle of the nozzle, in metres.
    pub position: Vec2,
    /// Across the jet, in metres: 3 to 10 spacings is usual.
    pub width: f32,
    /// What it pours, and how fast. With no velocity it is off.
    pub matter: Matter,
    /// Seconds until it stops; it counts down. Infinity by default.
    pub duration: f32,
}

impl Emitter {
    /// An emitter that never stops.
    pub fn new(position: impl Into<Vec2>, width: f32, matter: Matter) -> Self {
        Self { position: position.into(), width, matter, duration: f32::INFINITY }
    }

    /// The jet's velocity, in m/s.
    pub fn velocity(&self) -> Vec2 {
        self.matter.velocity
    }

    /// What it pours.
    pub fn material(&self) -> MaterialId {
        self.matter.material
    }

    pub(crate) fn is_on(&self) -> bool {
        self.duration > 0.0 && self.matter.velocity.try_normalize().is_some()
    }

    pub(crate) fn pours_liquid(&self, materials: &Materials) -> bool {
        materials.list()[self.material().index()].kind == MaterialKind::Liquid
    }

    /// The two ends of the nozzle, with the jet's velocity, in solver units.
    pub(crate) fn ends_in(&self, units: &Units) -> [Motion; 2] {
        let half = 0.5 * self.width * self.matter.velocity.normalize_or_zero().perp();
        [self.position - half, self.position + half].map(|end| Motion {
            position: units.point_in(end.as_dvec2()).as_vec2(),
            velocity: units.vector_in(self.matter.velocity),
        })
    }

    pub(crate) fn validate(&self, materials: &Materials, units: &Units) -> Result<(), Error> {
        let spacing = units.spacing as f32;
        units.check_point("position", self.position)?;
        in_range("width", self.width, 0.5 * spacing, 1e5 * spacing)?;
        in_range("duration", self.duration, 0.0, f32::INFINITY)?;
        self.matter.validate(materials, units)
    }
}
