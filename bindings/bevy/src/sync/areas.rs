//! Fills, emitters, drains and sensors: each is put where its entity is, and never moves it.

use super::Links;
use crate::components::{Drain, Emitter, Fill, Sensor};
use crate::frame::{Frame, Hierarchy};
use crate::{Physics, PhysicsError};
use bevy::prelude::*;
use std::collections::BTreeMap;
use vorofluid::{BodyId, BodyKind, Colour, Error, MaterialId, Matter, World};
use vorofluid::{DrainId, EmitterId, GroupId, RegionId};

pub(crate) struct AreaLink<A: Area> {
    asked: A,
    frame: Frame,
    carrier: Option<BodyId>,
    id: Option<A::Id>,
}

impl<A: Area> AreaLink<A> {
    pub fn id(&self) -> Option<A::Id> {
        self.id
    }
}

pub(crate) struct Place {
    frame: Frame,
    pixels_per_metre: f32,
    /// The dynamic body that the entity moves with.
    carrier: Option<BodyId>,
}

impl Place {
    fn matter(&self, of: MaterialId, velocity: Vec2, colour: Option<Colour>, life: f32) -> Matter {
        let velocity = self.frame.turned(velocity) / self.pixels_per_metre;
        let matter = Matter::new(of).velocity(velocity.to_array()).lifetime(life);
        colour.map_or(matter, |colour| matter.colour(colour))
    }
}

pub(crate) trait Area: Component + Clone + PartialEq {
    type Id: Copy + Send + Sync;
    const FOLLOWS_ENTITY: bool = true;

    fn links(all: &mut Links) -> &mut BTreeMap<Entity, AreaLink<Self>>;

    /// Adds it, or puts it in the place of `old`.
    fn put(&self, world: &mut World, at: &Place, old: Option<Self::Id>) -> Result<Self::Id, Error>;

    /// Fails only if the thing is gone already.
    fn remove(world: &mut World, id: Self::Id) -> Result<(), Error>;
}

pub(crate) fn prepare<A: Area>(
    mut physics: ResMut<Physics>,
    areas: Query<(Entity, Ref<A>)>,
    hierarchy: Hierarchy,
    mut errors: MessageWriter<PhysicsError>,
) {
    let Physics { world, links, pixels_per_metre } = &mut *physics;
    for (_, link) in A::links(links).extract_if(.., |&entity, _| !areas.contains(entity)) {
        link.id.and_then(|id| A::remove(world, id).ok());
    }
    for (entity, area) in &areas {
        let frame = hierarchy.frame(entity, *pixels_per_metre);
        let mut line = std::iter::once(entity).chain(hierarchy.parents.iter_ancestors(entity));
        let carrier = line.find_map(|it| links.bodies.get(&it)?.id());
        let carrier =
            carrier.filter(|&id| world.body(id).is_ok_and(|it| it.kind() == BodyKind::Dynamic));
        let link = A::links(links).get(&entity);
        let is_current = |link: &AreaLink<A>| {
            let has_moved = link.frame != frame || link.carrier != carrier;
            let must_follow = has_moved && (A::FOLLOWS_ENTITY || link.id.is_none());
            !(must_follow || area.is_changed() && *area != link.asked)
        };
        if link.is_some_and(is_current) {
            continue;
        }
        let old = link.and_then(AreaLink::id);
        let place = Place { frame, pixels_per_metre: *pixels_per_metre, carrier };
        let outcome = area.put(world, &place, old);
        let id = outcome.map_err(|it| PhysicsError::new(Some(entity), it).report(&mut errors)).ok();
        let link = AreaLink { asked: A::clone(&area), frame, carrier, id: id.or(old) };
        A::links(links).insert(entity, link);
    }
}

impl Area for Fill {
    type Id = GroupId;
    const FOLLOWS_ENTITY: bool = false;

    fn links(all: &mut Links) -> &mut BTreeMap<Entity, AreaLink<Self>> {
        &mut all.fills
    }

    fn put(&self, world: &mut World, at: &Place, old: Option<GroupId>) -> Result<GroupId, Error> {
        // The old particles go first, or they would take the new ones' room.
        old.and_then(|id| world.remove_group(id).ok());
        let matter = at.matter(self.material, self.velocity, self.colour, self.lifetime);
        world.fill(&self.shape.placed(&at.frame), matter)
    }

    fn remove(world: &mut World, id: GroupId) -> Result<(), Error> {
        world.remove_group(id)
    }
}

impl Area for Emitter {
    type Id = EmitterId;

    fn links(all: &mut Links) -> &mut BTreeMap<Entity, AreaLink<Self>> {
        &mut all.emitters
    }

    fn put(&self, world: &mut World, at: &Place, old: Option<Self::Id>) -> Result<Self::Id, Error> {
        let matter = at.matter(self.material, self.velocity, self.colour, self.lifetime);
        let width = self.width / at.pixels_per_metre;
        let emitter = vorofluid::Emitter::new(at.frame.point(Vec2::ZERO), width, matter);
        match old.filter(|&id| world.emitter(id).is_ok()) {
            Some(id) => world.set_emitter(id, emitter).map(|()| id),
            None => world.add_emitter(emitter),
        }
    }

    fn remove(world: &mut World, id: EmitterId) -> Result<(), Error> {
        world.remove_emitter(id)
    }
}

impl Area for Drain {
    type Id = DrainId;

    fn links(all: &mut Links) -> &mut BTreeMap<Entity, AreaLink<Self>> {
        &mut all.drains
    }

    fn put(&self, world: &mut World, at: &Place, old: Option<DrainId>) -> Result<DrainId, Error> {
        let id = world.add_drain(self.shape.placed(&at.frame))?;
        old.and_then(|id| world.remove_drain(id).ok());
        Ok(id)
    }

    fn remove(world: &mut World, id: DrainId) -> Result<(), Error> {
        world.remove_drain(id)
    }
}

impl Area for Sensor {
    type Id = RegionId;

    fn links(all: &mut Links) -> &mut BTreeMap<Entity, AreaLink<Self>> {
        &mut all.sensors
    }

    fn put(&self, world: &mut World, at: &Place, old: Option<RegionId>) -> Result<RegionId, Error> {
        let shape = self.shape.placed(&at.frame);
        let id = match old.filter(|&id| world.region(id).is_ok()) {
            Some(id) => world.set_region(id, shape).map(|()| id)?,
            None => world.add_region(shape)?,
        };
        // Otherwise it would be a step behind its body.
        at.carrier.map_or(Ok(()), |body| world.attach_region(id, body))?;
        Ok(id)
    }

    fn remove(world: &mut World, id: RegionId) -> Result<(), Error> {
        world.remove_region(id)
    }
}
