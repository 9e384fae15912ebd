//! Rapier's world for one step, in spacings from a point among its bodies.

use super::bounce::Bounce;
use super::members::{Member, Members, PartId};
use super::narrow_phase::NarrowPhase;
use super::pace::Pace;
use super::parts::Parts;
use super::warm_start::{Load, WarmStart};
use crate::world::bodies::body::Body;
use crate::world::bodies::kind::BodyKind;
use crate::world::domain::Domain;
use crate::world::ids::BodyId;
use glam::{DVec2, Vec2};
use rapier2d::prelude::{
    ActiveHooks, CoefficientCombineRule, ColliderBuilder, ColliderHandle, MassProperties,
    PhysicsWorld, Pose, RigidBodyBuilder, RigidBodyHandle, Rotation, SharedShape,
};
use std::collections::BTreeSet;
use std::f32::consts::TAU;
use std::sync::Arc;

/// Contacts are looked for this many spacings ahead: two bodies each move up to one in a batch.
pub(super) const LOOK_AHEAD: f32 = 2.0;

/// What a step does to a free body, in solver units.
#[derive(Clone, Copy)]
pub(in crate::world::bodies) struct Outcome {
    pub shift: Vec2,
    pub turn: f32,
    pub velocity: Vec2,
    pub spin: f32,
}

pub(super) struct RigidWorld<'a> {
    world: Box<PhysicsWorld>,
    domain: &'a Domain,
    /// In metres.
    origin: DVec2,
    members: Vec<Member>,
    /// The free bodies, in the order of their adding.
    free: Vec<(RigidBodyHandle, &'a Body)>,
}

/// Two surfaces combine as in Box2D: either can make a contact slippery, or make it bounce.
fn collider(shape: &SharedShape, friction: f32, restitution: f32) -> ColliderBuilder {
    let mut hooks = ActiveHooks::empty();
    hooks.set(ActiveHooks::MODIFY_SOLVER_CONTACTS, restitution > 0.0);
    ColliderBuilder::new(shape.clone())
        .density(0.0)
        .friction(friction)
        .friction_combine_rule(CoefficientCombineRule::GeometricMean)
        .restitution(restitution)
        .restitution_combine_rule(CoefficientCombineRule::Max)
        .active_hooks(hooks)
}

impl<'a> RigidWorld<'a> {
    /// Overlaps are undone at up to `push_speed`.
    pub fn new(domain: &'a Domain, origin: DVec2, push_speed: f32) -> Self {
        let mut world = Box::new(PhysicsWorld::new());
        world.gravity = domain.gravity_in();
        let settings = &mut world.integration_parameters;
        settings.normalized_prediction_distance = LOOK_AHEAD;
        settings.normalized_max_corrective_velocity = push_speed;
        settings.normalized_max_linear_velocity = f32::MAX;
        settings.max_ccd_substeps = 0;
        settings.contact_recycling = false;
        let mut rigid = Self { world, domain, origin, members: Vec::new(), free: Vec::new() };
        rigid.add_walls();
        rigid
    }

    pub fn point(&self, in_metres: DVec2) -> Vec2 {
        ((in_metres - self.origin) / self.domain.units().spacing).as_vec2()
    }

    pub fn pose(&self, body: &Body) -> Pose {
        let Vec2 { x, y } = DVec2::from_angle(body.angle).as_vec2();
        Pose::from_parts(self.point(body.position), Rotation::from_cos_sin_unchecked(x, y))
    }

    fn add_walls(&mut self) {
        let def = self.domain.def();
        let Some((low, high)) = def.walls else { return };
        let sides = [(Vec2::X, low), (Vec2::Y, low), (Vec2::NEG_X, high), (Vec2::NEG_Y, high)];
        for (number, (normal, corner)) in (0..).zip(sides) {
            let (shape, corner) = (SharedShape::halfspace(normal), self.point(corner.as_dvec2()));
            let pose = Pose::from_translation(corner * normal.abs());
            let friction = if def.slip { 0.0 } else { def.wall_friction };
            let wall = collider(&shape, friction, def.wall_restitution).position(pose);
            let id = PartId { body: None, number };
            self.add_member(Member { id, shape, pose, is_free: false }, wall, None);
        }
    }

    fn add_member(
        &mut self,
        member: Member,
        collider: ColliderBuilder,
        parent: Option<RigidBodyHandle>,
    ) {
        let collider = collider.user_data(self.members.len() as u128);
        self.world.insert_collider(collider, parent);
        self.members.push(member);
    }

    /// Adds a body with those of its `parts` that have the given `numbers`.
    pub fn add(
        &mut self,
        id: BodyId,
        body: &'a Body,
        parts: &Parts,
        numbers: impl Iterator<Item = u32>,
    ) {
        let pose = self.pose(body);
        let parent = (body.kind != BodyKind::Fixed).then(|| self.add_moving(body, pose));
        for number in numbers {
            let shape = parts.shapes[number as usize].clone();
            let collider = collider(&shape, body.friction, body.restitution)
                .position(if parent.is_some() { Pose::IDENTITY } else { pose });
            let (id, is_free) = (PartId { body: Some(id), number }, body.kind == BodyKind::Dynamic);
            self.add_member(Member { id, shape, pose, is_free }, collider, parent);
        }
    }

    fn add_moving(&mut self, body: &'a Body, pose: Pose) -> RigidBodyHandle {
        let (units, is_free) = (self.domain.units(), body.kind == BodyKind::Dynamic);
        let builder = if is_free {
            let mass = MassProperties::new(Vec2::ZERO, body.mass_in(units), body.inertia_in(units));
            RigidBodyBuilder::dynamic().additional_mass_properties(mass)
        } else {
            RigidBodyBuilder::kinematic_velocity_based()
        };
        let builder = builder.pose(pose).linvel(units.vector_in(body.velocity)).angvel(body.spin);
        let mut rigid = builder.can_sleep(false).allow_fast_rotation(true).build();
        rigid.add_force(body.recent_force, false);
        rigid.add_torque(body.recent_torque, false);
        let handle = self.world.insert_body(rigid);
        self.free.extend(is_free.then_some((handle, body)));
        handle
    }

    /// Steps, with the particles pushing as they last did. Returns the free bodies' outcomes and
    /// the contacts' loads.
    pub fn step(
        mut self,
        pace: Pace,
        warm_start: &Arc<WarmStart>,
        sound_speed: f32,
    ) -> (Vec<Outcome>, Vec<Load>) {
        let ids: Vec<PartId> = self.members.iter().map(|member| member.id).collect();
        let mass: f32 = self.free.iter().map(|(_, body)| body.mass_in(self.domain.units())).sum();
        self.world.narrow_phase.set_query_dispatcher(NarrowPhase {
            members: Arc::new(Members::new(std::mem::take(&mut self.members))),
            warm_start: warm_start.clone(),
            substep: pace.substep(),
            most_impulse: mass * sound_speed,
        });
        pace.configure(&mut self.world.integration_parameters);
        self.world.step_with_events(&self.bounce(&ids, warm_start), &());

        let id = |collider: ColliderHandle| ids[self.world.colliders[collider].user_data as usize];
        let mut loads = Vec::new();
        for pair in self.world.narrow_phase.contact_pairs() {
            let parts = [pair.collider1, pair.collider2].map(id);
            for manifold in pair.manifolds() {
                loads.extend(warm_start.after(parts, manifold, pace.substep(), pace.trust()));
            }
        }
        let outcomes = self.free.iter().map(|&(handle, body)| self.outcome(handle, body, pace));
        (outcomes.collect(), loads)
    }

    fn bounce(&self, ids: &[PartId], warm_start: &WarmStart) -> Bounce {
        let pressed = warm_start.loads().iter().filter(|load| load.is_pressed);
        let held: BTreeSet<_> = pressed.flat_map(|load| load.parts.map(|part| part.body)).collect();
        let flight = |&(handle, body): &(RigidBodyHandle, &Body)| {
            let collider = &self.world.colliders[*self.world.bodies[handle].colliders().first()?];
            let pull = self.world.gravity + body.recent_force / body.mass_in(self.domain.units());
            (!held.contains(&ids[collider.user_data as usize].body)).then_some((handle, pull))
        };
        let span = self.world.integration_parameters.dt;
        Bounce { in_flight: self.free.iter().filter_map(flight).collect(), span }
    }

    fn is_touched(&self, handle: RigidBodyHandle) -> bool {
        let colliders = self.world.bodies[handle].colliders().iter();
        let pairs = colliders.flat_map(|&own| self.world.narrow_phase.contact_pairs_with(own));
        let mut points = pairs.flat_map(|pair| pair.manifolds()).flat_map(|found| &found.points);
        points.any(|point| point.data.impulse > 0.0)
    }

    fn outcome(&self, handle: RigidBodyHandle, body: &Body, pace: Pace) -> Outcome {
        let (rigid, span) = (&self.world.bodies[handle], self.world.integration_parameters.dt);
        let (velocity, spin) = (rigid.linvel(), rigid.angvel());
        // Exact under a steady force, where rapier's Euler steps would lose height on every flight.
        let shift = span * velocity.midpoint(self.domain.units().vector_in(body.velocity));
        let turn = span * spin.midpoint(body.spin);
        if pace.is_instant() || !self.is_touched(handle) {
            return Outcome { shift, turn, velocity, spin };
        }
        let start = self.pose(body);
        let wrapped = (start.rotation.inverse() * *rigid.rotation()).angle();
        let turn = wrapped + TAU * ((turn - wrapped) / TAU).round();
        Outcome { shift: rigid.translation() - start.translation, turn, velocity, spin }
    }
}
