//! A body or an obstacle.

use super::{Inspector, layers};
use crate::sandbox::tools::{Change, is_rigid, reference_speed};
use crate::sandbox::ui::form::Form;
use crate::sandbox::ui::numbers::with_unit;
use crate::sandbox::ui::theme::faint;
use std::f32::consts::{PI, TAU};
use vorofluid::{Body, BodyId, BodyKind, BodySettings, Error, World};

/// The first needs an area, so a wall is offered only the others.
const KINDS: [(BodyKind, &str, &str); 3] = [
    (BodyKind::Dynamic, "Free", "It falls, floats and is pushed about."),
    (BodyKind::Fixed, "Fixed", "It stays where it is."),
    (BodyKind::Kinematic, "Driven", "It moves as it is told, and nothing can stop it."),
];

/// What an obstacle that is set free is made of: wood, in kg/m³.
const FREED_DENSITY: f32 = 500.0;

fn title(inspector: &mut Inspector, body: &Body) {
    let speed = with_unit(body.velocity().length(), "m/s");
    let (noun, reading) = match body.kind() {
        BodyKind::Dynamic => ("Body", format!("{}, at {speed}", with_unit(body.mass(), "kg"))),
        BodyKind::Fixed if !body.shape().is_filled() => ("Wall", "Fixed".to_owned()),
        BodyKind::Fixed if body.is_carvable() => ("Ground", "One piece of it".to_owned()),
        BodyKind::Fixed => ("Obstacle", "Fixed".to_owned()),
        _ if body.has_track() => ("Obstacle", format!("On a track, at {speed}")),
        _ => ("Obstacle", format!("Driven, at {speed}")),
    };
    inspector.title(&body.name().map_or(noun.to_owned(), |it| format!("{noun} “{it}”")), &reading);
}

pub fn show(inspector: &mut Inspector, world: &World, id: BodyId) -> Result<(), Error> {
    let body = world.body(id)?;
    title(inspector, body);
    let (mut settings, form) = (body.settings(), &mut inspector.form);
    let has_area = body.shapes().all(|shape| shape.is_filled());
    if form.choice("kind", &mut settings.kind, &KINDS[usize::from(!has_area)..]) {
        settings.density = FREED_DENSITY;
    }
    if body.kind() == BodyKind::Dynamic {
        form.logarithmic("density, kg/m³", &mut settings.density, 50.0..=20_000.0);
    }
    form.linear("friction", &mut settings.friction, 0.0..=2.0);
    form.linear("bounce", &mut settings.restitution, 0.0..=1.0);
    inspector.submit(|| Change::Body(id, settings.clone()));

    pose_and_motion(inspector, world, id, body);

    inspector.form.fold("Surface", |form| {
        form.toggle("slippery to liquids and grains", &mut settings.slip);
        form.degrees("wetting angle, °", &mut settings.contact_angle, 0.0..=180.0);
        form.ui
            .label(faint("A liquid with tension spreads below 90°, and beads above.").size(12.0));
    });
    if body.kind() == BodyKind::Dynamic {
        inspector.form.fold("Motion", |form| free_motion(form, &mut settings));
    }
    inspector.form.fold("Layers", |form| layers::of_body(form, world, &mut settings));
    inspector.submit(|| Change::Body(id, settings));
    Ok(())
}

/// Only what the layer tool changes.
pub fn show_layers(inspector: &mut Inspector, world: &World, id: BodyId) -> Result<(), Error> {
    title(inspector, world.body(id)?);
    let mut settings = world.body(id)?.settings();
    layers::of_body(&mut inspector.form, world, &mut settings);
    inspector.submit(|| Change::Body(id, settings));
    Ok(())
}

fn pose_and_motion(inspector: &mut Inspector, world: &World, id: BodyId, body: &Body) {
    // Either would end a track, and a rigid joint would wrench the body back.
    if body.has_track() {
        return;
    }
    if !world.joints().any(|(_, it)| is_rigid(&it) && (it.a == id || it.b == Some(id))) {
        let mut angle = (body.angle() + PI).rem_euclid(TAU) - PI;
        inspector.form.degrees("angle, °", &mut angle, -180.0..=180.0);
        inspector.submit(|| Change::BodyAngle(id, angle));
    }
    if body.kind() == BodyKind::Kinematic {
        let (mut velocity, mut spin) = (body.velocity(), body.spin());
        let most = 0.5 * reference_speed(world);
        inspector.form.linear("spin, rad/s", &mut spin, -10.0..=10.0);
        inspector.form.linear("speed x, m/s", &mut velocity.x, -most..=most);
        inspector.form.linear("speed y, m/s", &mut velocity.y, -most..=most);
        inspector.submit(|| Change::BodyMotion(id, velocity, spin));
    }
}

fn free_motion(form: &mut Form, settings: &mut BodySettings) {
    form.linear("gravity, ×", &mut settings.gravity_scale, -2.0..=2.0);
    form.linear("drag, /s", &mut settings.linear_damping, 0.0..=10.0);
    form.linear("spin drag, /s", &mut settings.angular_damping, 0.0..=10.0);
    form.toggle("never turns", &mut settings.lock_rotation);
}
