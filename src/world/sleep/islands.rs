//! Finding the islands in which everything is ready to sleep.

use super::rule::states;
use crate::solver::model::{REACH, STALE_DRIFT};
use crate::solver::particles::{Particles, TILE};
use crate::world::bodies::{Bodies, BodyKind};
use crate::world::bounds::Bounds;
use crate::world::domain::Units;
use crate::world::engine::Engine;
use crate::world::sleep_state::SleepState;

/// Bounds are widened by this, so that those of things that can touch overlap.
const MARGIN: f32 = 0.5 * (REACH + STALE_DRIFT);

/// A tile or a body.
struct Member {
    bounds: Bounds,
    is_awake: bool,
}

#[derive(Default)]
pub(crate) struct Islands {
    /// The tiles, then the bodies.
    members: Vec<Member>,
    /// The bounds of sleeping tiles, which do not change.
    known: Vec<Option<Bounds>>,
    /// During the search: the members that nothing has woken yet, and the awake ones whose
    /// neighbours are still to be woken.
    unreached: Vec<usize>,
    front: Vec<usize>,
}

/// Bounds a tile's particles over the next `horizon` seconds.
fn tile_bounds(particles: &Particles, tile: usize, horizon: f32) -> Bounds {
    let slots = tile * TILE..particles.capacity().min((tile + 1) * TILE);
    let motions = slots
        .filter(|&slot| particles.is_occupied(slot as u32))
        .map(|slot| particles.motions[slot]);
    let paths = motions
        .map(|motion| Bounds::around(motion.position, motion.position + horizon * motion.velocity));
    paths.fold(Bounds::EMPTY, Bounds::union).widened(MARGIN)
}

impl Islands {
    /// Must follow a sort, which puts other particles in the tiles.
    pub fn forget_bounds(&mut self) {
        self.known.clear();
    }

    /// Puts to sleep or wakes each island, for the `horizon` seconds from `now`. Nothing new falls
    /// asleep unless the host's copy of the particles is current.
    pub fn update(
        &mut self,
        engine: &mut Engine,
        bodies: &mut Bodies,
        units: &Units,
        now: f64,
        horizon: f32,
        time_to_sleep: f32,
    ) {
        let is_current = engine.is_current();
        let may_sleep = |state: &SleepState| {
            state.is_asleep || (is_current && state.seconds_still >= time_to_sleep)
        };
        if !states(engine, bodies).any(may_sleep) {
            return;
        }
        let tiles = engine.tile_sleep().states();
        self.members.clear();
        self.known.resize(tiles.len(), None);
        for (index, (tile, known)) in tiles.iter().zip(&mut self.known).enumerate() {
            let bounds = known.filter(|_| tile.is_asleep).unwrap_or_else(|| {
                tile_bounds(engine.particles(), index, if tile.is_asleep { 0.0 } else { horizon })
            });
            *known = tile.is_asleep.then_some(bounds);
            self.members.push(Member { bounds, is_awake: !may_sleep(tile) });
        }
        self.members.extend(bodies.coupled().map(|body| {
            let speed = body.surface_speed(units, now);
            let is_driven = body.kind() == BodyKind::Kinematic && speed > 0.0;
            Member {
                bounds: body.bounds_in(units).widened(MARGIN + speed * horizon),
                is_awake: is_driven || !may_sleep(body.sleep()),
            }
        }));
        self.spread_waking();
        let (of_tiles, of_bodies) = self.members.split_at(tiles.len());
        engine.set_awake(of_tiles.iter().map(|member| member.is_awake));
        bodies.set_awake(of_bodies.iter().map(|member| member.is_awake));
    }

    /// Wakes every member that touches an awake one, directly or through others.
    fn spread_waking(&mut self) {
        let Self { members, unreached, front, .. } = self;
        unreached.clear();
        for (index, member) in members.iter().enumerate() {
            if member.is_awake { &mut *front } else { &mut *unreached }.push(index);
        }
        while let Some(awake) = front.pop() {
            let Bounds { low, high } = members[awake].bounds;
            unreached.retain(|&other| {
                members[other].is_awake = members[other].bounds.overlaps(low, high);
                front.extend(members[other].is_awake.then_some(other));
                !members[other].is_awake
            });
        }
    }
}
