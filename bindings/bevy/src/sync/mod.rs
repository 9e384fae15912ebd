//! Keeps the world in step with the entities.
//!
//! A *link* records what an entity last asked for, and what that became. Before each step the links
//! are compared with the entities. That catches despawning, disabling and a new world alike, however
//! many frames lie between two steps.

pub(crate) mod areas;
pub(crate) mod bodies;
pub(crate) mod joints;
mod placed_body;

use crate::components::{Drain, Emitter, Fill, Sensor};
use areas::AreaLink;
use bevy::prelude::Entity;
use bodies::BodyLink;
use joints::JointLink;
use std::collections::BTreeMap;
use vorofluid::BodyId;

/// The maps are ordered, so that the same game makes the same calls in every run.
#[derive(Default)]
pub(crate) struct Links {
    pub bodies: BTreeMap<Entity, BodyLink>,
    pub joints: BTreeMap<Entity, JointLink>,
    pub fills: BTreeMap<Entity, AreaLink<Fill>>,
    pub emitters: BTreeMap<Entity, AreaLink<Emitter>>,
    pub drains: BTreeMap<Entity, AreaLink<Drain>>,
    pub sensors: BTreeMap<Entity, AreaLink<Sensor>>,
    pub entities: BTreeMap<BodyId, Entity>,
    /// These stay in `entities` until the next step has reported their partings.
    removed_bodies: Vec<BodyId>,
}

impl Links {
    pub fn forget_removed_bodies(&mut self) {
        for id in self.removed_bodies.drain(..) {
            self.entities.remove(&id);
        }
    }
}
