//! Joints into and out of a snapshot.

use super::def::{JointDef, JointKind, Motor};
use super::joint::JointState;
use crate::Error;
use crate::world::bodies::set::Bodies;
use crate::world::ids::{BodyId, Registry};
use crate::world::snapshot::{FARTHEST, is_within, require, saved};
use glam::Vec2;

impl Bodies {
    pub(in crate::world::bodies) fn save_joints(&self) -> saved::Registry<saved::Joint> {
        self.joints.save(|&JointState { def, angle, warm_start, load, recent_load, .. }| {
            saved::Joint {
                kind: match def.kind {
                    JointKind::Hinge => saved::JointKind::Hinge,
                    JointKind::Slider => saved::JointKind::Slider,
                    JointKind::Weld => saved::JointKind::Weld,
                    JointKind::Rope => saved::JointKind::Rope,
                    JointKind::Spring => saved::JointKind::Spring,
                },
                a: def.a.number(),
                b: def.b.map(BodyId::number),
                anchors: def.anchors.map(Into::into),
                axis: def.axis.into(),
                angle,
                length: def.length,
                limits: def.limits,
                motor: [def.motor.speed, def.motor.max_force],
                stiffness: def.stiffness,
                damping: def.damping,
                breaking_force: def.breaking_force,
                breaking_torque: def.breaking_torque,
                collide: def.collide,
                warm_start,
                load: load.into(),
                recent_load: recent_load.into(),
            }
        })
    }

    /// Must follow the bodies.
    pub(in crate::world::bodies) fn restore_joints(
        &mut self,
        saved: saved::Registry<saved::Joint>,
    ) -> Result<(), Error> {
        self.joints = Registry::restore(saved, |joint| self.restore_joint(joint))?;
        Ok(())
    }

    fn restore_joint(&self, saved: saved::Joint) -> Result<JointState, Error> {
        let def = JointDef {
            kind: match saved.kind {
                saved::JointKind::Hinge => JointKind::Hinge,
                saved::JointKind::Slider => JointKind::Slider,
                saved::JointKind::Weld => JointKind::Weld,
                saved::JointKind::Rope => JointKind::Rope,
                saved::JointKind::Spring => JointKind::Spring,
            },
            a: BodyId(saved.a),
            b: saved.b.map(BodyId),
            anchors: saved.anchors.map(Vec2::from),
            axis: saved.axis.into(),
            start: 0.0,
            length: saved.length,
            limits: saved.limits,
            motor: Motor { speed: saved.motor[0], max_force: saved.motor[1] },
            stiffness: saved.stiffness,
            damping: saved.damping,
            breaking_force: saved.breaking_force,
            breaking_torque: saved.breaking_torque,
            collide: saved.collide,
        };
        self.check_joint(&def)?;
        let numbers = [&saved.warm_start[..], &saved.load, &saved.recent_load];
        let is_sound = def.anchors.iter().all(|&at| is_within(self.units.vector_in(at), FARTHEST))
            && def.axis.is_normalized()
            && def.length.is_some() == def.kind.has_length()
            && saved.angle.abs() < 1e16
            && numbers.into_iter().flatten().all(|number| number.is_finite());
        require(is_sound, "a joint")?;
        Ok(JointState {
            warm_start: saved.warm_start,
            load: saved.load.into(),
            recent_load: saved.recent_load.into(),
            ..JointState::unloaded(def, saved.angle)
        })
    }
}
