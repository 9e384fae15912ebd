//! The space round a nozzle, in solver units, and the liquid that stands in it.
//!
//! Under water a nozzle is a pump. The rows in its *mouth* are its piston, and the liquid beside and
//! behind them is held still as its *casing*. With none, the pool would flow in behind each row, and
//! leave no room for the next.

use super::emitter::Emitter;
use crate::solver::particles::Motion;
use crate::world::bodies::Bodies;
use crate::world::bounds::Bounds;
use crate::world::domain::{Domain, Units};
use crate::world::engine::Engine;
use glam::Vec2;

/// A nozzle carries its jet this many spacings.
pub(super) const LENGTH: f32 = 2.5;
/// The mouth reaches this far behind the nozzle and past its ends, to keep the casing off new rows.
const CLEARANCE: Vec2 = Vec2::new(0.5, 0.2);
/// The casing's thickness. Its inner layer is sucked by the piston, and must touch nothing free.
const CASING: f32 = 2.0;
/// A probe is wet if a particle is this near.
const PROBE_RADIUS: f32 = 0.9;
/// A nozzle is under water if this share of its probes are wet.
const SUBMERGED: f32 = 0.7;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// So many spacings from where it is let go.
    Mouth(f32),
    Casing,
}

pub(super) struct Mouth {
    centre: Vec2,
    pub velocity: Vec2,
    direction: Vec2,
    half_width: f32,
}

/// The liquid round a nozzle that is under water.
#[derive(Clone, Copy)]
pub(super) struct Ambient {
    pub compression: f32,
    /// Of one of its particles.
    pub slot: u32,
}

impl Mouth {
    pub fn of(emitter: &Emitter, units: &Units) -> Self {
        let [Motion { position: from, velocity }, to] = emitter.ends_in(units);
        let (centre, half_width) = (from.midpoint(to.position), 0.5 * from.distance(to.position));
        Self { centre, velocity, direction: velocity.normalize_or(Vec2::X), half_width }
    }

    /// The point that is so far along the jet and across it.
    fn point(&self, offset: Vec2) -> Vec2 {
        self.centre + self.direction.rotate(offset)
    }

    pub fn place_of(&self, point: Vec2) -> Option<Place> {
        let offset = point - self.centre;
        let (along, beside) =
            (offset.dot(self.direction), offset.perp_dot(self.direction).abs() - self.half_width);
        let beyond = (-along - CLEARANCE.x).max(beside - CLEARANCE.y);
        if beyond < 0.0 {
            (along < LENGTH).then_some(Place::Mouth(LENGTH - along))
        } else {
            (beyond < CASING && along < LENGTH - 1.0).then_some(Place::Casing)
        }
    }

    /// Bounds the mouth and the casing.
    pub fn bounds(&self) -> Bounds {
        let [from, to] = [-1.0, 1.0].map(|side| self.point(Vec2::Y * side * self.half_width));
        Bounds::around(from, to).widened((CLEARANCE + CASING).length())
    }

    /// Whether no obstacle stands between `point` and the nozzle.
    pub fn is_open_to(&self, point: Vec2, bodies: &Bodies) -> bool {
        let across = self.direction.perp_dot(point - self.centre);
        let exit =
            self.point(Vec2::new(CLEARANCE.x, across.clamp(-self.half_width, self.half_width)));
        !bodies.separates(exit, point)
    }

    /// Probes the space just outside the casing. `None` unless it is under water.
    pub fn ambient(&self, engine: &Engine, bodies: &Bodies, domain: &Domain) -> Option<Ambient> {
        let Vec2 { x: back, y: side } = CLEARANCE + CASING + 1.0 + Vec2::Y * self.half_width;
        let beside =
            [-1.0, 1.0].into_iter().flat_map(|along| [-side, side].map(|y| Vec2::new(along, y)));
        let behind = [-1.0, 0.0, 1.0].map(|share| Vec2::new(-back, share * self.half_width));
        let (particles, mut slot) = (engine.particles(), None);
        let (mut sum, mut wet, mut dry) = (0.0, 0.0, 0.0);
        for probe in beside.chain(behind).map(|offset| self.point(offset)) {
            let mut near =
                engine.index().within(particles, probe - PROBE_RADIUS, probe + PROBE_RADIUS);
            let found = near.find(|&slot| self.is_open_to(particles.position(slot), bodies));
            if let Some(found) = found {
                (sum, wet) = (sum + particles.cells[found as usize].mean_compression, wet + 1.0);
                slot = Some(found);
            } else if self.is_open_to(probe, bodies) && bodies.has_room_at(probe, u32::MAX, domain)
            {
                dry += 1.0;
            }
        }
        let slot = slot.filter(|_| wet >= SUBMERGED * (wet + dry))?;
        Some(Ambient { compression: sum / wet, slot })
    }
}
