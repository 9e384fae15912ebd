//! How long each tile of slots has been still, and whether it sleeps.

use crate::solver::particles::{Motion, Particles, TILE};
use crate::world::sleep_state::{STILL, SleepState};
use crate::world::snapshot::saved;
use glam::Vec2;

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

    /// Keeps the slots in `order`. A new tile has been still only as long as all of its slots have.
    pub fn reorder(&mut self, order: &[u32], particles: &Particles) {
        let merged = |slots: &[u32]| {
            let states = slots.iter().map(|&slot| self.tiles[slot as usize / TILE]);
            states.reduce(|a, b| SleepState {
                seconds_still: a.seconds_still.min(b.seconds_still),
                is_asleep: a.is_asleep && b.is_asleep,
            })
        };
        self.tiles = order.chunks(TILE).filter_map(merged).collect();
        self.anchors = order.iter().map(|&slot| self.anchors[slot as usize]).collect();
        self.fit(particles);
    }

    /// Counts `span` more seconds of stillness for the tiles that have not moved.
    pub fn time_stillness(&mut self, particles: &Particles, span: f32) {
        let slots = self.anchors.chunks_mut(TILE).zip(particles.motions.chunks(TILE));
        for (tile, (anchors, motions)) in self.tiles.iter_mut().zip(slots) {
            let is_near = |(motion, &anchor): (&Motion, &Vec2)| {
                motion.position.distance_squared(anchor) < STILL * STILL
            };
            let is_still = tile.is_asleep || motions.iter().zip(&*anchors).all(is_near);
            tile.seconds_still = if is_still { tile.seconds_still + span } else { 0.0 };
            if !is_still {
                anchors
                    .iter_mut()
                    .zip(motions)
                    .for_each(|(anchor, motion)| *anchor = motion.position);
            }
        }
    }

    pub fn set_awake(&mut self, is_awake: impl Iterator<Item = bool>) {
        self.tiles.iter_mut().zip(is_awake).for_each(|(tile, is_awake)| tile.set_awake(is_awake));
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
