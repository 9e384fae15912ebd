//! New settings for something in a world.

use super::item::Item;
use vorofluid::{
    BodyId, BodySettings, DrainId, Emitter, EmitterId, Error, Field, FieldId, JointId,
    JointSettings, Material, MaterialId, Shape, Vec2, World,
};

#[derive(Clone)]
pub enum Change {
    Body(BodyId, BodySettings),
    BodyAngle(BodyId, f32),
    /// A velocity and a spin.
    BodyMotion(BodyId, Vec2, f32),
    Joint(JointId, JointSettings),
    Emitter(EmitterId, Emitter),
    Drain(DrainId, Shape),
    Field(FieldId, Field),
    Material(MaterialId, Material),
}

impl Change {
    /// What it is for.
    pub fn item(&self) -> Item {
        match *self {
            Self::Body(id, _) | Self::BodyAngle(id, _) | Self::BodyMotion(id, ..) => Item::Body(id),
            Self::Joint(id, _) => Item::Joint(id),
            Self::Emitter(id, _) => Item::Emitter(id),
            Self::Drain(id, _) => Item::Drain(id),
            Self::Field(id, _) => Item::Field(id),
            Self::Material(id, _) => Item::Matter(id),
        }
    }

    /// Returns the changed item. A drain has to be replaced, and so gets a new id.
    pub fn apply(self, world: &mut World) -> Result<Item, Error> {
        let item = self.item();
        match self {
            Self::Body(id, settings) => world.set_body_settings(id, &settings)?,
            Self::BodyAngle(id, angle) => {
                world.place_body(id, world.body(id)?.position(), angle)?
            }
            Self::BodyMotion(id, velocity, spin) => world.set_body_velocity(id, velocity, spin)?,
            Self::Joint(id, settings) => world.set_joint_settings(id, settings)?,
            Self::Emitter(id, emitter) => world.set_emitter(id, emitter)?,
            Self::Drain(id, shape) => {
                world.drain(id)?;
                let new = world.add_drain(shape)?;
                return world.remove_drain(id).map(|()| Item::Drain(new));
            }
            Self::Field(id, field) => world.set_field(id, field)?,
            Self::Material(id, material) => set_material(world, id, material)?,
        }
        Ok(item)
    }
}

/// A new colour also goes to the particles that are there already, unless they are dyed.
fn set_material(world: &mut World, id: MaterialId, material: Material) -> Result<(), Error> {
    let (old, new) = (world.material(id)?.colour, material.colour);
    world.set_material(id, material)?;
    if old == new {
        return Ok(());
    }
    let is_plain = |&index: &usize| {
        let is_old = (0..3).all(|part| (world.colours()[index][part] - old[part]).abs() < 0.01);
        world.particle_materials()[index] == id && is_old
    };
    let plain: Vec<_> = (0..world.len()).filter(is_plain).map(|index| world.ids()[index]).collect();
    plain.into_iter().try_for_each(|particle| world.set_colour(particle, new))
}
