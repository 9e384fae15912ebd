//! Digging into fixed obstacles, and blasting.

use super::speed::reference_speed;
use super::stroke::Stroke;
use vorofluid::{BodyId, BodyKind, Error, Shape, World};

/// A blast throws water at this multiple of the reference speed.
const BLAST_SPEED: f32 = 1.5;
/// And leaves a crater of this share of its radius.
const CRATER: f32 = 0.25;

/// Carves the stroke out of every fixed obstacle that can be carved, even one that was not meant to
/// be. Returns whether it met any.
pub fn dig(world: &mut World, stroke: &mut Stroke) -> Result<bool, Error> {
    let mut points = stroke.take_points();
    points.dedup();
    let mut has_dug = false;
    // A pointer at rest has one point, and digs a round hole.
    for (&from, &to) in points.iter().zip(&points[usize::from(points.len() > 1)..]) {
        let brush = Shape::capsule(from, to, stroke.radius);
        for id in world.bodies_in(&brush)? {
            make_carvable(world, id)?;
        }
        has_dug |= world.carve(&brush)? > 0.0;
    }
    Ok(has_dug)
}

fn make_carvable(world: &mut World, id: BodyId) -> Result<(), Error> {
    let body = world.body(id)?;
    let is_ground = body.kind() == BodyKind::Fixed && body.shapes().all(|shape| shape.is_filled());
    let is_joined = || world.joints().any(|(_, joint)| joint.a == id || joint.b == Some(id));
    if body.is_carvable() || !is_ground || is_joined() {
        return Ok(());
    }
    let mut settings = body.settings();
    settings.carvable = true;
    world.set_body_settings(id, &settings)
}

/// Only ground that is carvable already gets a crater.
pub fn blast(world: &mut World, stroke: &Stroke) -> Result<(), Error> {
    world.carve(&Shape::circle(stroke.end, CRATER * stroke.radius))?;
    world.explode(stroke.end, stroke.radius, BLAST_SPEED * reference_speed(world))
}
