//! Areas that report the particles entering and leaving them.

use super::query::Query;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::domain::Units;
use crate::world::ids::{ParticleId, RegionId, Registry};
use crate::world::snapshot::saved;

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
    /// Sorted.
    inside: Vec<ParticleId>,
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
        self.registry.try_add(Region { shape, inside: Vec::new() })
    }

    pub fn get(&self, id: RegionId) -> Result<&Shape, Error> {
        Ok(&self.registry.get(id)?.shape)
    }

    pub fn iter(&self) -> impl Iterator<Item = (RegionId, &Shape)> {
        self.registry.items.iter().map(|(&id, region)| (id, &region.shape))
    }

    pub fn set(&mut self, id: RegionId, shape: Shape, units: &Units) -> Result<(), Error> {
        units.check_area(&shape)?;
        self.registry.get_mut(id)?.shape = shape;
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

    /// Replaces the events with what has changed since the last call.
    pub fn find_events(&mut self, query: &Query) {
        self.events.clear();
        for (&region, Region { shape, inside }) in &mut self.registry.items {
            let mut now = query.particles_in(shape);
            now.sort_unstable();
            for (from, to, crossing) in
                [(&*inside, &now, Crossing::Left), (&now, &*inside, Crossing::Entered)]
            {
                let crossed = from.iter().filter(|id| to.binary_search(id).is_err());
                self.events.extend(crossed.map(|&particle| RegionEvent {
                    region,
                    particle,
                    crossing,
                }));
            }
            *inside = now;
        }
    }

    pub fn save(&self) -> saved::Registry<saved::Region> {
        self.registry.save(|Region { shape, inside }| saved::Region {
            shape: shape.into(),
            inside: inside.iter().map(|id| id.number()).collect(),
        })
    }

    pub fn restore(saved: saved::Registry<saved::Region>, units: &Units) -> Result<Self, Error> {
        let registry = Registry::restore(saved, |saved| {
            let shape = saved.shape.restore();
            units.check_area(&shape)?;
            Ok(Region { shape, inside: saved.inside.into_iter().map(ParticleId).collect() })
        })?;
        Ok(Self { registry, events: Vec::new() })
    }
}
