//! The settings of a joint that can change while it is in a world.

use super::def::{JointDef, Motor};
use crate::Error;
use crate::world::bodies::body::Body;
use crate::world::bodies::set::Bodies;
use crate::world::ids::{BodyId, JointId};
use glam::{DVec2, Vec2};

/// What [`World::set_joint_settings`](crate::World::set_joint_settings) can change. Start from
/// [`World::joint_settings`](crate::World::joint_settings). Each field is as in [`JointDef`], and
/// one that does not go with the joint's kind must be left alone.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct JointSettings {
    /// Hinges and sliders. The least and greatest position.
    pub limits: Option<[f32; 2]>,
    /// Hinges and sliders. The motor's speed.
    pub speed: f32,
    /// Hinges and sliders. The motor's greatest force, or 0 if there is none.
    pub max_force: f32,
    /// Springs, and hinges and sliders with no motor.
    pub stiffness: f32,
    /// Likewise.
    pub damping: f32,
    /// Ropes and springs. In metres.
    pub length: f32,
    /// In newtons, or infinity.
    pub breaking_force: f32,
    /// In N·m, or infinity.
    pub breaking_torque: f32,
    /// Whether its two bodies collide.
    pub collide: bool,
}

impl Bodies {
    pub fn joint_settings(&self, id: JointId) -> Result<JointSettings, Error> {
        let def = self.joints.get(id)?.def;
        Ok(JointSettings {
            limits: def.limits,
            speed: def.motor.speed,
            max_force: def.motor.max_force,
            stiffness: def.stiffness,
            damping: def.damping,
            length: def.length.unwrap_or_default(),
            breaking_force: def.breaking_force,
            breaking_torque: def.breaking_torque,
            collide: def.collide,
        })
    }

    pub fn set_joint_settings(&mut self, id: JointId, new: JointSettings) -> Result<(), Error> {
        self.change_joint(id, |def| JointDef {
            limits: new.limits,
            motor: Motor { speed: new.speed, max_force: new.max_force },
            stiffness: new.stiffness,
            damping: new.damping,
            length: (def.kind.has_length() || new.length != 0.0).then_some(new.length),
            breaking_force: new.breaking_force,
            breaking_torque: new.breaking_torque,
            collide: new.collide,
            ..def
        })
    }

    pub fn set_joint_anchors(&mut self, id: JointId, [on_a, on_b]: [Vec2; 2]) -> Result<(), Error> {
        let JointDef { a, b, .. } = self.joints.get(id)?.def;
        let in_frame = |end: Option<BodyId>, name, point| {
            let body = end.map(|end| self.get(end)).transpose()?;
            let (position, angle) = body.map_or((DVec2::ZERO, 0.0), Body::pose);
            let point = self.units.check_point(name, point)?;
            Ok::<_, Error>(DVec2::from_angle(-angle).rotate(point - position).as_vec2())
        };
        let anchors = [in_frame(Some(a), "anchor", on_a)?, in_frame(b, "anchor_b", on_b)?];
        self.change_joint(id, |def| JointDef { anchors, ..def })
    }
}
