//! A joint in rapier's world, in solver units.
//!
//! Rapier's first body is our `b`, in whose frame the axis lies, and its second is `a`.

use super::holds::Hold;
use super::pace::Pace;
use crate::world::bodies::joints::{JointKind, JointState, ROWS};
use crate::world::domain::Units;
use crate::world::ids::JointId;
use arrayvec::ArrayVec;
use glam::{Vec2, Vec3};
use rapier2d::prelude::{
    GenericJoint, ImpulseJoint, ImpulseJointHandle, JointAxesMask, JointAxis, MotorModel,
    PhysicsWorld, Pose, RigidBody, RigidBodyHandle, Rotation,
};

/// The rows after the three locks.
const LIMIT: usize = 3;
const MOTOR: usize = 4;
/// Rapier undoes any error at once. So a joint whose body has been put somewhere else is shown only
/// this many spacings of it in a batch, and the body comes back no faster than the solver can follow.
const MOST_ERROR: f32 = 2.0;
/// Rapier's motors are dampers. At this rate, in 1/s, one has its speed within any substep.
const MOTOR_DAMPING: f32 = 1e12;

/// One of a joint's constraints: its place in the warm start, and how the velocity and spin of `b`
/// and of `a` add to its speed.
type Row = (usize, [Vec3; 2]);

pub(super) struct RigidJoint {
    pub id: JointId,
    pub handle: ImpulseJointHandle,
    /// That of its limit and its motor.
    axis: JointAxis,
    /// As the last substep began, with the arm from the centre of `a` to its anchor.
    rows: ArrayVec<Row, ROWS>,
    arm: Vec2,
}

/// A joint's limit or motor acts along this.
fn free_axis(kind: JointKind) -> JointAxis {
    if kind == JointKind::Hinge { JointAxis::AngX } else { JointAxis::LinX }
}

/// The inverse mass along x and y, and the inverse inertia.
fn mobility(body: &RigidBody) -> Vec3 {
    let mass = body.mass_properties();
    let mobility = mass.effective_inv_mass.extend(mass.effective_world_inv_inertia);
    if body.is_dynamic() { mobility } else { Vec3::ZERO }
}

/// `frames` are in the bodies' own, and `extent` is the larger body's.
fn describe(
    joint: &JointState,
    mut frames: [Pose; 2],
    poses: [Pose; 2],
    extent: f32,
    units: &Units,
    pace: Pace,
) -> GenericJoint {
    let (def, axis) = (&joint.def, free_axis(joint.def.kind));
    let [length, force] = def.axis_units(units);
    let scaled = |value: f32, unit: f64| (f64::from(value) / unit) as f32;
    let mut data = GenericJoint::new(match def.kind {
        JointKind::Hinge => JointAxesMask::LOCKED_REVOLUTE_AXES,
        JointKind::Slider => JointAxesMask::LOCKED_PRISMATIC_AXES,
        JointKind::Weld => JointAxesMask::LOCKED_FIXED_AXES,
        JointKind::Rope | JointKind::Spring => JointAxesMask::empty(),
    });
    data.softness = pace.joint_softness();

    let error = (poses[0] * frames[0]).inverse() * (poses[1] * frames[1]);
    let (shift, turn, most_turn) = (error.translation, error.rotation.angle(), MOST_ERROR / extent);
    let is_locked = |mask| f32::from(data.locked_axes.contains(mask));
    let open = shift * Vec2::new(is_locked(JointAxesMask::LIN_X), is_locked(JointAxesMask::LIN_Y));
    let hidden_turn = is_locked(JointAxesMask::ANG_X) * (turn - turn.clamp(-most_turn, most_turn));
    frames[0] *= Pose::new(open - open.clamp_length_max(MOST_ERROR), hidden_turn);
    [data.local_frame1, data.local_frame2] = frames;

    let mut rest = scaled(def.length.unwrap_or_default(), length);
    if let Some([least, most]) = def.limits.map(|limits| limits.map(|it| scaled(it, length))) {
        let (now, slack) = if def.kind == JointKind::Hinge {
            let middle = least.midpoint(most);
            (middle + (error.rotation * Rotation::new(-middle)).angle(), most_turn)
        } else {
            (shift.x, MOST_ERROR)
        };
        let [mut least, mut most] = [least.min(now + slack), most.max(now - slack)];
        if def.kind == JointKind::Hinge {
            // Rapier takes the sine of the range's middle from the platform. All agree at zero.
            let (middle, half) = (least.midpoint(most), 0.5 * (most - least));
            data.local_frame2.rotation *= Rotation::new(-middle);
            (least, most, rest) = (-half, half, rest - middle);
        }
        data.set_limits(axis, [least, most]);
    } else if def.kind == JointKind::Rope {
        data.set_limits(axis, [0.0, rest.max(shift.length() - MOST_ERROR)]);
    }
    let [stiffness, damping] = [def.stiffness, def.damping].map(|it| scaled(it, force / length));
    if def.motor.max_force > 0.0 {
        data.set_motor_velocity(axis, scaled(def.motor.speed, length), MOTOR_DAMPING);
        data.set_motor_max_force(axis, scaled(def.motor.max_force, force));
    } else if pace.substep() * (pace.substep() * stiffness + damping) > 1e-18 {
        // Rapier would take a spring that is any weaker for a rigid one.
        data.set_motor(axis, rest, 0.0, stiffness, damping);
        data.set_motor_model(axis, MotorModel::ForceBased);
    }
    if def.kind.has_length() {
        data.coupled_axes = JointAxesMask::LIN_AXES;
    } else {
        // A coupled limit on a locked axis adds no row. It keeps the joint out of rapier's SIMD
        // lanes, whose rows are in another order than `measure` knows.
        data.coupled_axes = JointAxesMask::LIN_Y;
        data.limit_axes |= JointAxesMask::LIN_Y;
    }
    data
}

impl RigidJoint {
    /// Adds `joint` between `bodies`, with each one's anchor in its frame. No warm start is larger
    /// than `most_impulse`.
    pub fn new(
        world: &mut PhysicsWorld,
        (id, joint): (JointId, &JointState),
        (bodies, anchors): ([RigidBodyHandle; 2], [Vec2; 2]),
        (extent, most_impulse): (f32, f32),
        units: &Units,
        pace: Pace,
    ) -> Self {
        let (along, axis) = (joint.def.axis, free_axis(joint.def.kind));
        let turn = glam::DVec2::from_angle(-joint.angle).as_vec2().rotate(along);
        let frames = [(anchors[0], along), (anchors[1], turn)]
            .map(|(at, to)| Pose::from_parts(at, Rotation::from_cos_sin_unchecked(to.x, to.y)));
        let poses = bodies.map(|handle| *world.bodies[handle].position());
        let mut data = describe(joint, frames, poses, extent, units, pace);
        let most = most_impulse * extent;
        let impulses = joint.warm_start.map(|force| (force * pace.substep()).max(-most).min(most));
        data.limits[axis as usize].impulse = impulses[LIMIT];
        data.motors[axis as usize].impulse = impulses[MOTOR];
        let handle = world.insert_impulse_joint(bodies[0], bodies[1], data);
        if let Some(added) = world.impulse_joints.get_mut(handle, false) {
            added.impulses = Vec3::from_slice(&impulses);
        }
        Self { id, handle, axis, rows: ArrayVec::new(), arm: Vec2::ZERO }
    }

    fn of<'a>(&self, world: &'a PhysicsWorld) -> &'a ImpulseJoint {
        world.impulse_joints.get(self.handle).expect("a joint that breaks is dropped")
    }

    /// Builds the rows as rapier is about to, since its impulses mean nothing without them. Each
    /// lock and the limit is made orthogonal to the locks before it.
    pub fn measure(&mut self, world: &PhysicsWorld) {
        let joint = self.of(world);
        let (data, [b, a]) =
            (&joint.data, [joint.body1(), joint.body2()].map(|it| &world.bodies[it]));
        let frames = [*b.position() * data.local_frame1, *a.position() * data.local_frame2];
        let apart = frames[1].translation - frames[0].translation;
        let axes = Vec2::AXES.map(|axis| frames[0].rotation * axis);
        let is_locked = |axis: usize| data.locked_axes.bits() >> axis & 1 == 1;
        let open: Vec2 =
            (0..2).filter(|&k| is_locked(k)).map(|k| axes[k] * apart.dot(axes[k])).sum();
        let arms = [
            frames[1].translation - open - b.translation(),
            frames[1].translation - a.translation(),
        ];
        let along =
            |way: Vec2| [-way.extend(arms[0].perp_dot(way)), way.extend(arms[1].perp_dot(way))];
        let row = |axis: usize| axes.get(axis).map_or([Vec3::NEG_Z, Vec3::Z], |&way| along(way));
        let free = if data.locked_axes.is_empty() {
            along(apart.normalize_or_zero())
        } else {
            row(self.axis as usize)
        };

        let mut rows: ArrayVec<Row, ROWS> = [2, 0, 1]
            .into_iter()
            .filter(|&axis| is_locked(axis))
            .map(|axis| (axis, row(axis)))
            .collect();
        let locks = rows.len();
        rows.extend(data.limits(self.axis).map(|_| (LIMIT, free)));
        let mobilities = [mobility(b), mobility(a)];
        let product = |p: [Vec3; 2], q: [Vec3; 2]| {
            (p[0] * mobilities[0]).dot(q[0]) + (p[1] * mobilities[1]).dot(q[1])
        };
        for lock in 0..locks {
            let (own, size) = (rows[lock].1, product(rows[lock].1, rows[lock].1));
            for (_, later) in rows[lock + 1..].iter_mut().filter(|_| size > 0.0) {
                let share = product(*later, own) / size;
                *later = [later[0] - share * own[0], later[1] - share * own[1]];
            }
        }
        rows.extend(data.motor(self.axis).map(|_| (MOTOR, free)));
        (self.rows, self.arm) = (rows, arms[1]);
    }

    /// The force in each row in the last substep. A positive one slows the row's speed.
    pub fn forces(&self, world: &PhysicsWorld, substep: f32) -> [f32; ROWS] {
        let (joint, axis) = (self.of(world), self.axis as usize);
        let Vec3 { x, y, z } = joint.impulses;
        let all = [x, y, z, joint.data.limits[axis].impulse, joint.data.motors[axis].impulse];
        let mut forces = [0.0; ROWS];
        self.rows.iter().for_each(|&(place, _)| forces[place] = all[place] / substep);
        forces
    }

    /// The force on `a` and the torque about its anchor that `forces` add up to.
    pub fn load(&self, forces: [f32; ROWS]) -> Vec3 {
        let load: Vec3 = self.rows.iter().map(|&(place, [_, on_a])| -forces[place] * on_a).sum();
        load - Vec3::Z * self.arm.perp_dot(load.truncate())
    }

    /// The rows that would also bear a load that rapier has not foreseen.
    pub fn holds(
        &self,
        joint: &JointState,
        world: &PhysicsWorld,
        substep: f32,
    ) -> impl Iterator<Item = Hold> {
        let (forces, bodies) = (self.forces(world, substep), [joint.def.b, Some(joint.def.a)]);
        let has_motor = joint.def.motor.max_force > 0.0;
        let motor = self.of(world).data.motors[self.axis as usize];
        self.rows.iter().filter_map(move |&(place, jacobians)| {
            let (force, spare) = (forces[place], motor.max_force - forces[place].abs());
            let range = match place {
                LIMIT if force > 0.0 => [f32::MIN, force],
                LIMIT if force < 0.0 => [force, f32::MAX],
                MOTOR if spare > 0.0 => [-spare, spare],
                LIMIT | MOTOR => return None,
                _ => [f32::MIN, f32::MAX],
            };
            let spring = (place == MOTOR && !has_motor).then_some([motor.stiffness, motor.damping]);
            Some(Hold { bodies, jacobians, range, spring, is_joint: true })
        })
    }
}
