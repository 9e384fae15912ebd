//! What comes back at the start of a batch that the graph is repaired beside: where the particles
//! are heading, and the classifier's verdict on that.
//!
//! A *sighting* is the low 16 bits of each coordinate of a grid point, a quarter of a motion's size.
//! The host knows the rest from where it expects the particle, and a sum for each tile says whether
//! it was right.

use super::device::Gpu;
use super::layout::{Counters, GRID_REACH, GRID_STEPS, SCATTER_X, SCATTER_Y, Verdict};
use super::staging::Staging;
use super::storage::{Scratch, Storage};
use crate::Error;
use crate::solver::Outcome;
use crate::solver::particles::{Cell, Motion, Particles, TILE, slots_of};
use glam::{IVec2, Vec2};

#[derive(Default)]
pub(super) struct Preview {
    pub staging: Staging,
    /// The seconds that it looks ahead.
    span: f32,
    /// For each slot: where it is heading, and if there are two, where it is.
    words: usize,
}

impl Preview {
    /// Ends `encoder` with the copy, and submits it. Returns the bytes that will come back.
    pub fn submit(
        &mut self,
        device @ (_, storage): (&Gpu, &Storage),
        encoder: wgpu::CommandEncoder,
        (stamp, span): (u32, f32),
        counters: Counters,
    ) -> u64 {
        (self.span, self.words) = (span, counters.sighting_words as usize);
        let [start, end] = [counters.first_verdict, counters.first_solid].map(|at| 4 * at as usize);
        let part = (storage.scratch(Scratch::Counters), start, end - start);
        self.staging.submit(device, encoder, stamp, [part].into_iter())
    }

    /// Waits for it, and moves the particles of `tiles` to where they are heading, at the velocity
    /// that takes them there. A tile in which any is too far from where it was expected is left.
    pub fn receive(
        &mut self,
        gpu: &Gpu,
        tiles: &[u32],
        particles: &mut Particles,
        outcome: &mut Outcome,
    ) -> Result<(), Error> {
        let (span, words) = (self.span, self.words);
        self.staging.receive(gpu, |mut cursor| {
            let (mut sightings, mut seen) = ([0; 2 * TILE], [Motion::default(); TILE]);
            for (&tile, verdict) in tiles.iter().zip(cursor.records::<Verdict>(tiles.len())) {
                let tile = tile as usize;
                let slots = slots_of(&(tile..tile + 1), particles.capacity());
                let (motions, cells) =
                    (&mut particles.motions[slots.clone()], &particles.cells[slots]);
                let (sightings, seen) =
                    (&mut sightings[..words * TILE], &mut seen[..motions.len()]);
                cursor.fill(sightings);
                seen.copy_from_slice(motions);
                if follow(seen, cells, sightings, span) == verdict.sum {
                    motions.copy_from_slice(seen);
                    (outcome.flags[tile], outcome.is_fresh[tile]) = (verdict.flags(), true);
                }
            }
        })
    }
}

/// Moves a tile's `motions` to their `sightings`, and returns the sum that the shader should have.
fn follow(motions: &mut [Motion], cells: &[Cell], sightings: &[u32], span: f32) -> u32 {
    let mut sum = 0u32;
    let mut find = |sighting: u32, place: usize, expected: Vec2| {
        let point = nearest_match(sighting, expected);
        let high = point.as_uvec2() >> 16u32;
        let term = high.x.wrapping_mul(SCATTER_X).wrapping_add(high.y.wrapping_mul(SCATTER_Y));
        sum = sum.wrapping_add(term.wrapping_mul(2 * place as u32 + 1));
        point.as_vec2() / GRID_STEPS
    };
    let slots = motions.iter_mut().zip(cells).zip(sightings.chunks_exact(sightings.len() / TILE));
    for (place, ((motion, cell), own)) in slots.enumerate() {
        if cell.inverse_mass != 0.0 {
            let start =
                own.get(1).map_or(motion.position, |&at| find(at, TILE + place, motion.position));
            let position = find(own[0], place, start + motion.velocity * span);
            *motion = Motion { position, velocity: (position - start) / span };
        }
    }
    sum
}

/// The grid point with the low bits of `sighting` that is nearest to `expected`.
#[inline]
fn nearest_match(sighting: u32, expected: Vec2) -> IVec2 {
    let near =
        (expected.clamp(Vec2::splat(-GRID_REACH), Vec2::splat(GRID_REACH)) * GRID_STEPS).as_ivec2();
    let matching = |near: i32, low: u32| near + i32::from((low as i16).wrapping_sub(near as i16));
    IVec2::new(matching(near.x, sighting), matching(near.y, sighting >> 16))
}
