//! Merging packs before they touch.
//!
//! The nearest particles of two packs are at their surfaces, and neighbours in the graph.

use super::state::Engine;
use crate::delaunay::topology::GHOST;
use crate::solver::model::{REACH, SKIN, STALE_DRIFT};
use crate::solver::particles::Motion;
use crate::world::bodies::Bodies;
use glam::Vec2;

/// An impact may speed a particle up by this factor before the packs are next looked at.
const SURGE: f32 = 1.5;

/// What may happen in the `seconds` to come.
#[derive(Clone, Copy)]
pub(crate) struct Horizon {
    pub seconds: f32,
    pub gravity: Vec2,
    /// The most acceleration that gravity and the fields give.
    pub pull: f32,
    /// The lowest and highest corner of the walls, if there are any.
    pub walls: Option<(Vec2, Vec2)>,
}

impl Horizon {
    /// How far apart two things that now move at up to `speed` may be, and yet meet.
    pub fn reach(&self, speed: f32) -> f32 {
        let fall = 0.5 * self.pull * self.seconds;
        REACH + STALE_DRIFT + (SURGE * speed + fall) * self.seconds
    }

    /// Whether there is a way from `mover` to `point` past the fixed obstacles: a straight one, or
    /// one that opens as it flies on.
    pub fn has_way(&self, mover: Motion, point: Vec2, bodies: &Bodies) -> bool {
        let ahead =
            mover.position + (mover.velocity + 0.5 * self.gravity * self.seconds) * self.seconds;
        let ahead = self.walls.map_or(ahead, |(low, high)| ahead.max(low + SKIN).min(high - SKIN));
        !bodies.walls_off(mover.position, point)
            || !(bodies.walls_off(mover.position, ahead) || bodies.walls_off(ahead, point))
    }

    /// `margin` is added to the reach.
    pub fn may_meet(&self, a: Motion, b: Motion, margin: f32, bodies: &Bodies) -> bool {
        let speeds = [a.velocity, b.velocity, a.velocity - b.velocity].map(Vec2::length_squared);
        let (faster, slower) = if speeds[0] >= speeds[1] { (a, b) } else { (b, a) };
        let reach = margin + self.reach(speeds.into_iter().fold(0.0, f32::max).sqrt());
        a.position.distance_squared(b.position) < reach * reach
            && self.has_way(faster, slower.position, bodies)
    }
}

impl Engine {
    /// Merges each pack that is awake with those that it may touch within `horizon`.
    pub fn merge_packs(&mut self, horizon: Horizon, bodies: &Bodies) {
        let mut packs = self.tiles.iter().filter(|tile| tile.count > 0).map(|tile| tile.pack);
        if packs.next().is_none_or(|first| packs.all(|pack| pack == first)) {
            return;
        }
        let mut ring = std::mem::take(&mut self.ring);
        for tile in 0..self.tiles.len() {
            if self.sleep.states()[tile].is_asleep {
                continue;
            }
            // A new particle may have been swallowed by another pack already.
            let is_new = self.tiles[tile].is_new;
            for slot in self.slots_of(tile as u32) {
                let cell = self.particles.cells[slot as usize];
                if cell.inverse_mass == 0.0 || (cell.is_enclosed() && !is_new) {
                    continue;
                }
                let host = self.mesh.duplicates.host(slot);
                self.mesh.ring(slot, &mut ring);
                for other in ring.iter().copied().filter(|&other| other != GHOST).chain(host) {
                    let (own, theirs) = (self.pack_of(slot), self.pack_of(other));
                    let motion = |slot: u32| self.particles.motions[slot as usize];
                    if own != theirs && horizon.may_meet(motion(slot), motion(other), 0.0, bodies) {
                        self.merge(own, theirs);
                    }
                }
            }
        }
        self.ring = ring;
    }
}
