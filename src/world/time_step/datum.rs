//! The level from which an island's heights are measured, and the velocity that counts as its rest.
//!
//! Both are its own, so that its load does not depend on where it is or how fast it is carried.

use super::load::LoadSources;
use super::potential::Potential;
use crate::solver::model::REACH;
use crate::solver::particles::Motion;
use crate::world::bodies::BodyKind;
use crate::world::bounds::Bounds;
use crate::world::islands::Island;
use glam::Vec2;

/// An island that nears a fixed obstacle at this share of its speed is about to be stopped by it.
const HEAD_ON: f32 = 0.2;
/// The island looks this many ticks ahead for obstacles.
const LOOK_AHEAD: f32 = 2.0;

/// Kept between steps, so that a steady step allocates nothing.
#[derive(Default)]
pub(crate) struct Scratch {
    pub(super) sample: Vec<Motion>,
    pub(super) values: Vec<f32>,
}

pub(super) struct Datum<'a> {
    pub potential: Potential<'a>,
    /// The potential at the bottom.
    floor: f32,
    pub velocity: Vec2,
}

/// What lies in an island's way.
pub(super) struct Passage {
    /// Whether its particles will touch nothing that is fixed.
    pub is_clear: bool,
    /// Whether it is about to be stopped, from a speed that matters beside its own height.
    pub is_landing: bool,
}

pub(super) fn quantile(values: &mut [f32], share: f32) -> f32 {
    let rank = (share * values.len().saturating_sub(1) as f32) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
}

impl<'a> Datum<'a> {
    /// For the next `span` seconds. The first `bulk` of the sample are inside the matter.
    pub fn of(
        scene: &LoadSources<'a>,
        island: Island,
        span: f32,
        bulk: usize,
        scratch: &mut Scratch,
    ) -> (Self, Passage) {
        let (units, bounds) = (scene.domain.units(), scene.engine.index().bounds_of(island.tiles));
        let potential = Potential::new(scene.domain, bounds, &scratch.sample);
        // Drops that have fallen past the bulk do not make it any deeper.
        let lowest = if bulk > 0 { &scratch.sample[..bulk] } else { &scratch.sample[..] };
        let potentials = lowest.iter().map(|motion| potential.at(motion.position));
        let free = scene.bodies_of(island).filter(|body| body.kind() == BodyKind::Dynamic);
        let undersides = free.clone().map(|body| potential.least_in(body.bounds_in(units)));
        let bottom = potentials.clone().fold(f32::INFINITY, f32::min) - 0.5 * potential.pull;
        let floor = undersides.fold(bottom, f32::min);
        let height = potentials.fold(floor, f32::max) - floor;

        let sum: Vec2 = scratch.sample.iter().map(|motion| motion.velocity).sum();
        let mean = sum / scratch.sample.len().max(1) as f32;
        let ahead = LOOK_AHEAD * span;
        let (travel, fall) = (mean * ahead, 0.5 * potential.gravity * ahead * ahead);
        let nearing = |bounds: Bounds| {
            let swept = bounds.swept(travel).swept(fall).widened(REACH);
            scene.bodies.nearing_speed(swept, mean, scene.domain)
        };
        let own = nearing(bounds);
        let of_bodies = free.filter_map(|body| nearing(body.bounds_in(units)));
        let is_stopped = of_bodies.chain(own).any(|speed| speed >= HEAD_ON * mean.length());
        // With no body to carry it, it rubs on whatever it passes along.
        let is_held_back = is_stopped || (own.is_some() && island.bodies.is_empty());
        // What barely moves as a whole is at rest, and so rounding picks no frame for it.
        let is_moving = mean.length_squared() > HEAD_ON * height;
        let velocity = if is_moving && !is_held_back { mean } else { Vec2::ZERO };
        let passage = Passage {
            is_clear: own.is_none(),
            is_landing: is_stopped && mean.length_squared() > height,
        };
        (Self { potential, floor, velocity }, passage)
    }

    pub fn head(&self, motion: Motion) -> f32 {
        // A particle's column of liquid ends half a spacing above its centre.
        let potential = 0.5 * self.potential.pull + self.potential.at(motion.position) - self.floor;
        potential + 0.5 * motion.velocity.distance_squared(self.velocity)
    }
}
