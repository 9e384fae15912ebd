//! Finding bodies by place, and rays that see them.

use super::query::Query;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::ids::{BodyId, ParticleId};
use glam::Vec2;

/// What a ray can meet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// A particle, as a disc of radius 0.62 spacings.
    Particle(ParticleId),
    /// An obstacle or a rigid body.
    Body(BodyId),
    /// The walls of a closed world.
    Walls,
}

/// Where a ray first meets a particle, a body or the walls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// What it meets.
    pub target: Target,
    /// In metres.
    pub point: Vec2,
    /// Of the surface there, against the ray and of length 1.
    pub normal: Vec2,
    /// How far along the ray, from 0 at its start to 1 at its end.
    pub fraction: f32,
}

impl Query<'_> {
    /// Oldest first.
    pub fn bodies_in(&self, shape: &Shape) -> Vec<BodyId> {
        let mut found = Vec::new();
        self.bodies.visit(shape.exact_bounds().into(), |id, body| {
            found.extend(body.shapes().any(|own| own.overlaps(shape)).then_some(id));
        });
        found.sort_unstable();
        found
    }

    pub fn ray_cast_where(
        &self,
        from: Vec2,
        to: Vec2,
        mut accepts: impl FnMut(Target) -> bool,
    ) -> Result<Option<Hit>, Error> {
        let particle = self.ray_cast(from, to, |id| accepts(Target::Particle(id)))?;
        let mut first = particle.map(|hit| Hit {
            target: Target::Particle(hit.particle),
            point: hit.point,
            normal: hit.normal,
            fraction: hit.fraction,
        });
        let (from, to) = (from.as_dvec2(), to.as_dvec2());
        let mut meet = |target: Target, shape: &Shape| {
            let is_inside = target != Target::Walls && shape.holds(from);
            let at_start = is_inside.then(|| (0.0, (from - to).normalize_or(glam::DVec2::NEG_X)));
            let nearest =
                at_start.or_else(|| shape.meetings(from, to).min_by(|a, b| a.0.total_cmp(&b.0)));
            if let Some((share, normal)) = nearest
                && first.is_none_or(|first| (share as f32) < first.fraction)
                && accepts(target)
            {
                let (point, normal) = (from.lerp(to, share).as_vec2(), normal.as_vec2());
                first = Some(Hit { target, point, normal, fraction: share as f32 });
            }
        };
        self.bodies.visit([from.min(to), from.max(to)], |id, body| {
            body.shapes().for_each(|shape| meet(Target::Body(id), &shape));
        });
        if let Some((low, high)) = self.domain.def().walls {
            meet(Target::Walls, &Shape::rect(low, high));
        }
        Ok(first)
    }
}
