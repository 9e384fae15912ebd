//! Force fields and explosions.

use super::world::World;
use crate::Error;
use crate::world::domain::Field;
use crate::world::ids::FieldId;
use glam::Vec2;

impl World {
    /// Adds a force field, which lasts until it is removed.
    ///
    /// ```
    /// # use vorofluid::*;
    /// let mut world = World::new(WorldDef::new(0.05).gravity([0.0, 0.0]), Backend::cpu())?;
    /// let planet = world.add_field(Field::radial([0.0, 0.0], -9.81))?;
    /// let drop = world.spawn([2.0, 0.0], MaterialId::WATER)?;
    /// world.step(0.1)?;
    /// assert!(world.particle(drop)?.velocity.x < -0.9);
    ///
    /// world.set_field(planet, world.field(planet)?.clone().with_strength(-1.6))?;
    /// # Ok::<(), Error>(())
    /// ```
    pub fn add_field(&mut self, field: Field) -> Result<FieldId, Error> {
        let id = self.domain.add_field(field)?;
        self.wake_field(id)?;
        Ok(id)
    }

    /// A field's settings.
    pub fn field(&self, id: FieldId) -> Result<&Field, Error> {
        self.domain.fields().get(id)
    }

    /// Every field, oldest first.
    pub fn fields(&self) -> impl Iterator<Item = (FieldId, &Field)> {
        self.domain.fields().iter()
    }

    /// Changes a field. Setting what it has already, as a game may in every frame, wakes nothing.
    pub fn set_field(&mut self, id: FieldId, field: Field) -> Result<(), Error> {
        if *self.field(id)? == field {
            return Ok(());
        }
        let left = self.domain.fields().bounds_of(id, self.domain.units())?;
        self.domain.set_field(id, field)?;
        self.editor().wake_within(left);
        self.wake_field(id)
    }

    /// Removes a field.
    pub fn remove_field(&mut self, id: FieldId) -> Result<(), Error> {
        self.wake_field(id)?;
        self.domain.remove_field(id)
    }

    /// Gravity with every field but the winds at `point`, in m/s². A player stands against this.
    pub fn gravity_at(&self, point: impl Into<Vec2>) -> Result<Vec2, Error> {
        let units = self.domain.units();
        let point = units.point_in(units.check_point("point", point.into())?).as_vec2();
        Ok(self.gravity() + units.vector_out(self.domain.fields().added_to(Vec2::ZERO, point)))
    }

    /// Throws particles and dynamic bodies away from `centre`, at once.
    ///
    /// Water there gains `speed`, in m/s, and less and less out to `radius`, in metres. What is
    /// denser gains less, and what is lighter up to twice as much. Fixed obstacles shield what is
    /// behind them, so [`carve`](Self::carve) a crater first. A negative speed pulls inwards.
    pub fn explode(
        &mut self,
        centre: impl Into<Vec2>,
        radius: f32,
        speed: f32,
    ) -> Result<(), Error> {
        self.editor().explode(centre.into(), radius, speed)
    }

    fn wake_field(&mut self, id: FieldId) -> Result<(), Error> {
        let bounds = self.domain.fields().bounds_of(id, self.domain.units())?;
        self.editor().wake_within(bounds);
        Ok(())
    }
}
