//! A joint, with its motor.

use super::Inspector;
use crate::sandbox::tools::{Change, JOINT_KINDS, JointScale, default_motor, switch_on};
use crate::sandbox::ui::form::Form;
use crate::sandbox::ui::numbers::with_unit;
use std::f32::consts::{FRAC_PI_4, TAU};
use vorofluid::{Error, Joint, JointId, JointKind, JointSettings, World};

/// A hinge's limits must span less than a turn.
const WIDEST_SWING: f32 = 0.999 * TAU;

pub fn show(inspector: &mut Inspector, world: &World, id: JointId) -> Result<(), Error> {
    let (joint, mut settings) = (world.joint(id)?, world.joint_settings(id)?);
    let name = JOINT_KINDS.iter().find(|it| it.0 == joint.kind).map_or("Joint", |it| it.1);
    let load = format!("Bears {}", with_unit(joint.force.length(), "N"));
    let reading = match joint.kind {
        JointKind::Hinge => format!("{load}, at {:.0}°", joint.position.to_degrees()),
        JointKind::Weld => format!("{load} and {}", with_unit(joint.torque.abs(), "N·m")),
        _ => format!("{load}, at {}", with_unit(joint.position, "m")),
    };
    inspector.title(name, &reading);

    let (form, scale) = (&mut inspector.form, JointScale::of(world, joint.a, joint.b));
    let weight = scale.weight();
    match joint.kind {
        JointKind::Hinge | JointKind::Slider => {
            motor(form, &joint, &mut settings, default_motor(world, &joint));
            if settings.max_force == 0.0 {
                spring(form, &joint, &mut settings, scale);
            }
            limits(form, &joint, &mut settings, scale);
        }
        JointKind::Rope | JointKind::Spring => {
            let spacing = world.spacing();
            form.logarithmic("length, m", &mut settings.length, spacing..=200.0 * spacing);
            if joint.kind == JointKind::Spring {
                spring(form, &joint, &mut settings, scale);
            }
        }
        _ => {}
    }
    form.fold("Breaking", |form| {
        let least = 0.1 * weight;
        form.logarithmic("force, N", &mut settings.breaking_force, least..=f32::INFINITY);
        if !matches!(joint.kind, JointKind::Rope | JointKind::Spring) {
            let range = least * scale.length..=f32::INFINITY;
            form.logarithmic("torque, N·m", &mut settings.breaking_torque, range);
        }
    });
    if joint.b.is_some() {
        form.toggle("its bodies collide", &mut settings.collide);
    }
    inspector.submit(|| Change::Joint(id, settings));
    Ok(())
}

fn motor(form: &mut Form, joint: &Joint, settings: &mut JointSettings, default: (f32, f32)) {
    let mut is_on = settings.max_force > 0.0;
    if form.toggle("motor", &mut is_on) {
        match is_on {
            true => switch_on(settings, default),
            false => settings.max_force = 0.0,
        }
    }
    if is_on {
        let [speed, force] = match joint.kind {
            JointKind::Hinge => ["speed, rad/s", "torque, N·m"],
            _ => ["speed, m/s", "force, N"],
        };
        let fastest = 5.0 * default.0.abs();
        form.linear(speed, &mut settings.speed, -fastest..=fastest);
        form.logarithmic(force, &mut settings.max_force, 1e-3 * default.1..=10.0 * default.1);
    }
}

fn spring(form: &mut Form, joint: &Joint, settings: &mut JointSettings, scale: JointScale) {
    let ([stiffness, damping], lever) = match joint.kind {
        JointKind::Hinge => (["spring, N·m/rad", "damper, N·m·s"], scale.length.powi(2)),
        _ => (["spring, N/m", "damper, N·s/m"], 1.0),
    };
    // The stiffest gives a hundredth of its body's size under the weight.
    let stiffest = 100.0 * scale.weight() / scale.length;
    form.logarithmic(stiffness, &mut settings.stiffness, 0.0..=lever * stiffest);
    let critical = 2.0 * (stiffest * scale.mass).sqrt();
    form.logarithmic(damping, &mut settings.damping, 0.0..=lever * critical);
}

fn limits(form: &mut Form, joint: &Joint, settings: &mut JointSettings, scale: JointScale) {
    let (is_hinge, mut is_limited) = (joint.kind == JointKind::Hinge, settings.limits.is_some());
    if form.toggle("limits", &mut is_limited) {
        let play = if is_hinge { FRAC_PI_4 } else { 2.0 * scale.length };
        settings.limits = is_limited.then_some([joint.position - play, joint.position + play]);
    }
    let Some([least, most]) = &mut settings.limits else { return };
    // A hinge counts every turn, so its sliders are about the turn that the limits are in. One
    // limit pushes the other along.
    let (is_least, widest) = if is_hinge {
        let turns = 360.0 * (least.midpoint(*most) / TAU).round();
        let is_least = form.degrees("from, °", least, turns - 179.0..=turns + 179.0);
        form.degrees("to, °", most, turns - 179.0..=turns + 179.0);
        (is_least, WIDEST_SWING)
    } else {
        let farthest = 10.0 * scale.length;
        let is_least = form.linear("from, m", least, -farthest..=farthest);
        form.linear("to, m", most, -farthest..=farthest);
        (is_least, f32::MAX)
    };
    if is_least {
        *most = most.max(*least).min(*least + widest);
    } else if *most < *least || *most - *least > widest {
        *least = least.min(*most).max(*most - widest);
    }
}
