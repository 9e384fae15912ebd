//! Areas that report the particles entering and leaving them.

use super::World;
use super::ids::{ParticleId, RegionId};
use crate::Error;
use crate::geometry::shape::Shape;
use serde::{Deserialize, Serialize};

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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Region {
    pub shape: Shape,
    /// Sorted.
    inside: Vec<ParticleId>,
}

impl World {
    /// Watches an area. Particles already in it enter at the next step.
    pub fn add_region(&mut self, shape: Shape) -> Result<RegionId, Error> {
        self.state.units.check_area(&shape)?;
        self.state.regions.try_add(Region { shape, inside: Vec::new() })
    }

    /// A region's area.
    pub fn region(&self, id: RegionId) -> Result<&Shape, Error> {
        Ok(&self.state.regions.get(id)?.shape)
    }

    /// Every region, oldest first.
    pub fn regions(&self) -> impl Iterator<Item = (RegionId, &Shape)> {
        self.state.regions.items.iter().map(|(&id, region)| (id, &region.shape))
    }

    /// Moves or reshapes a region, to follow a player, say. The next step reports the particles
    /// that it has gained and lost.
    pub fn set_region(&mut self, id: RegionId, shape: Shape) -> Result<(), Error> {
        self.state.units.check_area(&shape)?;
        self.state.regions.get_mut(id)?.shape = shape;
        Ok(())
    }

    /// Stops watching an area. No event is reported for the particles in it.
    pub fn remove_region(&mut self, id: RegionId) -> Result<(), Error> {
        self.state.regions.remove(id).map(drop)
    }

    /// What changed in the regions between the ends of the last two steps.
    pub fn region_events(&self) -> &[RegionEvent] {
        &self.events
    }

    pub(super) fn watch_regions(&mut self) {
        self.events.clear();
        let mut regions = std::mem::take(&mut self.state.regions.items);
        for (&region, Region { shape, inside }) in &mut regions {
            let mut now: Vec<ParticleId> = self
                .slots_in(shape)
                .into_iter()
                .map(|slot| self.state.roster.id_of_slot(slot))
                .collect();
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
        self.state.regions.items = regions;
    }
}
