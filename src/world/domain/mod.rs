//! The space that a world lives in: its walls, gravity, units and other settings.

mod def;
mod units;

pub use def::WorldDef;
pub(crate) use units::{UNIT_DENSITY, Units, check_spin};

use super::snapshot::{FARTHEST, is_within, require, saved};
use crate::Error;
use crate::graph::Strategy;
use glam::{DVec2, Vec2};

#[derive(Debug)]
pub(crate) struct Domain {
    def: WorldDef,
    units: Units,
}

impl Domain {
    pub fn new(def: WorldDef) -> Result<Self, Error> {
        let def = def.validated()?;
        Ok(Self { units: Units { spacing: def.spacing.into(), origin: DVec2::ZERO }, def })
    }

    pub fn def(&self) -> &WorldDef {
        &self.def
    }

    pub fn units(&self) -> &Units {
        &self.units
    }

    /// In solver units.
    pub fn gravity_in(&self) -> Vec2 {
        self.units.vector_in(self.def.gravity)
    }

    /// The lowest and highest corner, in solver units.
    pub fn walls_in(&self) -> Option<(Vec2, Vec2)> {
        let convert = |corner: Vec2| self.units.point_in(corner.as_dvec2()).as_vec2();
        self.def.walls.map(|(low, high)| (convert(low), convert(high)))
    }

    /// Says whether that is a change.
    pub fn set_gravity(&mut self, gravity: Vec2) -> Result<bool, Error> {
        let gravity = self.units.check_acceleration("gravity", gravity)?;
        Ok(std::mem::replace(&mut self.def.gravity, gravity) != gravity)
    }

    pub fn set_strategy(&mut self, strategy: Strategy) {
        self.def.strategy = strategy;
    }

    /// Moves the solver's origin by `shift` metres.
    pub fn move_origin(&mut self, shift: DVec2) {
        self.units.origin += shift;
    }

    pub fn save(&self) -> (saved::Settings, saved::Surface, saved::Units) {
        let WorldDef {
            spacing, gravity, walls, slip, compression, max_particles, strategy, ..
        } = self.def;
        let settings = saved::Settings {
            spacing,
            gravity: gravity.into(),
            walls: walls.map(|(low, high)| (low.into(), high.into())),
            slip,
            compression,
            max_particles,
            strategy: strategy.into(),
        };
        let (friction, restitution) = (self.def.wall_friction, self.def.wall_restitution);
        (
            settings,
            saved::Surface { friction, restitution },
            saved::Units { spacing: self.units.spacing, origin: self.units.origin.into() },
        )
    }

    pub fn restore(
        settings: saved::Settings,
        wall_surface: saved::Surface,
        units: saved::Units,
    ) -> Result<Self, Error> {
        let def = WorldDef {
            spacing: settings.spacing,
            gravity: settings.gravity.into(),
            walls: settings.walls.map(|(low, high)| (low.into(), high.into())),
            slip: settings.slip,
            wall_friction: wall_surface.friction,
            wall_restitution: wall_surface.restitution,
            compression: settings.compression,
            max_particles: settings.max_particles,
            strategy: settings.strategy.restore()?,
        };
        require(def.clone().validated()? == def, "a setting")?;
        let units = Units { spacing: units.spacing, origin: units.origin.into() };
        require(units.spacing == f64::from(def.spacing), "the spacing")?;
        // Between walls the particles, which the origin follows, stay in the range of input.
        let farthest = if def.walls.is_some() { 4e6 } else { FARTHEST };
        require(is_within((units.origin / units.spacing).as_vec2(), farthest), "the origin")?;
        Ok(Self { def, units })
    }
}
