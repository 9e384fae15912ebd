//! Driving a hinge or a slider.

use super::error::ToolError;
use super::item::Item;
use super::joint::{JointDraft, JointScale};
use super::speed::reference_speed;
use super::stroke::Stroke;
use vorofluid::{Joint, JointId, JointKind, JointSettings, World};

/// A new motor can lift this many times the weight of its bodies.
const STRENGTH: f32 = 10.0;
/// And moves its body's rim at this share of the reference speed.
const PACE: f32 = 0.15;

/// The speed and the greatest force of a new motor. It turns clockwise, so a cart goes to the
/// right.
pub fn default_motor(world: &World, joint: &Joint) -> (f32, f32) {
    let (scale, speed) = (JointScale::of(world, joint.a, joint.b), PACE * reference_speed(world));
    match joint.kind {
        JointKind::Hinge => (-speed / scale.length, STRENGTH * scale.weight() * scale.length),
        _ => (0.5 * speed, STRENGTH * scale.weight()),
    }
}

/// Gives `settings` a motor, in place of the spring that it cannot go with.
pub fn switch_on(settings: &mut JointSettings, (speed, max_force): (f32, f32)) {
    if settings.speed == 0.0 {
        settings.speed = speed;
    }
    (settings.max_force, settings.stiffness, settings.damping) = (max_force, 0.0, 0.0);
}

/// Drives the joint under the pointer, or else the pinned body's own, or else a new hinge. A motor
/// that is running is reversed.
pub fn drive(world: &mut World, draft: &JointDraft, stroke: &Stroke) -> Result<JointId, ToolError> {
    let under = Item::all_at(world, stroke.start, stroke.reach());
    let drivable = world.joints().filter(|(id, joint)| {
        matches!(joint.kind, JointKind::Hinge | JointKind::Slider)
            && (under.contains(&Item::Joint(*id)) || draft.pin.body == Some(joint.a))
    });
    let distance = |joint: &Joint| joint.anchors[0].distance(stroke.start);
    let id = match drivable.min_by(|a, b| distance(&a.1).total_cmp(&distance(&b.1))) {
        Some((id, _)) => id,
        None => draft.add(world, JointKind::Hinge, stroke)?,
    };
    let mut settings = world.joint_settings(id)?;
    if settings.max_force > 0.0 && settings.speed != 0.0 {
        settings.speed = -settings.speed;
    } else {
        switch_on(&mut settings, default_motor(world, &world.joint(id)?));
    }
    world.set_joint_settings(id, settings)?;
    Ok(id)
}
