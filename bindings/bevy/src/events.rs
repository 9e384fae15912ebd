//! The world's events, told by entity and in pixels.

use crate::Physics;
use bevy::prelude::*;
use std::collections::BTreeMap;
use vorofluid::{BodyId, Crossing, Event, MaterialId, RegionId};

/// A message of something that happened in a step. Its entities may have been despawned since.
///
/// Points and speeds are in pixels, and impulses in N·s. What involves no entity is only in
/// [`World::events`](vorofluid::World::events).
#[derive(Message, Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum PhysicsEvent {
    /// Two bodies, one of them dynamic, have come to touch. Each pair is told once.
    #[non_exhaustive]
    Touched {
        /// One of them.
        body: Entity,
        /// The other, or `None` for the walls or a body with no entity.
        other: Option<Entity>,
        /// Where they met.
        point: Vec2,
        /// From `other` towards `body`, of length 1.
        normal: Vec2,
        /// At which they closed.
        speed: f32,
        /// What each gave the other in this step.
        impulse: f32,
    },
    /// Two that touched no longer do.
    #[non_exhaustive]
    Parted {
        /// One of them.
        body: Entity,
        /// The other, or `None` for the walls or a body with no entity.
        other: Option<Entity>,
    },
    /// A body has come to overlap a [`Sensor`](crate::Sensor).
    #[non_exhaustive]
    EnteredSensor {
        /// The sensor.
        sensor: Entity,
        /// The body.
        body: Entity,
    },
    /// A body no longer overlaps a sensor.
    #[non_exhaustive]
    LeftSensor {
        /// The sensor.
        sensor: Entity,
        /// The body.
        body: Entity,
    },
    /// Particles have crossed a sensor's edge.
    #[non_exhaustive]
    ParticlesCrossed {
        /// The sensor.
        sensor: Entity,
        /// How many came in.
        entered: usize,
        /// How many went out or were removed.
        left: usize,
    },
    /// A tenth of a body's outline has come under a liquid.
    #[non_exhaustive]
    EnteredLiquid {
        /// The body.
        body: Entity,
        /// The liquid that wets most of it.
        material: MaterialId,
        /// What the particles gave it in this step.
        impulse: Vec2,
    },
    /// A body is out of the liquid again.
    #[non_exhaustive]
    LeftLiquid {
        /// The body.
        body: Entity,
    },
    /// A [`Joint`](crate::Joint) has broken, and is removed from its entity.
    #[non_exhaustive]
    JointBroke {
        /// The entity that had it.
        joint: Entity,
        /// Its anchor.
        point: Vec2,
    },
    /// A solid that a [`Fill`](crate::Fill) made has cracked.
    #[non_exhaustive]
    BondBroke {
        /// The fill.
        fill: Entity,
        /// Where it cracked.
        point: Vec2,
        /// What it would take to close the crack.
        impulse: f32,
    },
}

pub(crate) fn of_last_step(physics: &Physics, parents: &Query<&ChildOf>) -> Vec<PhysicsEvent> {
    let sensors = physics.links.sensors.iter();
    let sensors = sensors.filter_map(|(&entity, link)| Some((link.id()?, entity))).collect();
    let names = Names { physics, parents, sensors };
    // A body that was made anew must part as the old one before it touches as the new.
    let is_gone = |id| physics.body(id).is_err();
    let (of_gone, others): (Vec<&Event>, _) = physics.events().iter().partition(|event| {
        matches!(**event, Event::Parted { a, b, .. } if is_gone(a) || b.is_some_and(is_gone))
    });
    let mut events: Vec<_> =
        of_gone.iter().chain(&others).filter_map(|it| names.tell(**it)).collect();

    let mut counts = BTreeMap::<RegionId, (usize, usize)>::new();
    for event in physics.region_events() {
        let (entered, left) = counts.entry(event.region).or_default();
        *(if event.crossing == Crossing::Entered { entered } else { left }) += 1;
    }
    events.extend(counts.into_iter().filter_map(|(region, (entered, left))| {
        Some(PhysicsEvent::ParticlesCrossed { sensor: *names.sensors.get(&region)?, entered, left })
    }));
    events
}

struct Names<'a, 'w, 's, 'q> {
    physics: &'a Physics,
    parents: &'a Query<'w, 's, &'q ChildOf>,
    sensors: BTreeMap<RegionId, Entity>,
}

impl Names<'_, '_, '_, '_> {
    fn tell(&self, event: Event) -> Option<PhysicsEvent> {
        let physics = self.physics;
        Some(match event {
            Event::Touched { a, b, point, normal, speed, impulse, .. } => {
                let (body, other, sign) = self.pair(a, b)?;
                let (point, normal) = (physics.to_pixels(point), (sign * normal).to_array().into());
                let speed = speed * physics.pixels_per_metre;
                PhysicsEvent::Touched { body, other, point, normal, speed, impulse }
            }
            Event::Parted { a, b, .. } => {
                let (body, other, _) = self.pair(a, b)?;
                PhysicsEvent::Parted { body, other }
            }
            Event::EnteredRegion { region, body, .. } => {
                let (sensor, body) = self.sensed(region, body)?;
                PhysicsEvent::EnteredSensor { sensor, body }
            }
            Event::LeftRegion { region, body, .. } => {
                let (sensor, body) = self.sensed(region, body)?;
                PhysicsEvent::LeftSensor { sensor, body }
            }
            Event::EnteredLiquid { body, material, impulse, .. } => {
                let impulse = impulse.to_array().into();
                PhysicsEvent::EnteredLiquid { body: physics.entity_of(body)?, material, impulse }
            }
            Event::LeftLiquid { body, .. } => {
                PhysicsEvent::LeftLiquid { body: physics.entity_of(body)? }
            }
            Event::JointBroke { joint, point, .. } => {
                let (&joint, _) =
                    physics.links.joints.iter().find(|it| it.1.id() == Some(joint))?;
                PhysicsEvent::JointBroke { joint, point: physics.to_pixels(point) }
            }
            Event::BondBroke { particles, point, impulse, .. } => {
                let group = particles.iter().find_map(|&id| physics.particle(id).ok()?.group)?;
                let (&fill, _) = physics.links.fills.iter().find(|it| it.1.id() == Some(group))?;
                PhysicsEvent::BondBroke { fill, point: physics.to_pixels(point), impulse }
            }
            _ => return None,
        })
    }

    /// The one with an entity first, and −1 if that has swapped them.
    fn pair(&self, a: BodyId, b: Option<BodyId>) -> Option<(Entity, Option<Entity>, f32)> {
        let b = b.and_then(|b| self.physics.entity_of(b));
        match self.physics.entity_of(a) {
            Some(a) => Some((a, b, 1.0)),
            None => Some((b?, None, -1.0)),
        }
    }

    fn sensed(&self, region: RegionId, body: BodyId) -> Option<(Entity, Entity)> {
        let (sensor, body) = (*self.sensors.get(&region)?, self.physics.entity_of(body)?);
        let is_own = sensor == body || self.parents.iter_ancestors(sensor).any(|it| it == body);
        (!is_own).then_some((sensor, body))
    }
}
