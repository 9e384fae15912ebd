//! Areas that report the particles and bodies entering and leaving them.

use super::query::Query;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::bodies::Body;
use crate::world::domain::Units;
use crate::world::event::Event;
use crate::world::ids::{BodyId, ParticleId, RegionId, Registry};
use crate::world::snapshot::{FARTHEST, saved};
use glam::DVec2;
use std::collections::BTreeMap;

/// Which way a particle crossed a region's edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Crossing {
    /// It is inside now, and was not at the end of the step before.
    Entered,
    /// It was inside, and has moved out or been removed.
    Left,
}

/// A change in what a region holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegionEvent {
    /// The region.
    pub region: RegionId,
    /// The particle, whose id is stale if it left by being removed.
    pub particle: ParticleId,
    /// Which way it went.
    pub crossing: Crossing,
}

struct Region {
    shape: Shape,
    /// Both sorted.
    inside: Vec<ParticleId>,
    bodies: Vec<BodyId>,
    /// The body that it moves with, and its shape in that body's frame.
    carrier: Option<(BodyId, Shape)>,
}

/// What has left between two sorted lists, and then what has entered.
fn crossings<'a, T: Ord + Copy>(
    before: &'a [T],
    now: &'a [T],
) -> impl Iterator<Item = (T, Crossing)> {
    let ways = [(before, now, Crossing::Left), (now, before, Crossing::Entered)];
    ways.into_iter().flat_map(|(from, to, crossing)| {
        from.iter().filter(|id| to.binary_search(id).is_err()).map(move |&id| (id, crossing))
    })
}

#[derive(Default)]
pub(crate) struct Regions {
    registry: Registry<RegionId, Region>,
    /// Of the last step.
    events: Vec<RegionEvent>,
}

impl Regions {
    pub fn add(&mut self, shape: Shape, units: &Units) -> Result<RegionId, Error> {
        units.check_area(&shape)?;
        self.registry.try_add(Region {
            shape,
            inside: Vec::new(),
            bodies: Vec::new(),
            carrier: None,
        })
    }

    pub fn get(&self, id: RegionId) -> Result<&Shape, Error> {
        Ok(&self.registry.get(id)?.shape)
    }

    pub fn iter(&self) -> impl Iterator<Item = (RegionId, &Shape)> {
        self.registry.items.iter().map(|(&id, region)| (id, &region.shape))
    }

    pub fn set(&mut self, id: RegionId, shape: Shape, units: &Units) -> Result<(), Error> {
        units.check_area(&shape)?;
        let region = self.registry.get_mut(id)?;
        (region.shape, region.carrier) = (shape, None);
        Ok(())
    }

    pub fn attach(&mut self, id: RegionId, carrier: BodyId, body: &Body) -> Result<(), Error> {
        if body.is_carvable() {
            return Err(Error::invalid("a region", "cannot ride on a carvable obstacle"));
        }
        let (region, (position, angle)) = (self.registry.get_mut(id)?, body.pose());
        let back = DVec2::from_angle(-angle);
        region.carrier = Some((carrier, region.shape.mapped(back, -back.rotate(position))));
        Ok(())
    }

    pub fn remove(&mut self, id: RegionId) -> Result<(), Error> {
        self.registry.remove(id).map(drop)
    }

    pub fn events(&self) -> &[RegionEvent] {
        &self.events
    }

    pub fn clear_events(&mut self) {
        self.events.clear();
    }

    /// Replaces the particles' events with what has changed since the last call, and adds the
    /// bodies' to `of_bodies`.
    pub fn find_events(&mut self, query: &Query, of_bodies: &mut Vec<Event>) {
        self.events.clear();
        for (&region, Region { shape, inside, bodies, carrier }) in &mut self.registry.items {
            if let Some((id, own)) = carrier {
                match query.bodies.get(*id).map(Body::pose) {
                    Ok((position, angle)) => {
                        *shape = own.mapped(DVec2::from_angle(angle), position)
                    }
                    Err(_) => *carrier = None,
                }
            }
            let mut now = query.particles_in(shape);
            now.sort_unstable();
            let crossed = crossings(inside, &now);
            self.events.extend(crossed.map(|(particle, crossing)| RegionEvent {
                region,
                particle,
                crossing,
            }));
            *inside = now;

            let mut now = query.bodies_in(shape);
            now.retain(|&id| carrier.as_ref().is_none_or(|(own, _)| *own != id));
            of_bodies.extend(crossings(bodies, &now).map(|(body, crossing)| match crossing {
                Crossing::Entered => Event::EnteredRegion { region, body },
                Crossing::Left => Event::LeftRegion { region, body },
            }));
            *bodies = now;
        }
    }

    pub fn save(&self) -> (saved::Registry<saved::Region>, BTreeMap<u64, saved::RegionExtras>) {
        let regions = self.registry.save(|Region { shape, inside, .. }| saved::Region {
            shape: shape.into(),
            inside: inside.iter().map(|id| id.number()).collect(),
        });
        let extras = self.registry.save(|Region { bodies, carrier, .. }| saved::RegionExtras {
            bodies: bodies.iter().map(|id| id.number()).collect(),
            carrier: carrier.as_ref().map(|(id, shape)| (id.number(), shape.into())),
        });
        (regions, extras.items)
    }

    pub fn restore(
        saved: saved::Registry<saved::Region>,
        mut extras: BTreeMap<u64, saved::RegionExtras>,
        units: &Units,
    ) -> Result<Self, Error> {
        // A body may carry one out of the range of input.
        let checked = |saved: saved::Shape| {
            let shape = saved.restore();
            if !shape.is_filled() {
                units.check_area(&shape)?;
            }
            shape.validate(f64::from(FARTHEST) * units.spacing).map(|()| shape)
        };
        let items = saved
            .items
            .into_iter()
            .map(|(id, region)| (id, (region, extras.remove(&id).unwrap_or_default())));
        let saved = saved::Registry { created: saved.created, items: items.collect() };
        let registry = Registry::restore(saved, |(region, extras)| {
            let carrier = extras.carrier.map(|(id, own)| checked(own).map(|own| (BodyId(id), own)));
            Ok(Region {
                shape: checked(region.shape)?,
                inside: region.inside.into_iter().map(ParticleId).collect(),
                bodies: extras.bodies.into_iter().map(BodyId).collect(),
                carrier: carrier.transpose()?,
            })
        })?;
        Ok(Self { registry, events: Vec::new() })
    }
}
