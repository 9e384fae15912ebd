//! Contacts between bodies, by rapier, in solver units.
//!
//! The order in which a long-lived rapier world solves its contacts depends on its whole history,
//! which no snapshot of ours could bring back. So each batch gets a new one, with only the free
//! bodies that are awake and what lies near them. What lives on is the [`WarmStart`], which is saved.

mod bounce;
mod members;
mod narrow_phase;
mod pace;
mod parts;
mod rigid_world;
mod seams;
mod warm_start;

use super::body::Body;
use super::kind::BodyKind;
use crate::Error;
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use crate::world::ids::BodyId;
use crate::world::snapshot::saved;
use pace::Pace;
use parts::Parts;
use rapier2d::parry::bounding_volume::{Aabb, BoundingVolume};
use rigid_world::{LOOK_AHEAD, Outcome, RigidWorld};
use std::collections::BTreeMap;
use std::sync::Arc;
use warm_start::{Load, WarmStart};

/// Obstacles within this many spacings of a free body's bounds take part in its step.
const NEAR: f32 = LOOK_AHEAD + 0.5;

/// A batch of substeps, as far as the bodies need to know it.
#[derive(Clone, Copy)]
pub(crate) struct BatchTiming {
    /// The world's time when it starts, and its length in seconds.
    pub start: f64,
    pub span: f64,
    pub substeps: u32,
    /// In spacings a second.
    pub sound_speed: f32,
    /// The top speed at which overlapping bodies are pushed apart, in spacings a second.
    pub push_speed: f32,
}

#[derive(Default)]
pub(super) struct ContactSolver {
    warm_start: Arc<WarmStart>,
    /// Of the bodies that have needed them, as cutting polygons up is slow.
    parts: BTreeMap<BodyId, Parts>,
}

impl ContactSolver {
    pub fn save(&self) -> Vec<saved::Contact> {
        self.warm_start.save()
    }

    pub fn restore(saved: Vec<saved::Contact>) -> Result<Self, Error> {
        Ok(Self { warm_start: Arc::new(WarmStart::restore(saved)?), ..Self::default() })
    }

    /// Must follow a body's removal.
    pub fn forget(&mut self, id: BodyId) {
        self.parts.remove(&id);
    }

    fn parts(&mut self, id: BodyId, body: &Body, domain: &Domain) -> &Parts {
        self.parts.entry(id).or_insert_with(|| Parts::new(&body.outline, domain.units().spacing))
    }

    /// Returns what a batch would do to each free body that is awake, oldest first.
    pub fn step(
        &mut self,
        bodies: &BTreeMap<BodyId, Body>,
        domain: &Domain,
        timing: BatchTiming,
    ) -> Vec<Outcome> {
        let units = domain.units();
        let free = || bodies.iter().filter(|(_, body)| body.is_free_and_awake());
        let Some((_, first)) = free().next() else { return Vec::new() };
        let mut world = RigidWorld::new(domain, first.position, timing.push_speed);
        let obstacles = bodies.iter().filter(|(_, body)| body.kind != BodyKind::Dynamic);
        let obstacles: Vec<_> = obstacles.map(|(id, body)| (id, body.bounds_in(units))).collect();

        let mut near = Vec::new();
        for (&id, body) in free() {
            let parts = self.parts(id, body, domain);
            world.add(id, body, parts, 0..parts.shapes.len() as u32);
            let Bounds { low, high } = body.bounds_in(units);
            let centre = units.point_in(body.position).as_vec2() - world.pose(body).translation;
            let reach = Aabb::new(low - centre, high - centre).loosened(NEAR);
            let is_near = |(_, own): &&(_, Bounds)| own.overlaps(low - NEAR, high + NEAR);
            for &(&id, _) in obstacles.iter().filter(is_near) {
                let obstacle = &bodies[&id];
                let reach = reach.transform_by(&world.pose(obstacle).inverse());
                near.extend(self.parts(id, obstacle, domain).within(&reach).map(|part| (id, part)));
            }
        }
        near.sort_unstable();
        near.dedup();
        for of_one in near.chunk_by(|a, b| a.0 == b.0) {
            let id = of_one[0].0;
            world.add(id, &bodies[&id], &self.parts[&id], of_one.iter().map(|&(_, part)| part));
        }

        let spin = free().map(|(_, body)| body.spin.abs()).fold(0.0, f32::max);
        let pace = Pace::new(timing.span as f32, timing.sound_speed, spin);
        let (outcomes, mut loads) = world.step(pace, &self.warm_start, timing.sound_speed);
        // A stack that sleeps keeps its loads, or it would sag when it woke.
        let is_dormant = |load: &&Load| {
            let owners = || load.parts.iter().filter_map(|part| bodies.get(&part.body?));
            owners().any(|body| body.sleep.is_asleep) && !owners().any(Body::is_free_and_awake)
        };
        loads.extend(self.warm_start.loads().iter().filter(is_dormant));
        self.warm_start = Arc::new(WarmStart::new(loads));
        outcomes
    }
}
