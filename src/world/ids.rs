//! Handles to the things in a world.
//!
//! Each kind counts up from zero and no number is used twice, so every id is its own generation:
//! once the thing is gone the id names nothing, ever. An id has meaning only in its own world and
//! in those resumed from its snapshots.

use super::snapshot::{require, saved};
use crate::Error;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The most bodies in a world, and likewise joints, emitters, drains and regions.
pub(crate) const MAX_ITEMS: usize = 10_000;
/// No counter of ids gets this far.
pub(crate) const MAX_CREATED: u64 = 1 << 62;

macro_rules! ids {
    ($($(#[$doc:meta])* $name:ident $noun:literal;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $name(pub(crate) u64);

        impl $name {
            /// Counts from 0 in order of creation, and is never reused in a world.
            pub fn number(self) -> u64 {
                self.0
            }
        }

        impl Id for $name {
            const NOUN: &'static str = $noun;

            fn nth(number: u64) -> Self {
                Self(number)
            }

            fn number(self) -> u64 {
                self.0
            }
        }
    )*};
}

pub(crate) trait Id: Copy + Ord {
    const NOUN: &'static str;

    fn nth(number: u64) -> Self;

    fn number(self) -> u64;

    fn stale() -> Error {
        Error::StaleId(Self::NOUN)
    }
}

ids! {
    /// Names a particle until it is removed.
    ParticleId "particle";
    /// Names the particles of one [`fill`](crate::World::fill), until the last is removed.
    GroupId "group";
    /// Names an obstacle or a rigid body until it is removed.
    BodyId "body";
    /// Names a joint until it breaks or is removed.
    JointId "joint";
    /// Names a force field until it is removed.
    FieldId "field";
    /// Names an emitter until it is removed.
    EmitterId "emitter";
    /// Names a drain until it is removed.
    DrainId "drain";
    /// Names a watched region until it is removed.
    RegionId "region";
}

/// Names one of a world's materials. Materials are never removed.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
pub struct MaterialId(pub(crate) u8);

impl MaterialId {
    /// Every world has it: an inviscid liquid of 1000 kg/m³.
    pub const WATER: Self = Self(0);

    /// Its place in [`World::materials`](crate::World::materials).
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// Things by id, in order of creation.
#[derive(Clone, Debug)]
pub(crate) struct Registry<I: Ord, T> {
    created: u64,
    pub items: BTreeMap<I, T>,
}

impl<I: Id, T> Default for Registry<I, T> {
    fn default() -> Self {
        Self { created: 0, items: BTreeMap::new() }
    }
}

impl<I: Id, T> Registry<I, T> {
    pub fn add(&mut self, item: T) -> I {
        let id = I::nth(self.created);
        self.created += 1;
        self.items.insert(id, item);
        id
    }

    /// Adds one of a kind that a world holds a limited number of.
    pub fn try_add(&mut self, item: T) -> Result<I, Error> {
        if self.items.len() >= MAX_ITEMS {
            let problem = format!("is one too many: a world holds {MAX_ITEMS}");
            return Err(Error::invalid(I::NOUN, problem));
        }
        Ok(self.add(item))
    }

    pub fn save<S>(&self, save: impl Fn(&T) -> S) -> saved::Registry<S> {
        let items = self.items.iter().map(|(id, item)| (id.number(), save(item))).collect();
        saved::Registry { created: self.created, items }
    }

    pub fn restore<S>(
        saved: saved::Registry<S>,
        restore: impl Fn(S) -> Result<T, Error>,
    ) -> Result<Self, Error> {
        let saved::Registry { created, items } = saved;
        require(created < MAX_CREATED && items.keys().all(|&id| id < created), "an id")?;
        let items = items.into_iter().map(|(id, item)| Ok((I::nth(id), restore(item)?)));
        Ok(Self { created, items: items.collect::<Result<_, Error>>()? })
    }

    pub fn get(&self, id: I) -> Result<&T, Error> {
        self.items.get(&id).ok_or_else(I::stale)
    }

    pub fn get_mut(&mut self, id: I) -> Result<&mut T, Error> {
        self.items.get_mut(&id).ok_or_else(I::stale)
    }

    pub fn remove(&mut self, id: I) -> Result<T, Error> {
        self.items.remove(&id).ok_or_else(I::stale)
    }
}
