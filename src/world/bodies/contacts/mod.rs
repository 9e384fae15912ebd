//! Contacts and joints between bodies, by rapier, in solver units.
//!
//! The order in which a long-lived rapier world solves its contacts depends on its whole history,
//! which no snapshot of ours could bring back. So each batch gets a new one, with only the free
//! bodies that are awake and what lies near them. What lives on is the [`WarmStart`], which is
//! saved.

mod bounce;
mod holds;
mod members;
mod narrow_phase;
mod pace;
mod parts;
mod reading;
mod rigid_joint;
mod rigid_world;
mod seams;
mod touches;
mod warm_start;

pub(super) use holds::{Groups, Plan};

use super::body::Body;
use super::ground::Ground;
use super::joints::JointState;
use super::kind::BodyKind;
use crate::Error;
use crate::world::domain::Domain;
use crate::world::event::Event;
use crate::world::ids::{BodyId, JointId};
use crate::world::snapshot::saved;
use holds::Hold;
use pace::Pace;
use parts::Parts;
use rapier2d::parry::bounding_volume::Aabb;
use rigid_world::{Findings, LOOK_AHEAD, Outcome, RigidWorld};
use std::collections::BTreeMap;
use std::sync::Arc;
use touches::Touching;
use warm_start::{Load, WarmStart};

/// Obstacles this many spacings beyond a free body's look ahead take part in its step.
const NEAR: f32 = 0.5;

/// In a shorter substep, in seconds, a joint's softness would overflow. Nothing can move in it.
const LEAST_JOINTED_SUBSTEP: f32 = 1e-12;

/// A batch of substeps, as far as the bodies need to know it.
#[derive(Clone, Copy)]
pub(crate) struct BatchTiming {
    /// The world's time when it starts, and its length in seconds.
    pub start: f64,
    pub span: f64,
    pub substeps: u32,
    /// The spacings that a body may move in it.
    pub travel: f32,
    /// In spacings a second.
    pub sound_speed: f32,
    /// The top speed at which overlapping bodies are pushed apart, in spacings a second.
    pub push_speed: f32,
}

/// All that a batch's contacts and joints can involve.
pub(super) struct Assembly<'a> {
    pub moving: &'a mut BTreeMap<BodyId, Body>,
    pub parked: &'a BTreeMap<BodyId, Body>,
    pub ground: &'a Ground,
    pub joints: &'a mut BTreeMap<JointId, JointState>,
    pub events: &'a mut Vec<Event>,
}

#[derive(Default)]
pub(super) struct ContactSolver {
    pub touching: Touching,
    warm_start: Arc<WarmStart>,
    /// Of the bodies that have needed them, as cutting polygons up is slow.
    parts: BTreeMap<BodyId, Parts>,
}

impl ContactSolver {
    pub fn save(&self) -> Vec<saved::Contact> {
        self.warm_start.save()
    }

    pub fn restore(saved: Vec<saved::Contact>, touching: Vec<saved::Pair>) -> Result<Self, Error> {
        let (warm_start, touching) =
            (Arc::new(WarmStart::restore(saved)?), Touching::restore(touching));
        Ok(Self { warm_start, touching, ..Self::default() })
    }

    /// Must follow a body's removal.
    pub fn forget(&mut self, id: BodyId) {
        self.parts.remove(&id);
        let is_own = |load: &Load| load.parts.iter().any(|part| part.body == Some(id));
        if self.warm_start.loads().iter().any(is_own) {
            let others = self.warm_start.loads().iter().filter(|load| !is_own(load));
            self.warm_start = Arc::new(WarmStart::new(others.copied().collect()));
        }
    }

    fn parts(&mut self, id: BodyId, body: &Body, domain: &Domain) -> &Parts {
        self.parts.entry(id).or_insert_with(|| Parts::new(body.outlines(), domain.units().spacing))
    }

    /// Returns what a batch would do to each free body that is awake, oldest first, and what
    /// holds them.
    pub fn step(
        &mut self,
        assembly: &mut Assembly,
        domain: &Domain,
        timing: BatchTiming,
    ) -> (Vec<Outcome>, Vec<Hold>) {
        let Assembly { moving, parked, ground, joints, events } = assembly;
        let moving = &**moving;
        let free = || moving.values().filter(|body| body.is_free_and_awake());
        let Some(first) = free().next() else { return Default::default() };
        let mut world = RigidWorld::new(domain, first.position, timing);
        self.add_bodies(&mut world, moving, ground, domain, timing.travel);

        let spin = free().map(|body| body.spin.abs()).fold(0.0, f32::max);
        let pace = Pace::new(timing.span as f32, timing.sound_speed, spin);
        let is_running = |id| moving.get(&id).is_some_and(Body::is_free_and_awake);
        let find = |id| [moving, ground.bodies(), parked].into_iter().find_map(|set| set.get(&id));
        for (&id, joint) in joints.iter().filter(|(_, joint)| joint.bodies().any(is_running)) {
            let ends = [joint.def.b, Some(joint.def.a)].map(|end| end.zip(end.and_then(find)));
            let is_whole = ends.iter().flatten().all(|(_, body)| !body.is_out_of_world);
            if is_whole && pace.substep() > LEAST_JOINTED_SUBSTEP {
                world.add_joint((id, joint), ends, pace, timing.sound_speed);
            }
        }
        let Findings { outcomes, mut loads, holds, touches, broken } =
            world.step(pace, &self.warm_start, joints, timing.sound_speed);

        // A stack that sleeps, or is parked, keeps its loads, or it would sag when it ran again.
        let is_dormant =
            |load: &&Load| !load.parts.iter().filter_map(|part| part.body).any(is_running);
        loads.extend(self.warm_start.loads().iter().filter(is_dormant));
        self.warm_start = Arc::new(WarmStart::new(loads));
        self.touching.update(&touches, is_running, events);
        for (id, joint) in broken.into_iter().filter_map(|id| joints.remove_entry(&id)) {
            let (a, b, impulse) = (joint.def.a, joint.def.b, joint.impulse.truncate());
            let point = find(a).map(|body| joint.view(body, None).anchors[0]).unwrap_or_default();
            events.push(Event::JointBroke { joint: id, a, b, point, impulse });
        }
        (outcomes, holds)
    }

    /// Adds the free bodies that are awake, and the parts of obstacles that are near them.
    fn add_bodies<'a>(
        &mut self,
        world: &mut RigidWorld<'a>,
        moving: &'a BTreeMap<BodyId, Body>,
        ground: &'a Ground,
        domain: &Domain,
        travel: f32,
    ) {
        let units = domain.units();
        let kinematic = moving.iter().filter(|(_, body)| body.kind == BodyKind::Kinematic);
        let kinematic: Vec<_> = kinematic.map(|(&id, body)| (id, body, body.bounds())).collect();

        let (mut near, margin) =
            (Vec::new(), f64::from(LOOK_AHEAD * travel + NEAR) * units.spacing);
        for (&id, body) in moving.iter().filter(|(_, body)| body.is_free_and_awake()) {
            let parts = self.parts(id, body, domain);
            world.add(id, body, parts, 0..parts.shapes.len() as u32);
            let [low, high] = body.bounds();
            let (low, high) = (low - margin, high + margin);
            let reach = Aabb::new(world.point(low), world.point(high));
            let mut note = |id, obstacle| {
                let reach = reach.transform_by(&world.pose(obstacle).inverse());
                let parts = self.parts(id, obstacle, domain).within(&reach);
                near.extend(parts.map(|part| (id, part, obstacle)));
            };
            ground.visit([low, high], units, &mut note);
            for &(id, obstacle, own) in &kinematic {
                if own[0].cmple(high).all() && low.cmple(own[1]).all() {
                    note(id, obstacle);
                }
            }
        }
        near.sort_unstable_by_key(|&(id, part, _)| (id, part));
        near.dedup_by_key(|&mut (id, part, _)| (id, part));
        for of_one in near.chunk_by(|a, b| a.0 == b.0) {
            let (id, _, obstacle) = of_one[0];
            world.add(id, obstacle, &self.parts[&id], of_one.iter().map(|&(_, part, _)| part));
        }
    }
}
