//! The resource that holds the world.

use crate::PhysicsError;
use crate::sync::Links;
use bevy::prelude::{Entity, Resource, Vec2};
use std::ops::{Deref, DerefMut};
use vorofluid::{BodyId, GroupId, JointId, RegionId, World};

/// The [`World`], which it dereferences to, and which of its things belong to which entities.
///
/// To change worlds, insert a new `Physics`. The entities that are left are added to it afresh.
#[derive(Resource)]
pub struct Physics {
    pub(crate) world: World,
    pub(crate) pixels_per_metre: f32,
    pub(crate) links: Links,
}

impl Physics {
    /// Takes a world, which may be empty or come from a scene or a snapshot. Its origin is Bevy's.
    pub fn new(world: World, pixels_per_metre: f32) -> Result<Self, PhysicsError> {
        if !(1e-6..=1e9).contains(&pixels_per_metre) {
            let problem =
                format!("pixels_per_metre must be from 1e-6 to 1e9, not {pixels_per_metre}");
            return Err(PhysicsError::new(None, problem));
        }
        Ok(Self { world, pixels_per_metre, links: Links::default() })
    }

    /// The length of a metre in a `Transform`'s units.
    pub fn pixels_per_metre(&self) -> f32 {
        self.pixels_per_metre
    }

    /// A point or a velocity of Bevy's, as the world takes it.
    pub fn to_metres(&self, pixels: Vec2) -> [f32; 2] {
        (pixels / self.pixels_per_metre).into()
    }

    /// A point or a velocity of the world's, as Bevy takes it.
    pub fn to_pixels(&self, metres: impl Into<[f32; 2]>) -> Vec2 {
        Vec2::from(metres.into()) * self.pixels_per_metre
    }

    /// What an entity's [`Body`](crate::Body) became, from the first step after it was spawned.
    pub fn body_of(&self, entity: Entity) -> Option<BodyId> {
        self.links.bodies.get(&entity)?.id()
    }

    /// Likewise its [`Joint`](crate::Joint).
    pub fn joint_of(&self, entity: Entity) -> Option<JointId> {
        self.links.joints.get(&entity)?.id()
    }

    /// Likewise its [`Fill`](crate::Fill).
    pub fn group_of(&self, entity: Entity) -> Option<GroupId> {
        self.links.fills.get(&entity)?.id()
    }

    /// Likewise its [`Sensor`](crate::Sensor).
    pub fn region_of(&self, entity: Entity) -> Option<RegionId> {
        self.links.sensors.get(&entity)?.id()
    }

    /// The entity of a body that a query or a ray cast has found.
    pub fn entity_of(&self, body: BodyId) -> Option<Entity> {
        self.links.entities.get(&body).copied()
    }
}

impl Deref for Physics {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl DerefMut for Physics {
    fn deref_mut(&mut self) -> &mut World {
        &mut self.world
    }
}
