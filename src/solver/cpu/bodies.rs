//! What the particles do to rigid bodies, and the bodies' own substep.

use super::contacts::Hit;
use crate::solver::boundary::Body;
use crate::solver::model::*;
use glam::{Mat2, Vec2};

/// An impulse on a body, at `arm` from its centre.
pub(super) struct Reaction {
    pub body: u32,
    pub arm: Vec2,
    pub impulse: Vec2,
}

/// The force of a particle's `stress` on the stretch of `hit` that it wets, and where that acts
/// relative to the particle. `neighbours` are the offsets to its ring.
///
/// The cell's own cuts are tangent planes, which overshoot corners; summed over a body they
/// would not close, and still water would push it along. These stretches tile the true outline.
pub(super) fn traction(
    hit: &Hit,
    stress: Mat2,
    neighbours: impl Iterator<Item = Vec2>,
) -> Option<(Vec2, Vec2)> {
    let is_circle = hit.radius > 0.0;
    let mut normal = if is_circle { hit.a } else { (hit.b - hit.a).perp() }.try_normalize()?;
    if normal.dot(hit.a) < 0.0 {
        if hit.flags & FILLED != 0 {
            return None;
        }
        normal = -normal;
    }
    let (tangent, distance) = (normal.perp(), (normal.dot(hit.a) - hit.radius).max(0.0));
    let chord = (RADIUS * RADIUS - distance * distance).max(0.0).sqrt();
    let (mut low, mut high) = (-chord, chord);
    if !is_circle {
        let ends = Vec2::new(tangent.dot(hit.a), tangent.dot(hit.b));
        low = if ends.min_element() > low - CORNER_SNAP { ends.min_element() } else { low };
        high = if ends.max_element() < high + CORNER_SNAP { ends.max_element() } else { high };
    }
    for offset in neighbours.filter(|offset| is_circle || offset.dot(normal) < distance) {
        let (slope, limit) =
            (offset.dot(tangent), 0.5 * offset.length_squared() - distance * offset.dot(normal));
        if slope > 0.0 {
            high = high.min(limit / slope);
        } else if slope < 0.0 {
            low = low.max(limit / slope);
        } else if limit < 0.0 {
            return None;
        }
    }
    if chord == 0.0 || high <= low {
        return None;
    }
    let pull = stress * normal * (high - low);
    let force = if hit.flags & GRIP != 0 { -pull } else { -normal * normal.dot(pull) };
    // Pressure on a circle points at its centre, wherever the stretch lies on the tangent.
    let middle = if is_circle { 0.0 } else { 0.5 * (low + high) };
    Some((force, normal * distance + tangent * middle))
}

pub(super) fn take_reaction(bodies: &mut [Body], reaction: &Reaction) {
    let body = &mut bodies[reaction.body as usize];
    let angular_impulse = reaction.arm.perp_dot(reaction.impulse);
    body.impulse += reaction.impulse;
    body.angular_impulse += angular_impulse;
    body.velocity += reaction.impulse * body.inverse_mass;
    body.spin += angular_impulse * body.inverse_inertia;
}

pub(super) fn advance(body: &mut Body, dt: f32) {
    body.velocity += body.acceleration * dt;
    body.spin += body.angular_acceleration * dt;
    body.position += body.velocity * dt;
    let angle = body.spin * dt;
    body.turned += angle;
    // The tangent's series: shaders' sines and cosines are too coarse for angles this small.
    body.rotation =
        Vec2::new(1.0, angle + angle * angle * angle / 3.0).rotate(body.rotation).normalize();
}
