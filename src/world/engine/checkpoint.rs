//! The particles' motions when the bodies' plan began.
//!
//! Until the plan ends, the host has only a GPU's guesses at them, which may lie in an obstacle. If
//! the device is lost, the world goes on from here.

use crate::solver::particles::{Motion, Particles, slots_of};
use std::ops::Range;

#[derive(Debug, Default)]
pub(super) struct Checkpoint {
    tiles: Vec<u32>,
    motions: Vec<Motion>,
}

fn slots(tile: u32, particles: &Particles) -> Range<usize> {
    slots_of(&(tile as usize..tile as usize + 1), particles.capacity())
}

impl Checkpoint {
    pub fn take(&mut self, particles: &Particles, tiles: &[u32]) {
        self.clear();
        self.tiles.extend(tiles);
        for &tile in tiles {
            self.motions.extend(&particles.motions[slots(tile, particles)]);
        }
    }

    pub fn clear(&mut self) {
        self.tiles.clear();
        self.motions.clear();
    }

    /// Goes back to it, if there is one.
    pub fn restore(&mut self, particles: &mut Particles) {
        let mut start = 0;
        for &tile in &self.tiles {
            let slots = slots(tile, particles);
            let end = start + slots.len();
            particles.motions[slots].copy_from_slice(&self.motions[start..end]);
            start = end;
        }
        self.clear();
    }
}
