//! One fleck, as the caller sees it and as it is kept.

use crate::world::ids::ParticleId;
use crate::world::particles::ParticleTable;
use glam::Vec2;

/// Where a [`Fleck`] is. It changes kind as it goes from one place to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FleckKind {
    /// In the air, falling freely.
    Spray,
    /// On the surface, carried along.
    Foam,
    /// In the liquid, rising through it.
    Bubble,
}

/// A speck of foam, spray or air, for the eye only. See [`World::foam`](crate::World::foam).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fleck {
    /// Counts from 0 in order of birth, and is never reused in a world.
    pub number: u64,
    /// Where it is.
    pub kind: FleckKind,
    /// In metres.
    pub position: Vec2,
    /// In m/s.
    pub velocity: Vec2,
    /// In metres: under half a spacing.
    pub radius: f32,
    /// 1 for most of its life, and falling to 0 at the end.
    pub opacity: f32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub number: u64,
    pub kind: FleckKind,
    /// The particle that it rides on. Spray starts its search for the liquid from there.
    pub host: ParticleId,
    /// Where the host was last seen in the table.
    pub index: u32,
    /// Spray's, in SI units. The others' are relative to their hosts, in solver units.
    pub position: Vec2,
    pub velocity: Vec2,
    /// In spacings.
    pub radius: f32,
    /// In beats. See [`Scales`](super::set::Scales).
    pub life: f32,
}

impl State {
    /// The host's place in the table, unless it has been removed.
    #[inline]
    pub fn find_host(&self, table: &ParticleTable) -> Option<usize> {
        let is_in_place = table.derived().ids.get(self.index as usize) == Some(&self.host);
        if is_in_place { Some(self.index as usize) } else { table.index(self.host).ok() }
    }

    pub fn set_host(&mut self, index: usize, table: &ParticleTable) {
        (self.host, self.index) = (table.derived().ids[index], index as u32);
    }
}
