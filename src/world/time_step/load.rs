//! Foreseeing an island's load from heights, speeds and forces, in solver units.

use super::datum::{Datum, Scratch, quantile};
use super::squeeze::Squeeze;
use crate::solver::model::CUT_CORE;
use crate::solver::particles::{Cell, Motion};
use crate::world::bodies::{Bodies, Body, BodyKind};
use crate::world::domain::Domain;
use crate::world::engine::Engine;
use crate::world::islands::Island;
use crate::world::particles::ParticleSet;
use crate::world::sources::Sources;
use glam::Vec2;

/// The load is judged from about this many particles, spread evenly through the island.
const SAMPLE: usize = 512;
/// Fewer new particles than this are spray, which the rest need not be stiff enough to stop.
pub(crate) const SMALLEST_FILL: usize = 16;
/// In spray, at most one particle in this many is inside a drop.
const SPRAY_BULK: f32 = 8.0;
/// Spray needs no more stiffness than would bear a layer this many spacings deep.
const SPRAY_DEPTH: f32 = 2.0;
/// An island is nearly at rest if its particles have this share of the speed √head.
const CALM: f32 = 0.06;
/// The solver follows an island whose speed is this many times that of its load.
const CARRIED: f32 = 2.0;

/// What an island asks of its liquid just now, as heads.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Load {
    /// Of the bulk of the particles, and of emitters and bodies. Spray does not count.
    pub typical: f32,
    /// Of nearly everything.
    pub peak: f32,
    /// Of what has just come, or is just about to land.
    pub sudden: f32,
    /// The mean strength of gravity with the fields.
    pub gravity: f32,
    /// The particles' mean squared speed, as the island sees it.
    pub stir: f32,
    /// The compression of its most squeezed patch.
    pub squeeze: f32,
    /// Whether nothing bears any load.
    pub is_spray: bool,
    /// If it is nearly at rest, with a particle pinched under a free body: its `stir` over the most
    /// that counts as that.
    pub pinched: Option<f32>,
    /// The velocity of an island that travels fast, clear of all fixed obstacles. Otherwise zero.
    pub frame: Vec2,
}

impl Load {
    /// Whether the island is nearly at rest.
    pub fn is_calm(self) -> bool {
        self.stir < CALM * CALM * self.typical
    }

    /// That of two islands that run together.
    pub(super) fn union(self, other: Self) -> Self {
        Self {
            typical: self.typical.max(other.typical),
            peak: self.peak.max(other.peak),
            sudden: self.sudden.max(other.sudden),
            gravity: self.gravity.max(other.gravity),
            stir: self.stir.min(other.stir),
            squeeze: self.squeeze.max(other.squeeze),
            is_spray: self.is_spray && other.is_spray,
            pinched: self.pinched.into_iter().chain(other.pinched).reduce(f32::min),
            frame: Vec2::ZERO,
        }
    }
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

/// Whether a cell is inside a body of matter, or may be.
fn is_bulk(cell: &Cell) -> bool {
    cell.is_enclosed() || cell.is_fresh()
}

impl LoadSources<'_> {
    pub(super) fn bodies_of(&self, island: Island) -> impl Iterator<Item = &Body> + Clone {
        island.bodies.iter().filter_map(|&id| self.bodies.get(id).ok())
    }

    /// Sets `sample` to some of the island's particles, and returns how many of them are of its bulk.
    /// Those come first.
    fn sample(&self, island: Island, sample: &mut Vec<Motion>) -> usize {
        let particles = self.engine.particles();
        let stride = self.engine.count_in(island.tiles).div_ceil(SAMPLE) | 1;
        let mut bulk = 0;
        sample.clear();
        for &tile in island.tiles {
            let slots = self.engine.slots_of(tile);
            for slot in (slots.start.next_multiple_of(stride as u32)..slots.end).step_by(stride) {
                if particles.is_occupied(slot) {
                    sample.push(particles.motions[slot as usize]);
                    if is_bulk(&particles.cells[slot as usize]) {
                        let last = sample.len() - 1;
                        sample.swap(bulk, last);
                        bulk += 1;
                    }
                }
            }
        }
        bulk
    }

    /// The load in the next `span` seconds. The island's heaviest particle has `most_mass`.
    pub fn measure(
        &self,
        island: Island,
        span: f32,
        most_mass: f32,
        scratch: &mut Scratch,
    ) -> Load {
        let bulk = self.sample(island, &mut scratch.sample);
        let units = self.domain.units();
        let jets = self.sources.jets_among(island.emitters).flat_map(|jet| jet.ends_in(units));
        if scratch.sample.is_empty() {
            scratch.sample.extend(jets.clone());
        }
        let (datum, passage) = Datum::of(self, island, span, bulk, scratch);

        let Scratch { sample, values: heads } = scratch;
        heads.clear();
        heads.extend(sample.iter().map(|&motion| datum.head(motion)));
        // A still column's heads are spread evenly, so this is its full height.
        let mut load = Load { typical: quantile(heads, 0.9) / 0.9, ..Load::default() };
        (load.peak, load.gravity) = (quantile(heads, 0.995), datum.potential.pull);
        let is_spray = passage.is_clear && SPRAY_BULK * bulk as f32 <= sample.len() as f32;
        if is_spray {
            let least = SPRAY_DEPTH * load.gravity;
            (load.typical, load.peak) = (load.typical.min(least), load.peak.min(least));
        }

        load.stir = self.stir_of(island, datum.velocity);
        load.squeeze = Squeeze::of(island.tiles, self.engine).most;
        let unrest = load.stir / (CALM.powi(2) * load.typical);
        load.pinched = (unrest < 1.0 && self.has_pinched(island)).then_some(unrest);

        let of_bodies = self.bodies_of(island).map(|body| self.head_of(body, &datum, most_mass));
        let pushes = jets.map(|end| datum.head(end)).chain(of_bodies).chain(self.pull(island));
        // A vortex may press the whole island against a side.
        let size = (self.engine.count_in(island.tiles) as f32).sqrt();
        let stirred = Some(datum.potential.stirring * size).filter(|&head| head > 0.0 && !is_spray);
        let push = pushes.chain(stirred).reduce(f32::max);
        load.is_spray = is_spray && push.is_none();
        load.typical = load.typical.max(push.unwrap_or(0.0));
        load.sudden = self.head_of_new(island, &datum);
        if passage.is_landing {
            load.sudden = load.sudden.max(load.typical);
        }
        let surroundings = (self.engine, self.bodies, self.domain);
        let pumped =
            self.sources.pump_load(island.emitters, self.particles.materials(), surroundings);
        load.sudden = load.sudden.max(pumped.unwrap_or(0.0) * load.typical);
        if passage.is_clear
            && datum.velocity.length_squared() > CARRIED.powi(2) * 2.0 * load.typical
        {
            load.frame = datum.velocity;
        }
        load
    }

    /// From every particle, since the sample changes with what else is in the world.
    fn stir_of(&self, island: Island, velocity: Vec2) -> f32 {
        let (particles, mut sum) = (self.engine.particles(), 0.0);
        for slots in island.tiles.iter().map(|&tile| self.engine.slots_of(tile)) {
            let slots = slots.start as usize..slots.end as usize;
            for (motion, cell) in
                particles.motions[slots.clone()].iter().zip(&particles.cells[slots])
            {
                let is_occupied = f32::from(u8::from(cell.inverse_mass != 0.0));
                sum += is_occupied * motion.velocity.distance_squared(velocity);
            }
        }
        sum / self.engine.count_in(island.tiles).max(1) as f32
    }

    fn has_pinched(&self, island: Island) -> bool {
        let particles = self.engine.particles();
        self.bodies_of(island).filter(|body| body.kind() == BodyKind::Dynamic).any(|body| {
            let near = body.bounds_in(self.domain.units()).widened(CUT_CORE);
            let mut slots = self.engine.index().within(particles, near.low, near.high);
            slots.any(|slot| self.bodies.pinches(particles.position(slot), self.domain))
        })
    }

    fn head_of(&self, body: &Body, datum: &Datum, most_mass: f32) -> f32 {
        let units = self.domain.units();
        let speed = body.speed_against(datum.velocity, units, self.now);
        if body.kind() == BodyKind::Dynamic {
            datum.head(body.motion_in(units)).max(0.5 * speed * speed)
                + self.weight_of(body) / most_mass.max(1.0)
        } else {
            // Liquid bounces off a paddle at up to twice its speed.
            let own = speed.min(body.surface_speed(units, self.now));
            (0.5 * speed * speed).max(2.0 * own * own)
        }
    }

    /// For each spacing of its width.
    fn weight_of(&self, body: &Body) -> f32 {
        let units = self.domain.units();
        self.domain.most_pull(body.reach_in(units)) * body.mass_in(units)
            / (2.0 * body.extent_in(units))
    }

    /// That of the caller's forces, if they all pressed a square of its particles against a side.
    fn pull(&self, island: Island) -> Option<f32> {
        let is_own = |slot| island.tiles.binary_search(&Engine::tile_of(slot)).is_ok();
        let forces = self.particles.accelerations(self.domain.units());
        let own = forces.filter(|&(slot, _)| is_own(slot)).map(|(_, force)| force.length());
        Some(own.reduce(|a, b| a + b)? / (self.engine.count_in(island.tiles) as f32).sqrt())
    }

    /// The greatest head in the bulk of the tiles that are new to the island.
    fn head_of_new(&self, island: Island, datum: &Datum) -> f32 {
        let particles = self.engine.particles();
        let new =
            island.tiles.chunks(1).filter(|tile| self.engine.tiles()[tile[0] as usize].is_new);
        let bulk = new.flat_map(|tile| self.engine.occupied_in(tile));
        let bulk = bulk.filter(|&slot| is_bulk(&particles.cells[slot as usize]));
        let heads = bulk.map(|slot| datum.head(particles.motions[slot as usize]));
        let (count, most) = heads.fold((0, 0.0), |(count, most), head| (count + 1, head.max(most)));
        if count >= SMALLEST_FILL { most } else { 0.0 }
    }

    /// For bodies with no particles near: the head of their weight and their height above the floor,
    /// and that of their speed.
    pub(super) fn measure_dry(&self, island: Island) -> [f32; 2] {
        let (gravity, units) = (self.domain.gravity_in(), self.domain.units());
        let floor = self.bodies.floor(self.domain);
        let heads = self.bodies_of(island).map(|body| {
            let speed = body.surface_speed(units, self.now);
            if body.kind() != BodyKind::Dynamic {
                return [0.0, 2.0 * speed * speed];
            }
            let potential = 0.5 * gravity.length() - gravity.dot(body.motion_in(units).position);
            let [height, motion] =
                floor.map_or([0.0; 2], |floor| [potential - floor, 0.5 * speed * speed]);
            [height + self.weight_of(body), motion]
        });
        heads.fold([0.0; 2], |a, b| [a[0].max(b[0]), a[1].max(b[1])])
    }
}
