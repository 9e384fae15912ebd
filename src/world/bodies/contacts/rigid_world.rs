//! Rapier's world for one step, in spacings from a point among its bodies.

use super::BatchTiming;
use super::bounce::Bounce;
use super::holds::Hold;
use super::members::{Member, Members, PartId, address};
use super::narrow_phase::NarrowPhase;
use super::pace::Pace;
use super::parts::Parts;
use super::reading::{Motion, Reading};
use super::rigid_joint::RigidJoint;
use super::touches::{Pair, Touch};
use super::warm_start::{Load, WarmStart};
use crate::world::bodies::body::Body;
use crate::world::bodies::joints::JointState;
use crate::world::bodies::kind::BodyKind;
use crate::world::bodies::layers::Layers;
use crate::world::domain::Domain;
use crate::world::ids::{BodyId, JointId};
use glam::{DVec2, Vec2};
use rapier2d::prelude::{
    ActiveHooks, CoefficientCombineRule, ColliderBuilder, ColliderHandle, MassProperties,
    PhysicsWorld, Pose, RigidBodyBuilder, RigidBodyHandle, Rotation, SharedShape,
};
use std::collections::{BTreeMap, BTreeSet};
use std::f32::consts::TAU;
use std::sync::Arc;

/// Contacts are looked for this many times a body's travel ahead, as two may meet head on.
pub(super) const LOOK_AHEAD: f32 = 2.0;

/// More spacings than any world spans.
const VAST: f32 = 1e9;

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
    /// Of the batch, in seconds.
    span: f32,
    /// Each with its collider.
    members: Vec<(Member, ColliderHandle)>,
    /// The free bodies, in the order of their adding.
    free: Vec<Free<'a>>,
    /// Of the bodies that move, and of the fixed ones that have joints. `None` is the world.
    handles: BTreeMap<Option<BodyId>, RigidBodyHandle>,
    joints: Vec<RigidJoint>,
    /// Of all the free bodies.
    mass: f32,
}

struct Free<'a> {
    id: BodyId,
    body: &'a Body,
    handle: RigidBodyHandle,
    /// Of the particles and the fields.
    force: Vec2,
    /// Whether a contact or a joint has acted on it.
    is_held: bool,
}

/// All that a step finds.
#[derive(Default)]
pub(super) struct Findings {
    /// Of the free bodies, in order.
    pub outcomes: Vec<Outcome>,
    pub loads: Vec<Load>,
    /// The joints' first.
    pub holds: Vec<Hold>,
    pub touches: BTreeMap<Pair, Touch>,
    pub broken: Vec<JointId>,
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
    pub fn new(domain: &'a Domain, origin: DVec2, timing: BatchTiming) -> Self {
        let mut world = Box::new(PhysicsWorld::new());
        world.gravity = domain.gravity_in();
        let settings = &mut world.integration_parameters;
        settings.normalized_prediction_distance = LOOK_AHEAD * timing.travel;
        settings.normalized_max_corrective_velocity = timing.push_speed;
        settings.normalized_max_linear_velocity = f32::MAX;
        settings.max_ccd_substeps = 0;
        settings.contact_recycling = false;
        let (members, free, handles, joints) = Default::default();
        let span = timing.span as f32;
        let mut rigid =
            Self { world, domain, origin, span, members, free, handles, joints, mass: 0.0 };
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
            // Rapier takes a half-space to be everywhere, and would pair it with every body.
            let (along, behind) = (VAST * normal.perp(), -VAST * normal);
            let bounds = SharedShape::triangle(-along, along, behind);
            let wall = collider(&bounds, friction, def.wall_restitution).position(pose);
            let (id, key) = (PartId { body: None, number }, address(&*bounds));
            self.add_member(
                Member { id, shape, key, pose, is_free: false, layers: Layers::default() },
                wall,
                None,
            );
        }
    }

    fn add_member(
        &mut self,
        member: Member,
        collider: ColliderBuilder,
        parent: Option<RigidBodyHandle>,
    ) {
        let collider = collider.user_data(self.members.len() as u128);
        self.members.push((member, self.world.insert_collider(collider, parent)));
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
        let parent = (body.kind != BodyKind::Fixed).then(|| self.add_moving(id, body));
        for number in numbers {
            let (shape, origin) = parts.shapes[number as usize].clone();
            let own = Pose::from_translation(origin);
            let collider = collider(&shape, body.friction, body.restitution)
                .position(if parent.is_some() { own } else { pose * own });
            let (id, is_free) = (PartId { body: Some(id), number }, body.kind == BodyKind::Dynamic);
            self.add_member(
                Member {
                    id,
                    key: address(&*shape),
                    shape,
                    pose: pose * own,
                    is_free,
                    layers: body.layers,
                },
                collider,
                parent,
            );
        }
    }

    fn add_moving(&mut self, id: BodyId, body: &'a Body) -> RigidBodyHandle {
        let (units, is_free) = (self.domain.units(), body.kind == BodyKind::Dynamic);
        let builder = if is_free {
            let mass = MassProperties::new(Vec2::ZERO, body.mass_in(units), body.inertia_in(units));
            self.mass += body.mass_in(units);
            let free = RigidBodyBuilder::dynamic()
                .additional_mass_properties(mass)
                .linear_damping(body.dynamics.linear_damping)
                .angular_damping(body.dynamics.angular_damping)
                .gravity_scale(body.dynamics.gravity_scale);
            if body.dynamics.lock_rotation { free.lock_rotations() } else { free }
        } else {
            RigidBodyBuilder::kinematic_velocity_based()
        };
        let builder =
            builder.pose(self.pose(body)).linvel(units.vector_in(body.velocity)).angvel(body.spin);
        let mut rigid = builder.can_sleep(false).allow_fast_rotation(true).build();
        let of_fields = is_free.then(|| body.field_load(self.domain, self.span)).flatten();
        let load = of_fields.map_or(body.expected_load(), |own| own + body.expected_load());
        rigid.add_force(load.truncate(), false);
        rigid.add_torque(load.z, false);
        let handle = self.world.insert_body(rigid);
        // Rapier would put this off until its step, and the joints are measured before that.
        self.world.bodies[handle].recompute_mass_properties_from_colliders(&self.world.colliders);
        self.free.extend(is_free.then_some(Free {
            id,
            body,
            handle,
            force: load.truncate(),
            is_held: false,
        }));
        self.handles.insert(Some(id), handle);
        handle
    }

    /// Must follow the bodies. Each of `ends`, which are `b` and `a`, that is not among them yet is
    /// added with no parts.
    pub fn add_joint(
        &mut self,
        (id, joint): (JointId, &JointState),
        ends: [Option<(BodyId, &'a Body)>; 2],
        pace: Pace,
        sound_speed: f32,
    ) {
        let units = self.domain.units();
        let handles = ends.map(|end| match (self.handles.get(&end.map(|(id, _)| id)), end) {
            (Some(&known), _) => known,
            (None, Some((id, body))) if body.kind == BodyKind::Kinematic => {
                self.add_moving(id, body)
            }
            (None, _) => {
                let pose = end.map_or(Pose::IDENTITY, |(_, body)| self.pose(body));
                let handle = self.world.insert_body(RigidBodyBuilder::fixed().pose(pose));
                *self.handles.entry(end.map(|(id, _)| id)).or_insert(handle)
            }
        });
        let anchors =
            [(ends[0], joint.def.anchors[1]), (ends[1], joint.def.anchors[0])].map(|(end, at)| {
                if end.is_some() { units.vector_in(at) } else { self.point(at.as_dvec2()) }
            });
        let free = ends.into_iter().flatten().filter(|(_, body)| body.kind == BodyKind::Dynamic);
        let extent = free.map(|(_, body)| body.extent_in(units)).fold(1.0, f32::max);
        for id in joint.bodies() {
            self.hold(Some(id));
        }
        let bounds = (extent, self.mass * sound_speed);
        let added =
            RigidJoint::new(&mut self.world, (id, joint), (handles, anchors), bounds, units, pace);
        self.joints.push(added);
    }

    fn hold(&mut self, id: Option<BodyId>) {
        if let Ok(at) = self.free.binary_search_by_key(&id, |free| Some(free.id)) {
            self.free[at].is_held = true;
        }
    }

    /// Steps, with the particles pushing as they last did.
    pub fn step(
        mut self,
        pace: Pace,
        warm_start: &Arc<WarmStart>,
        joints: &mut BTreeMap<JointId, JointState>,
        sound_speed: f32,
    ) -> Findings {
        let steps = pace.configure(&mut self.world.integration_parameters, !self.joints.is_empty());
        let (mut findings, mut warm_start) = (Findings::default(), warm_start.clone());
        let guesses: Vec<_> =
            self.joints.iter().map(|it| (it.id, joints[&it.id].warm_start)).collect();
        for step in 0..steps {
            if step > 0 {
                warm_start = Arc::new(WarmStart::new(std::mem::take(&mut findings.loads)));
                for (member, collider) in &mut self.members {
                    member.pose = *self.world.colliders[*collider].position();
                }
            }
            let members = self.members.iter().map(|(member, _)| member.clone()).collect();
            let defs = self.joints.iter().map(|rigid| &joints[&rigid.id].def);
            let exempt = defs.filter(|def| !def.collide).map(|def| [Some(def.a), def.b]).collect();
            self.world.narrow_phase.set_query_dispatcher(NarrowPhase {
                members: Arc::new(Members::new(members, exempt)),
                warm_start: warm_start.clone(),
                substep: pace.substep(),
                most_impulse: self.mass * sound_speed,
            });
            self.joints.iter_mut().for_each(|joint| joint.measure(&self.world));
            let before: Vec<_> =
                self.world.bodies.iter().map(|(_, body)| Motion::of(body)).collect();
            self.world.step_with_events(&self.bounce(&warm_start), &());

            findings.holds.clear();
            self.read_joints(joints, pace, &mut findings);
            self.read_contacts(&before, &warm_start, pace, &mut findings);
        }
        for (id, guess) in guesses {
            let forces = joints.get_mut(&id).into_iter().flat_map(|joint| &mut joint.warm_start);
            forces
                .zip(guess)
                .for_each(|(force, guess)| *force += (guess - *force) * (1.0 - pace.trust()));
        }
        findings.outcomes = self.free.iter().map(|free| self.outcome(free, pace)).collect();
        findings
    }

    /// Loads each joint with the last substep's force, and takes out those that it breaks.
    fn read_joints(
        &mut self,
        joints: &mut BTreeMap<JointId, JointState>,
        pace: Pace,
        findings: &mut Findings,
    ) {
        let (world, units, substep) = (&mut *self.world, self.domain.units(), pace.substep());
        self.joints.retain(|rigid| {
            let Some(joint) = joints.get_mut(&rigid.id) else { return false };
            joint.warm_start = rigid.forces(world, substep);
            let load = rigid.load(joint.warm_start) * units.force() as f32;
            let holds = joint.bear(load.with_z(load.z * units.spacing as f32), substep);
            if holds {
                findings.holds.extend(rigid.holds(joint, world, substep));
            } else {
                world.remove_impulse_joint(rigid.handle);
                findings.broken.push(rigid.id);
            }
            holds
        });
    }

    /// `before` has the motion of each of rapier's bodies as its last step began.
    fn read_contacts(
        &mut self,
        before: &[Motion],
        warm_start: &WarmStart,
        pace: Pace,
        findings: &mut Findings,
    ) {
        let mut pushed = Vec::new();
        for pair in self.world.narrow_phase.contact_pairs() {
            let colliders = [pair.collider1, pair.collider2].map(|it| &self.world.colliders[it]);
            let members = colliders.map(|collider| &self.members[collider.user_data as usize].0);
            let motions = colliders.map(|collider| {
                collider
                    .parent()
                    .map_or(Motion::default(), |it| before[it.into_raw_parts().0 as usize])
            });
            for manifold in pair.manifolds() {
                let parts = members.map(|member| member.id);
                findings.loads.extend(warm_start.after(
                    parts,
                    manifold,
                    pace.substep(),
                    pace.trust(),
                ));
                let reading = Reading { manifold, members, motions };
                findings.holds.extend(reading.holds(pace.substep()));
                if let Some((pair, touch)) = reading.touch(self.origin, self.domain.units()) {
                    pushed.extend((touch.impulse > 0.0).then_some(pair));
                    findings
                        .touches
                        .entry(pair)
                        .and_modify(|known| known.join(touch))
                        .or_insert(touch);
                }
            }
        }
        for (a, b) in pushed {
            self.hold(Some(a));
            self.hold(b);
        }
    }

    fn bounce(&self, warm_start: &WarmStart) -> Bounce {
        let pressed = warm_start.loads().iter().filter(|load| load.is_pressed);
        let held: BTreeSet<_> = pressed.flat_map(|load| load.parts.map(|part| part.body)).collect();
        let flight = |&Free { id, body, handle, force, .. }: &Free| {
            let pull = self.world.gravity * body.dynamics.gravity_scale
                + force / body.mass_in(self.domain.units());
            (!held.contains(&Some(id))).then_some((handle, pull))
        };
        let span = self.world.integration_parameters.dt;
        Bounce { in_flight: self.free.iter().filter_map(flight).collect(), span }
    }

    fn outcome(&self, &Free { body, handle, is_held, .. }: &Free, pace: Pace) -> Outcome {
        let (rigid, span) = (&self.world.bodies[handle], pace.span());
        let (velocity, spin) = (rigid.linvel(), rigid.angvel());
        // Exact under a steady force, where rapier's Euler steps would lose height on every flight.
        let shift = span * velocity.midpoint(self.domain.units().vector_in(body.velocity));
        let turn = span * spin.midpoint(body.spin);
        if pace.is_instant() || !is_held {
            return Outcome { shift, turn, velocity, spin };
        }
        let start = self.pose(body);
        let wrapped = (start.rotation.inverse() * *rigid.rotation()).angle();
        let turn = wrapped + TAU * ((turn - wrapped) / TAU).round();
        Outcome { shift: rigid.translation() - start.translation, turn, velocity, spin }
    }
}
