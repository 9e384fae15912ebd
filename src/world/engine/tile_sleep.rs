//! How long each tile of slots has been still, and whether it sleeps.

use crate::solver::particles::{Cell, Motion, Particles, TILE, reordered, slots_of};
use crate::world::sleep_state::{STILL, SleepState};
use crate::world::snapshot::saved;
use glam::{Vec2, Vec3};

#[derive(Debug, Default)]
pub(crate) struct TileSleep {
    /// Where each slot was when its tile last moved.
    anchors: Vec<Vec2>,
    tiles: Vec<SleepState>,
}

impl TileSleep {
    pub fn fit(&mut self, particles: &Particles) {
        self.anchors.resize(particles.capacity(), Vec2::ZERO);
        self.tiles.resize(particles.capacity().div_ceil(TILE), SleepState::default());
    }

    pub fn states(&self) -> &[SleepState] {
        &self.tiles
    }

    pub fn wake(&mut self, slot: u32) {
        if let Some(tile) = self.tiles.get_mut(slot as usize / TILE) {
            *tile = SleepState::default();
        }
    }

    pub fn wake_all(&mut self) {
        self.tiles.fill(SleepState::default());
    }

    /// Keeps the slots in `order`, where `GHOST` is a vacant one. A new tile has been still only as
    /// long as all of its slots have.
    pub fn reorder(&mut self, order: &[u32], particles: &Particles) {
        let merged = |slots: &[u32]| {
            let states = slots.iter().filter_map(|&slot| self.tiles.get(slot as usize / TILE));
            states.copied().reduce(|a, b| SleepState {
                seconds_still: a.seconds_still.min(b.seconds_still),
                is_asleep: a.is_asleep && b.is_asleep,
            })
        };
        self.tiles = order.chunks(TILE).filter_map(merged).collect();
        self.anchors = reordered(&self.anchors, order);
        self.fit(particles);
    }

    pub fn follow_origin(&mut self, shift: Vec2) {
        self.anchors.iter_mut().for_each(|anchor| *anchor -= shift);
    }

    /// Counts `span` more seconds of stillness for a tile, unless it has moved, or its particles' mean
    /// velocity is over `calm`. Sound barely moves them, but must not be frozen in.
    pub fn time_stillness(&mut self, tile: usize, particles: &Particles, span: f32, calm: f32) {
        let slots = slots_of(&(tile..tile + 1), particles.capacity());
        let now = particles.motions[slots.clone()].iter().zip(&particles.cells[slots.clone()]);
        let is_near = |((motion, cell), &anchor): ((&Motion, &Cell), &Vec2)| {
            motion.position.distance_squared(anchor) < STILL * STILL || cell.inverse_mass == 0.0
        };
        let is_calm = || {
            let occupied = now.clone().filter(|(_, cell)| cell.inverse_mass != 0.0);
            let sum: Vec3 = occupied.map(|(own, _)| own.velocity.extend(calm)).sum();
            sum.truncate().length() <= sum.z
        };
        if now.clone().zip(&self.anchors[slots]).all(is_near) && is_calm() {
            self.tiles[tile].seconds_still += span;
        } else {
            self.anchor(tile, particles, 0.0);
        }
    }

    /// Judges a tile from where it is now, each time that it has been still for `seconds` more.
    /// Otherwise the slowest creep would add up to a move, and in a large pool there would always be
    /// some tile that had just made one.
    pub fn renew(&mut self, tile: usize, particles: &Particles, seconds: f32) {
        if self.tiles[tile].seconds_still >= 2.0 * seconds {
            self.anchor(tile, particles, seconds);
        }
    }

    fn anchor(&mut self, tile: usize, particles: &Particles, seconds_still: f32) {
        let slots = slots_of(&(tile..tile + 1), particles.capacity());
        for (anchor, motion) in
            self.anchors[slots.clone()].iter_mut().zip(&particles.motions[slots])
        {
            *anchor = motion.position;
        }
        self.tiles[tile].seconds_still = seconds_still;
    }

    pub fn set_awake(&mut self, tile: usize, is_awake: bool) {
        self.tiles[tile].set_awake(is_awake);
    }

    pub fn save(&self) -> saved::TileSleep {
        saved::TileSleep {
            anchors: bytemuck::cast_slice(&self.anchors).to_vec(),
            tiles: self.tiles.iter().map(SleepState::save).collect(),
        }
    }

    pub fn restore(saved: saved::TileSleep, particles: &Particles) -> Self {
        let mut sleep = Self {
            anchors: saved.anchors.into_iter().map(Vec2::from).collect(),
            tiles: saved.tiles.into_iter().map(SleepState::restore).collect(),
        };
        sleep.fit(particles);
        sleep
    }
}
