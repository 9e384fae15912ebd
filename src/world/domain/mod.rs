//! The space that a world lives in: its walls, gravity, fields, units and other settings.

mod def;
mod fields;
mod units;

pub use def::WorldDef;
pub use fields::{Falloff, Field, FieldKind};
pub(crate) use units::{UNIT_DENSITY, Units, check_contact_angle, check_spin, wetting};

use super::bounds::Bounds;
use super::ids::FieldId;
use super::snapshot::{FARTHEST, is_within, require, saved};
use crate::Error;
use crate::graph::Strategy;
use fields::Fields;
use glam::{DVec2, Vec2};

#[derive(Debug)]
pub(crate) struct Domain {
    def: WorldDef,
    units: Units,
    fields: Fields,
}

impl Domain {
    pub fn new(def: WorldDef) -> Result<Self, Error> {
        let def = def.validated()?;
        let units = Units { spacing: def.spacing.into(), origin: DVec2::ZERO };
        Ok(Self { def, units, fields: Fields::default() })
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

    /// Gravity with the fields at `point`, in solver units.
    pub fn gravity_at(&self, point: Vec2) -> Vec2 {
        self.fields.added_to(self.gravity_in(), point)
    }

    /// About the most that gravity and the fields speed anything up within `bounds`.
    pub fn most_pull(&self, bounds: Bounds) -> f32 {
        self.gravity_in().length() + self.fields.strongest(bounds)
    }

    pub fn fields(&self) -> &Fields {
        &self.fields
    }

    pub fn add_field(&mut self, field: Field) -> Result<FieldId, Error> {
        self.fields.add(field, &self.units)
    }

    pub fn set_field(&mut self, id: FieldId, field: Field) -> Result<(), Error> {
        self.fields.set(id, field, &self.units)
    }

    pub fn remove_field(&mut self, id: FieldId) -> Result<(), Error> {
        self.fields.remove(id, &self.units)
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
        self.fields.lay_out(&self.units);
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
            saved::Surface { friction, restitution, contact_angle: self.def.wall_contact_angle },
            saved::Units { spacing: self.units.spacing, origin: self.units.origin.into() },
        )
    }

    pub fn restore(
        settings: saved::Settings,
        wall_surface: saved::Surface,
        units: saved::Units,
        fields: saved::Registry<saved::Field>,
    ) -> Result<Self, Error> {
        let def = WorldDef {
            spacing: settings.spacing,
            gravity: settings.gravity.into(),
            walls: settings.walls.map(|(low, high)| (low.into(), high.into())),
            slip: settings.slip,
            wall_friction: wall_surface.friction,
            wall_restitution: wall_surface.restitution,
            wall_contact_angle: wall_surface.contact_angle,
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
        Ok(Self { fields: Fields::restore(fields, &units)?, def, units })
    }
}
