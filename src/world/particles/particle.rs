//! What the caller sees of one particle.

use super::material::Colour;
use crate::world::ids::{GroupId, MaterialId};
use glam::Vec2;

/// A copy of one particle's state.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Particle {
    /// Its place in [`World::positions`](crate::World::positions) and the other lists, until a particle is removed.
    pub index: usize,
    /// In metres.
    pub position: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// In pascals, above the air's.
    pub pressure: f32,
    /// In kilograms: density × spacing².
    pub mass: f32,
    /// What it is made of.
    pub material: MaterialId,
    /// The fill it came from, if it came from one.
    pub group: Option<GroupId>,
    /// Its colour, after any mixing.
    pub colour: Colour,
    /// Its unbroken bonds: up to 6 in a solid, and otherwise 0.
    pub bonds: usize,
    /// Seconds it has left, usually infinity.
    pub lifetime: f32,
    /// Your own number.
    pub user_data: u64,
}
