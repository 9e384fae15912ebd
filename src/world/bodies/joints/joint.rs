//! A joint in a world, and what can be read from it.

use super::def::{JointDef, JointKind};
use crate::world::bodies::body::Body;
use crate::world::ids::BodyId;
use glam::{DVec2, Vec2, Vec3};

/// The constraints that a joint can have: locks in x, y and angle, a limit and a motor.
pub(in crate::world::bodies) const ROWS: usize = 5;

/// The seconds over which a load is averaged to see if it breaks the joint. A jolt is stopped in
/// one substep, so without this its force would depend on that substep's length.
const BREAKING_TIME: f32 = 0.01;

/// A joint's state, from [`World::joint`](crate::World::joint).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Joint {
    /// What it lets its bodies do.
    pub kind: JointKind,
    /// Its first body.
    pub a: BodyId,
    /// Its second, or `None` for the world.
    pub b: Option<BodyId>,
    /// Where it is fixed to `a` and to `b`, in metres.
    pub anchors: [Vec2; 2],
    /// A hinge's angle in radians, with every turn counted; a slider's travel in metres; or else
    /// the distance between the anchors.
    pub position: f32,
    /// Its mean force on `a` in the last step that it was awake, in newtons.
    pub force: Vec2,
    /// Likewise its torque on `a` about the anchor, in N·m. A hinge's comes from its motor, its
    /// spring and its limits.
    pub torque: f32,
}

/// A load is a force in x and y and a torque in z, on `a` and in SI units.
#[derive(Clone, Debug)]
pub(in crate::world::bodies) struct JointState {
    /// Its anchors are in their bodies' frames and its axis in that of `b`. It starts at 0, and a
    /// rope or a spring has its length.
    pub def: JointDef,
    /// The angle of `a` less that of `b`, at position 0.
    pub angle: f64,
    /// The force in each row in the last batch, in solver units: the guess for the next.
    pub warm_start: [f32; ROWS],
    /// Over the last step that it was awake, and over the breaking time.
    pub load: Vec3,
    pub recent_load: Vec3,
    /// So far in this step: the load's integral, and the time that it has been awake.
    pub impulse: Vec3,
    pub seconds: f32,
}

/// The world's is at the origin.
fn pose_of(body: Option<&Body>) -> (DVec2, f64) {
    body.map_or((DVec2::ZERO, 0.0), Body::pose)
}

fn to_world(point: Vec2, (position, angle): (DVec2, f64)) -> DVec2 {
    DVec2::from_angle(angle).rotate(point.as_dvec2()) + position
}

fn to_body(point: DVec2, (position, angle): (DVec2, f64)) -> Vec2 {
    DVec2::from_angle(-angle).rotate(point - position).as_vec2()
}

impl JointState {
    /// With no load yet. `def` is as a joint keeps it.
    pub fn unloaded(def: JointDef, angle: f64) -> Self {
        let (load, recent_load, impulse) = Default::default();
        Self { def, angle, warm_start: [0.0; ROWS], load, recent_load, impulse, seconds: 0.0 }
    }

    /// `def` is as the caller gave it, and has been checked.
    pub fn new(def: JointDef, a: &Body, b: Option<&Body>) -> Self {
        let (a, b) = (a.pose(), pose_of(b));
        let ([on_a, mut on_b], mut angle) = (def.anchors.map(|at| at.as_dvec2()), a.1 - b.1);
        let axis = def.axis.normalize().as_dvec2();
        match def.kind {
            JointKind::Hinge => angle -= f64::from(def.start),
            _ => on_b -= axis * f64::from(def.start),
        }
        let own = JointDef {
            anchors: [to_body(on_a, a), to_body(on_b, b)],
            axis: to_body(axis, (DVec2::ZERO, b.1)),
            start: 0.0,
            length: def.length.or(def.kind.has_length().then(|| on_a.distance(on_b) as f32)),
            ..def
        };
        Self::unloaded(own, angle)
    }

    pub fn bodies(&self) -> impl Iterator<Item = BodyId> + use<> {
        [Some(self.def.a), self.def.b].into_iter().flatten()
    }

    fn axis(&self, b: Option<&Body>) -> DVec2 {
        to_world(self.def.axis, (DVec2::ZERO, pose_of(b).1))
    }

    pub fn view(&self, a: &Body, b: Option<&Body>) -> Joint {
        let JointDef { kind, anchors, .. } = self.def;
        let [on_a, on_b] = [to_world(anchors[0], a.pose()), to_world(anchors[1], pose_of(b))];
        let position = match kind {
            JointKind::Hinge => a.angle - pose_of(b).1 - self.angle,
            JointKind::Slider => (on_a - on_b).dot(self.axis(b)),
            _ => on_a.distance(on_b),
        };
        Joint {
            kind,
            a: self.def.a,
            b: self.def.b,
            anchors: [on_a.as_vec2(), on_b.as_vec2()],
            position: position as f32,
            force: self.load.truncate(),
            torque: self.load.z,
        }
    }

    /// The settings that would add it as it is now.
    pub fn current_def(&self, a: &Body, b: Option<&Body>) -> JointDef {
        let Joint { kind, anchors, position, .. } = self.view(a, b);
        JointDef {
            anchors: if kind.has_length() { anchors } else { [anchors[0]; 2] },
            axis: if kind == JointKind::Slider { self.axis(b).as_vec2() } else { Vec2::X },
            start: if kind.has_axis() { position } else { 0.0 },
            ..self.def
        }
    }

    /// Takes `load` for `span` seconds, and says whether it holds.
    pub fn bear(&mut self, load: Vec3, span: f32) -> bool {
        self.impulse += load * span;
        self.seconds += span;
        self.recent_load = self.recent_load.lerp(load, span / (span + BREAKING_TIME));
        self.recent_load.truncate().length() <= self.def.breaking_force
            && self.recent_load.z.abs() <= self.def.breaking_torque
    }

    pub fn end_step(&mut self) {
        if self.seconds > 0.0 {
            self.load = self.impulse / self.seconds;
        }
        (self.impulse, self.seconds) = (Vec3::ZERO, 0.0);
    }

    /// Whether its motor is getting anywhere, however slowly.
    pub fn is_running(&self, a: &Body, b: Option<&Body>) -> bool {
        let (velocity, spin) = b.map_or((Vec2::ZERO, 0.0), |b| (b.velocity, b.spin));
        let speed = match self.def.kind {
            JointKind::Hinge => a.spin - spin,
            _ => (a.velocity - velocity).dot(self.axis(b).as_vec2()),
        };
        let motor = self.def.motor;
        motor.max_force > 0.0 && motor.speed != 0.0 && speed / motor.speed > 0.5
    }
}
