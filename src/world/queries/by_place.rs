//! Finding particles by place.

use super::query::Query;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::bounds::Bounds;
use crate::world::ids::ParticleId;
use glam::Vec2;
use std::cell::Cell;

/// To a ray, a particle is a disc of this many spacings: the least that leaves a liquid no holes.
const RAY_RADIUS: f32 = 0.62;

/// Where a ray first meets a particle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct RayHit {
    /// The particle.
    pub particle: ParticleId,
    /// In metres.
    pub point: Vec2,
    /// From the particle's centre through `point`, of length 1.
    pub normal: Vec2,
    /// How far along the ray, from 0 at its start to 1 at its end.
    pub fraction: f32,
}

impl Query<'_> {
    pub fn particles_in(&self, shape: &Shape) -> Vec<ParticleId> {
        let slots = self.engine.slots_in(shape, self.domain.units());
        slots.into_iter().map(|slot| self.table.id_of_slot(slot)).collect()
    }

    /// The particle nearest to `point`, in metres, unless the world is empty.
    pub fn nearest(&self, point: Vec2) -> Result<Option<ParticleId>, Error> {
        let (particles, point) = (self.engine.particles(), self.query_point(point)?);
        // Some of the particles, evenly spread, give a first bound to search within.
        let records = self.table.records();
        let distance = |slot: u32| particles.position(slot).distance_squared(point);
        let sample = records.iter().step_by(records.len().isqrt().max(1)).map(|record| record.slot);
        let Some(mut nearest) = sample.min_by(|&a, &b| distance(a).total_cmp(&distance(b))) else {
            return Ok(None);
        };
        let least = Cell::new(distance(nearest));
        for slot in self
            .engine
            .index()
            .search(particles, |bounds| bounds.distance_squared(point) < least.get())
        {
            if distance(slot) < least.get() {
                nearest = slot;
                least.set(distance(slot));
            }
        }
        Ok(Some(self.table.id_of_slot(nearest)))
    }

    pub fn ray_cast(
        &self,
        from: Vec2,
        to: Vec2,
        mut accepts: impl FnMut(ParticleId) -> bool,
    ) -> Result<Option<RayHit>, Error> {
        let (start, end) = (self.query_point(from)?, self.query_point(to)?);
        let (particles, length) = (self.engine.particles(), start.distance(end));
        let direction = (end - start).normalize_or(Vec2::X);
        let (reach, mut first) = (Cell::new(length), None);
        let meets = |bounds: &Bounds| {
            let (middle, half) =
                (bounds.low.midpoint(bounds.high) - start, 0.5 * (bounds.high - bounds.low));
            let (along, depth) = (middle.dot(direction), half.dot(direction.abs()) + RAY_RADIUS);
            middle.perp_dot(direction).abs() <= half.dot(direction.perp().abs()) + RAY_RADIUS
                && (-depth..=reach.get() + depth).contains(&along)
        };
        for slot in self.engine.index().search(particles, meets) {
            let offset = particles.position(slot) - start;
            let (along, room) = (
                offset.dot(direction),
                RAY_RADIUS * RAY_RADIUS - offset.perp_dot(direction).powi(2),
            );
            let entry = (along - room.sqrt()).max(0.0);
            if room >= 0.0
                && along + room.sqrt() >= 0.0
                && entry <= reach.get()
                && accepts(self.table.id_of_slot(slot))
            {
                reach.set(entry);
                first = Some(slot);
            }
        }
        let point = start + direction * reach.get();
        Ok(first.map(|slot| RayHit {
            particle: self.table.id_of_slot(slot),
            point: self.domain.units().point_out(point).as_vec2(),
            normal: (point - particles.position(slot)).normalize_or(-direction),
            fraction: if length > 0.0 { reach.get() / length } else { 0.0 },
        }))
    }

    fn query_point(&self, point: Vec2) -> Result<Vec2, Error> {
        let units = self.domain.units();
        Ok(units.point_in(units.check_point("point", point)?).as_vec2())
    }
}
