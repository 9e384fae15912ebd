//! Where flecks are born: at the surface, where neighbours run into or past each other and trap
//! air, or are torn apart. A pond that falls as one makes none.

use super::fleck::{FleckKind, State};
use super::set::{Foam, Scales};
use crate::delaunay::topology::GHOST;
use crate::solver::model::REACH;
use crate::world::bodies::Sight;
use crate::world::particles::{Material, MaterialKind};
use crate::world::queries::Query;
use glam::Vec2;
use std::f32::consts::TAU;

/// Neighbours must slip by this many spacings a beat to make any fleck...
const ONSET: f32 = 0.45;
/// ...and more to overcome viscosity and surface tension: these Reynolds and Weber numbers.
const ONSET_REYNOLDS: f32 = 30.0;
const ONSET_WEBER: f32 = 12.0;
/// They must also move at this many times that speed. A new fill's particles jostle, but go nowhere.
const LEAST_FLOW: f32 = 2.0;
/// Slip beyond the onset counts up to this many spacings a beat, or one jet would use up all the flecks.
const MOST_SLIP: f32 = 0.5;
/// Bubbles and drops of spray for each spacing of it.
const BUBBLES: f32 = 8.0;
const SPRAY: f32 = 5.0;
/// The flow at the end of a step stands for at most this many beats of it.
const LONGEST_SAMPLE: f32 = 3.0;
/// Births tail off as the flecks near this many for each particle, times the amount.
const FLECKS_PER_PARTICLE: f32 = 0.5;
/// Bubbles last longest, so they stop at this share of that and leave room for spray.
const BUBBLES_SHARE: f32 = 0.8;
/// The least and greatest radius in spacings, and life in beats.
const RADII: [f32; 2] = [0.07, 0.3];
const LIVES: [f32; 2] = [15.0, 50.0];

/// SplitMix64, in the library so that a snapshot's foam goes on alike in any build.
struct Random(u64);

impl Random {
    /// From 0 to 1.
    fn next(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 40) as f32 / (1 << 24) as f32
    }

    fn in_disc(&mut self) -> Vec2 {
        self.next().sqrt() * Vec2::from_angle(TAU * self.next())
    }
}

/// How a particle moves among those that it touches, in solver units.
#[derive(Default)]
struct Slip {
    /// The mean of |Δv|·(1 − cos)/2, where cos is 1 for a pair that is parting head on...
    closing: f32,
    /// ...and of |Δv|·(1 + cos)/2.
    parting: f32,
    /// Their mean speed.
    flow: f32,
    /// Away from them, towards the air.
    outward: Vec2,
}

fn slip_at(query: &Query, slot: u32, onset: f32) -> Slip {
    let (motions, mut slip, mut count) = (&query.engine.particles().motions, Slip::default(), 0.0);
    let own = motions[slot as usize];
    for other in query.engine.mesh().topology.neighbours(slot).filter(|&other| other != GHOST) {
        let other = motions[other as usize];
        let (offset, change) = (own.position - other.position, own.velocity - other.velocity);
        if offset.length_squared() > REACH * REACH {
            continue;
        }
        let (away, speed) = (offset.normalize_or_zero(), change.length());
        if speed > onset && query.bodies.separates(own.position, other.position) {
            continue;
        }
        slip.closing += 0.5 * (speed - change.dot(away));
        slip.parting += 0.5 * (speed + change.dot(away));
        slip.flow += other.velocity.length();
        slip.outward += away;
        count += 1.0;
    }
    let share = f32::max(count, 2.0).recip();
    let [closing, parting, flow] = [slip.closing, slip.parting, slip.flow].map(|sum| share * sum);
    Slip { closing, parting, flow, ..slip }
}

impl Foam {
    pub(super) fn add_flecks(&mut self, query: &Query, materials: &[Material], scales: Scales) {
        let (engine, particles) = (query.engine, query.engine.particles());
        let (spacing, Scales { beat, dt }) = (query.domain.def().spacing, scales);
        let most = FLECKS_PER_PARTICLE * self.amount * query.table.len() as f32;
        let fullness = self.flecks.len() as f32 / most.max(1.0);
        let (bubbles, spray) = ((1.0 - fullness / BUBBLES_SHARE).max(0.0), 1.0 - fullness.powi(2));
        let exposure = self.amount * dt.min(LONGEST_SAMPLE * beat);
        if fullness >= 1.0 || engine.mesh().topology.is_empty() {
            return;
        }
        let (mut random, old) = (Random(self.steps << 32), self.flecks.len());
        let tiles = (0..).zip(engine.tile_sleep().states()).filter(|(_, tile)| !tile.is_asleep);
        for slot in tiles.flat_map(|(tile, _)| engine.slots_of(tile)) {
            let cell = &particles.cells[slot as usize];
            // A nozzle's particles have a negative mass.
            if cell.is_enclosed() || cell.inverse_mass <= 0.0 {
                continue;
            }
            let material = &materials[particles.materials[slot as usize] as usize];
            if material.kind != MaterialKind::Liquid {
                continue;
            }
            let tension = ONSET_WEBER * material.surface_tension / (material.density * spacing);
            let onset = ONSET / beat
                + (ONSET_REYNOLDS * material.viscosity / spacing + tension.sqrt()) / spacing;
            let slip = slip_at(query, slot, onset);
            if slip.flow < LEAST_FLOW * onset {
                continue;
            }
            let excess = |speed: f32| (speed - onset).min(MOST_SLIP / beat);
            let kinds = [
                (FleckKind::Bubble, BUBBLES * bubbles * excess(slip.closing)),
                (FleckKind::Spray, SPRAY * spray * excess(slip.parting)),
            ];
            for (kind, rate) in kinds.into_iter().filter(|&(_, rate)| rate > 0.0) {
                for _ in 0..(rate * exposure + random.next()).min(most) as u32 {
                    self.add(query, slot, material, kind, &slip, &mut random);
                }
            }
        }
        // One violent step may overshoot. Thinning evenly favours no place.
        let kept = (most - old as f32) / (self.flecks.len() - old) as f32;
        if kept < 1.0 {
            let mut at = 0;
            self.flecks.retain(|_| {
                at += 1;
                let due = |count: usize| (count as f32 * kept) as u32;
                at <= old || due(at - old) > due(at - old - 1)
            });
        }
    }

    fn add(
        &mut self,
        query: &Query,
        slot: u32,
        material: &Material,
        kind: FleckKind,
        slip: &Slip,
        random: &mut Random,
    ) {
        let (units, motion) =
            (query.domain.units(), query.engine.particles().motions[slot as usize]);
        let outward = slip.outward.normalize_or_zero();
        let (position, velocity) = if kind == FleckKind::Spray {
            let offset = 0.7 * outward + 0.4 * random.in_disc();
            let (walls, layers) = (query.domain.walls_in(), material.layers());
            if (Sight { bodies: query.bodies, walls, layers })
                .first(motion.position, offset)
                .is_some()
            {
                return;
            }
            let kick = (slip.parting + slip.closing) * (outward + 0.9 * random.in_disc());
            (
                units.point_out(motion.position + offset).as_vec2(),
                units.vector_out(motion.velocity + kick),
            )
        } else {
            (0.5 * random.in_disc(), Vec2::ZERO)
        };
        let index = query.table.index_of_slot(slot);
        self.flecks.push(State {
            number: self.created,
            kind,
            host: query.table.derived().ids[index],
            index: index as u32,
            position,
            velocity,
            // Most are small.
            radius: RADII[0] + (RADII[1] - RADII[0]) * random.next().powi(3),
            life: LIVES[0] + (LIVES[1] - LIVES[0]) * random.next(),
        });
        self.created += 1;
    }
}
