//! Measuring the scene's load, in solver units.

use crate::solver::particles::Motion;
use crate::world::bodies::{Bodies, BodyKind};
use crate::world::domain::Domain;
use crate::world::engine::Engine;
use crate::world::particles::ParticleSet;
use crate::world::sources::Sources;
use glam::Vec2;

/// The load is judged from about this many particles, spread evenly through the list.
const SAMPLE: usize = 512;
/// A smaller fill is spray, which the rest need not be stiff enough to stop.
const SMALLEST_FILL: usize = 16;

/// What the scene asks of the liquid just now, as heads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    /// Of the bulk of the particles, and of emitters and bodies. Spray does not count.
    pub typical: f32,
    /// Of nearly everything.
    pub peak: f32,
    /// Of the fills since the last step.
    pub added: f32,
}

/// All that can load the liquid, at the time `now`.
pub(crate) struct LoadSources<'a> {
    pub particles: &'a ParticleSet,
    pub engine: &'a Engine,
    pub bodies: &'a Bodies,
    pub sources: &'a Sources,
    pub domain: &'a Domain,
    pub now: f64,
}

/// The level from which heights are measured, and the velocity that counts as rest.
struct Datum {
    gravity: Vec2,
    /// The potential −g·x at the bottom.
    floor: f32,
    velocity: Vec2,
}

impl Datum {
    fn head(&self, motion: Motion) -> f32 {
        // A particle's column of liquid ends half a spacing above its centre.
        let potential =
            0.5 * self.gravity.length() - self.gravity.dot(motion.position) - self.floor;
        potential + 0.5 * motion.velocity.distance_squared(self.velocity)
    }
}

fn quantile(values: &mut [f32], share: f32) -> f32 {
    let rank = (share * values.len().saturating_sub(1) as f32) as usize;
    if values.is_empty() { 0.0 } else { *values.select_nth_unstable_by(rank, f32::total_cmp).1 }
}

impl LoadSources<'_> {
    fn sample(&self) -> impl Iterator<Item = Motion> + '_ {
        let records = self.particles.table().records();
        let sample = records.iter().step_by(records.len().div_ceil(SAMPLE).max(1));
        sample.map(|record| self.engine.particles().motions[record.slot as usize])
    }

    fn datum(&self, scratch: &mut Vec<f32>) -> Datum {
        let gravity = self.domain.gravity_in();
        let mut quantile_of = |share: f32, measure: &dyn Fn(Motion) -> f32| {
            scratch.clear();
            scratch.extend(self.sample().map(measure));
            quantile(scratch, share)
        };
        if let Some(floor) = self.bodies.floor(self.domain) {
            return Datum { gravity, floor, velocity: Vec2::ZERO };
        }
        // With nothing to hit, only the particles' motion relative to one another loads them.
        let mut middle = |axis: usize| {
            0.5 * (quantile_of(0.05, &|motion| motion.velocity[axis])
                + quantile_of(0.95, &|motion| motion.velocity[axis]))
        };
        let velocity = Vec2::new(middle(0), middle(1));
        Datum {
            gravity,
            floor: quantile_of(0.05, &|motion| -gravity.dot(motion.position)),
            velocity,
        }
    }

    /// `heads` is scratch space, and the heaviest particle has `most_mass`.
    pub fn measure(&self, most_mass: f32, heads: &mut Vec<f32>) -> Load {
        let datum = self.datum(heads);
        heads.clear();
        heads.extend(self.sample().map(|motion| datum.head(motion)));
        // A still column's heads are spread evenly, so this is its full height.
        let mut typical = quantile(heads, 0.9) / 0.9;
        let peak = quantile(heads, 0.995);

        let units = self.domain.units();
        for emitter in self.sources.jets() {
            typical = emitter
                .ends_in(units)
                .into_iter()
                .map(|end| datum.head(end))
                .fold(typical, f32::max);
        }
        for body in self.bodies.coupled() {
            let speed = body.surface_speed(units, self.now);
            typical = typical.max(match body.kind() {
                BodyKind::Dynamic => {
                    let position = units.point_in(body.pose().0).as_vec2();
                    let weight = datum.gravity.length() * body.mass_in(units)
                        / (2.0 * body.extent_in(units));
                    let velocity = units.vector_in(body.velocity());
                    datum.head(Motion { position, velocity }).max(
                        0.5 * speed
                            * speed
                            * f32::from(u8::from(self.bodies.floor(self.domain).is_some())),
                    ) + weight / most_mass.max(1.0)
                }
                // Liquid bounces off a paddle at up to twice its speed.
                _ => 2.0 * speed * speed,
            });
        }

        let filled = self.particles.slots_of_new_groups(SMALLEST_FILL);
        let added = filled
            .map(|slot| datum.head(self.engine.particles().motions[slot as usize]))
            .fold(0.0, f32::max);
        Load { typical, peak, added }
    }
}
