//! Measuring the scene's load, in solver units.

use super::World;
use super::body::BodyKind;
use super::pacing::Load;
use crate::solver::particles::Motion;
use glam::Vec2;

/// The load is judged from about this many particles, spread evenly through the list.
const SAMPLE: usize = 512;
/// A smaller fill is spray, which the rest need not be stiff enough to stop.
const SMALLEST_FILL: usize = 16;

/// The level from which heights are measured, and the velocity that counts as rest.
pub(super) struct Datum {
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

impl World {
    /// The speed, in m/s, and the pressure, in pascals, that the scene's load can reach.
    pub(crate) fn scales(&self) -> (f32, f32) {
        let (pacing, units) = (&self.state.pacing, &self.state.units);
        let mut head = pacing.head.max(1.0);
        if pacing.head == 0.0 || !self.state.new_groups.is_empty() {
            // No step has taken this load in yet.
            let load = self.measure_load(&mut Vec::new());
            head = head.max(load.typical).max(load.added);
        }
        (
            (2.0 * head).sqrt() * self.spacing(),
            head * pacing.most_mass.max(1e-3) * units.mass() as f32,
        )
    }

    fn sample(&self) -> impl Iterator<Item = Motion> + '_ {
        let records = &self.state.roster.records;
        let sample = records.iter().step_by(records.len().div_ceil(SAMPLE).max(1));
        sample.map(|record| self.engine.core.particles.motions[record.slot as usize])
    }

    /// The potential at the lowest point of the walls, or else of the obstacles.
    pub(super) fn floor(&self) -> Option<f32> {
        let (units, gravity) = (&self.state.units, self.gravity_in());
        let lowest = |(low, high): (Vec2, Vec2)| -(gravity * low).max(gravity * high).element_sum();
        let obstacles =
            self.state.bodies.items.values().filter(|body| body.kind != BodyKind::Dynamic);
        self.walls_in()
            .map(lowest)
            .or_else(|| obstacles.map(|body| lowest(body.bounds_in(units))).reduce(f32::min))
    }

    fn datum(&self, scratch: &mut Vec<f32>) -> Datum {
        let gravity = self.gravity_in();
        let mut quantile_of = |share: f32, measure: &dyn Fn(Motion) -> f32| {
            scratch.clear();
            scratch.extend(self.sample().map(measure));
            quantile(scratch, share)
        };
        if let Some(floor) = self.floor() {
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

    pub(super) fn measure_load(&self, heads: &mut Vec<f32>) -> Load {
        let datum = self.datum(heads);
        heads.clear();
        heads.extend(self.sample().map(|motion| datum.head(motion)));
        // A still column's heads are spread evenly, so this is its full height.
        let mut typical = quantile(heads, 0.9) / 0.9;
        let peak = quantile(heads, 0.995);

        let (state, units) = (&self.state, &self.state.units);
        for emitter in state.emitters.items.values().filter(|emitter| emitter.def.is_on()) {
            typical = emitter
                .def
                .ends_in(units)
                .into_iter()
                .map(|end| datum.head(end))
                .fold(typical, f32::max);
        }
        for body in state.bodies.items.values().filter(|body| !body.is_astray) {
            let speed = body.surface_speed(units, state.time);
            typical = typical.max(match body.kind {
                BodyKind::Dynamic => {
                    let position = units.point_in(body.position).as_vec2();
                    let weight = datum.gravity.length() * body.mass_in(units)
                        / (2.0 * body.extent_in(units));
                    let velocity = units.vector_in(body.velocity);
                    datum
                        .head(Motion { position, velocity })
                        .max(0.5 * speed * speed * f32::from(u8::from(self.floor().is_some())))
                        + weight / state.pacing.most_mass.max(1.0)
                }
                // Liquid bounces off a paddle at up to twice its speed.
                _ => 2.0 * speed * speed,
            });
        }

        let mut added = 0.0f32;
        if !state.new_groups.is_empty() {
            let is_large =
                |group| state.groups.get(group).is_ok_and(|&count| count >= SMALLEST_FILL);
            for record in &state.roster.records {
                if record.group().is_some_and(|group| {
                    state.new_groups.binary_search(&group).is_ok() && is_large(group)
                }) {
                    added = added
                        .max(datum.head(self.engine.core.particles.motions[record.slot as usize]));
                }
            }
        }
        Load { typical, peak, added }
    }
}
