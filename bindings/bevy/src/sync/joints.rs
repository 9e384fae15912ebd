//! Joints, which come and go with their bodies.

use crate::error::Cause;
use crate::frame::{Frame, Hierarchy};
use crate::{Joint, Physics, PhysicsError};
use bevy::prelude::*;
use vorofluid::{BodyId, JointDef, JointId, JointKind, World};

type Ends = (BodyId, Option<BodyId>);

pub(crate) struct JointLink {
    asked: Joint,
    /// `None` while either entity has no body.
    ends: Option<Ends>,
    id: Option<JointId>,
    /// In SI units. They carry over when a body is made anew, which takes its joints with it.
    position: f32,
    length: Option<f32>,
}

impl JointLink {
    pub fn id(&self) -> Option<JointId> {
        self.id
    }
}

pub(crate) fn remove_gone(mut physics: ResMut<Physics>, joints: Query<(), With<Joint>>) {
    let Physics { world, links, .. } = &mut *physics;
    for (_, link) in links.joints.extract_if(.., |&entity, _| !joints.contains(entity)) {
        link.id.and_then(|id| world.remove_joint(id).ok());
    }
    for link in links.joints.values_mut() {
        if let Some(joint) = link.id.and_then(|id| world.joint(id).ok()) {
            link.position = joint.position;
        }
    }
}

pub(crate) fn prepare(
    mut physics: ResMut<Physics>,
    joints: Query<(Entity, Ref<Joint>)>,
    hierarchy: Hierarchy,
    mut errors: MessageWriter<PhysicsError>,
) {
    for (entity, joint) in &joints {
        let ends = physics.body_of(joint.a).and_then(|a| match joint.b {
            Some(b) => Some((a, Some(physics.body_of(b)?))),
            None => Some((a, None)),
        });
        let Physics { world, links, pixels_per_metre } = &mut *physics;
        let link = links.joints.get(&entity);
        let is_changed = link.is_none_or(|link| joint.is_changed() && *joint != link.asked);
        if !is_changed && link.is_some_and(|link| link.ends == ends) {
            continue;
        }
        let fresh = || JointLink {
            asked: Joint::clone(&joint),
            ends,
            id: None,
            position: 0.0,
            length: None,
        };
        let link = links.joints.entry(entity).or_insert_with(fresh);
        let layout = |it: &Joint| (it.kind, it.a, it.b, it.anchor, it.anchor_b, it.axis);
        if layout(&joint) != layout(&link.asked) {
            link.id.and_then(|id| world.remove_joint(id).ok());
            *link = fresh();
        }
        (link.asked, link.ends) = (Joint::clone(&joint), ends);
        link.id = link.id.filter(|&id| world.joint(id).is_ok());
        let outcome = match ends {
            Some(ends) => put(world, link, ends, &hierarchy, *pixels_per_metre),
            None if is_changed => Err("a joint's entities must each have a Body".into()),
            // Despawning a body that has joints is no mistake.
            None => Ok(()),
        };
        if let Err(error) = outcome {
            PhysicsError::new(Some(entity), error).report(&mut errors);
        }
    }
}

/// Adds the joint if it is not there, and gives it its settings.
fn put(
    world: &mut World,
    link: &mut JointLink,
    ends: Ends,
    hierarchy: &Hierarchy,
    scale: f32,
) -> Result<(), Cause> {
    let id = match link.id {
        Some(id) => id,
        None => world.add_joint(bare_def(link, ends, hierarchy, scale)?)?,
    };
    let (joint, mut it) = (&link.asked, world.joint_settings(id)?);
    let unit = if joint.kind == JointKind::Hinge { 1.0 } else { scale };
    let first_length = *link.length.get_or_insert(it.length);
    it.length = joint.length.map_or(first_length, |length| length / scale);
    it.limits = joint.limits.map(|limits| limits.map(|limit| limit / unit));
    (it.speed, it.max_force) = (joint.speed / unit, joint.max_force);
    (it.stiffness, it.damping, it.collide) = (joint.stiffness, joint.damping, joint.collide);
    (it.breaking_force, it.breaking_torque) = (joint.breaking_force, joint.breaking_torque);
    let outcome = world.set_joint_settings(id, it);
    match (&outcome, link.id) {
        (Err(_), None) => world.remove_joint(id)?,
        _ => link.id = Some(id),
    }
    Ok(outcome?)
}

fn bare_def(
    link: &JointLink,
    (a, b): Ends,
    hierarchy: &Hierarchy,
    scale: f32,
) -> Result<JointDef, Cause> {
    let joint = &link.asked;
    let frame = hierarchy.frame(joint.a, scale);
    let frame_b = joint.b.map_or(Frame::root(scale), |b| hierarchy.frame(b, scale));
    let (anchor, anchor_b) = (frame.point(joint.anchor), frame_b.point(joint.anchor_b));
    let axis = frame.turned(joint.axis).to_array();
    Ok(match joint.kind {
        JointKind::Hinge => JointDef::hinge(a, b, anchor).starting_at(link.position),
        JointKind::Slider => JointDef::slider(a, b, anchor, axis).starting_at(link.position),
        JointKind::Weld => JointDef::weld(a, b, anchor),
        JointKind::Rope => JointDef::rope(a, b, anchor, anchor_b),
        JointKind::Spring => JointDef::spring(a, b, anchor, anchor_b, joint.stiffness),
        kind => return Err(format!("a joint of kind {kind:?} cannot be a component").into()),
    })
}
