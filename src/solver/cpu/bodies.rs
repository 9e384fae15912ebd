//! What the particles do to rigid bodies, and the bodies' own substep.

use super::contacts::{Contact, Cut, Hit};
use crate::solver::boundary::Body;
use crate::solver::constraints::{Constraint, hold};
use crate::solver::model::*;
use glam::{Mat2, Vec2};

/// An impulse on a body, and its moment about the body's centre.
pub(super) struct Reaction {
    body: u32,
    impulse: Vec2,
    angular_impulse: f32,
}

/// Adds to `reactions` the `momentum` that a particle has lost against `cut`.
pub(super) fn strike(cut: &Cut, momentum: f32, reactions: &mut Vec<Reaction>) {
    if cut.body != GROUND {
        let impulse = cut.normal * momentum;
        reactions.push(Reaction {
            body: cut.body,
            impulse,
            angular_impulse: cut.arm.perp_dot(impulse),
        });
    }
}

/// All of `vector` at a no-slip cut, and its normal part at a slip one.
fn transmitted(vector: Vec2, cut: &Cut) -> Vec2 {
    if cut.grips { vector } else { cut.normal * cut.normal.dot(vector) }
}

fn moving_cuts(contact: &Contact) -> impl Iterator<Item = &Cut> {
    contact.obstacle_cuts().iter().filter(|cut| cut.body != GROUND)
}

/// What the bodies' motion adds to a particle's velocity gradient.
#[inline]
pub(super) fn boundary_flow(contact: &Contact, bodies: &[Body]) -> Mat2 {
    let flow = |cut: &Cut| {
        let velocity =
            transmitted(bodies[cut.body as usize].velocity_at(cut.arm), cut) * cut.length;
        Mat2::from_cols(velocity * cut.normal.x, velocity * cut.normal.y)
    };
    moving_cuts(contact).map(flow).sum()
}

/// Gives the bodies a substep of a particle's `pressure`, its `stress` and its held forces.
#[inline]
pub(super) fn push_bodies(
    contact: &Contact,
    pressure: f32,
    stress: Option<Mat2>,
    dt: f32,
    reactions: &mut Vec<Reaction>,
) {
    for cut in moving_cuts(contact) {
        let force = cut.force
            - stress
                .map_or(Vec2::ZERO, |stress| transmitted(stress * cut.normal, cut) * cut.length);
        let load = (force.extend(cut.arm.perp_dot(force)) + cut.wetted * pressure) * dt;
        reactions.push(Reaction {
            body: cut.body,
            impulse: load.truncate(),
            angular_impulse: load.z,
        });
    }
}

/// The stretch of `hit` that a particle wets, as its length times its normal, and where its middle
/// is relative to the particle. `neighbours` are the offsets to the particle's ring.
///
/// The cell's own cuts are tangent planes, which overshoot corners; summed over a body they
/// would not close, and still water would push it along. These stretches tile the true outline.
pub(super) fn wetted_stretch(
    hit: &Hit,
    neighbours: impl Iterator<Item = Vec2>,
) -> Option<(Vec2, Vec2)> {
    if hit.radius > 0.0 {
        return wetted_arc(hit, neighbours);
    }
    let mut normal = (hit.b - hit.a).perp().try_normalize()?;
    if normal.dot(hit.a) < 0.0 {
        if hit.flags & FILLED != 0 {
            return None;
        }
        normal = -normal;
    }
    let (tangent, distance) = (normal.perp(), normal.dot(hit.a));
    let chord = (RADIUS * RADIUS - distance * distance).max(0.0).sqrt();
    let (mut low, mut high) = (-chord, chord);

    let ends = Vec2::new(tangent.dot(hit.a), tangent.dot(hit.b));
    low = if ends.min_element() > low - CORNER_SNAP { ends.min_element() } else { low };
    high = if ends.max_element() < high + CORNER_SNAP { ends.max_element() } else { high };
    for offset in neighbours.filter(|offset| offset.dot(normal) < distance) {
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
    Some((normal * (high - low), normal * distance + tangent * (0.5 * (low + high))))
}

/// Likewise on a circle, where the stretch is an arc. Its ends are found as tangents of half the
/// angle from the nearest point, in which each bisector is a quadratic.
fn wetted_arc(hit: &Hit, neighbours: impl Iterator<Item = Vec2>) -> Option<(Vec2, Vec2)> {
    let (centre, radius, normal) = (hit.a, hit.radius, hit.a.try_normalize()?);
    let (near, far) = (centre.length() - radius, centre.length() + radius);
    let in_disc =
        ((RADIUS * RADIUS - near * near).max(0.0) / (far * far - RADIUS * RADIUS).max(1e-3)).sqrt();
    let (mut low, mut high) = (-in_disc, in_disc);
    for offset in neighbours {
        let (ahead, aside) = (offset.dot(normal), normal.perp_dot(offset));
        let [at_near, at_far] =
            [near, far].map(|distance| 0.5 * offset.length_squared() - distance * ahead);
        let discriminant = (radius * aside).powi(2) - at_near * at_far;
        if discriminant > 0.0 {
            let end = at_near / (radius * aside + discriminant.sqrt().copysign(aside));
            if aside >= 0.0 {
                high = high.min(end);
            } else {
                low = low.max(end);
            }
        } else if at_near < 0.0 {
            return None;
        }
    }
    // The force on an arc is that on its chord, and points at the centre.
    let chord =
        |half: f32| Vec2::new(2.0 * half, -2.0 * half * half) * (radius / (1.0 + half * half));
    let stretch = normal.rotate(chord(high) - chord(low));
    // Taken this far out, the middles give a whole circle its exact buoyancy.
    let reach = radius + stretch.length_squared() / (24.0 * radius);
    (high > low).then(|| (stretch, centre - stretch.normalize_or_zero() * reach))
}

pub(super) fn take_reaction(bodies: &mut [Body], reaction: &Reaction) {
    let body = &mut bodies[reaction.body as usize];
    let angular_impulse = reaction.angular_impulse;
    body.impulse += reaction.impulse;
    body.angular_impulse += angular_impulse;
    body.velocity += reaction.impulse * body.inverse_mass;
    body.spin += angular_impulse * body.inverse_inertia;
}

/// The first of `bodies` is the ground.
pub(crate) fn advance(bodies: &mut [Body], constraints: &mut [Constraint], dt: f32) {
    for body in &mut bodies[1..] {
        body.velocity += body.acceleration * dt;
        body.spin += body.angular_acceleration * dt;
    }
    hold(constraints, bodies);
    bodies[1..].iter_mut().for_each(|body| drift(body, dt));
}

fn drift(body: &mut Body, dt: f32) {
    body.position += body.velocity * dt;
    let angle = body.spin * dt;
    body.turned += angle;
    // The tangent's series: shaders' sines and cosines are too coarse for angles this small.
    body.rotation =
        Vec2::new(1.0, angle + angle * angle * angle / 3.0).rotate(body.rotation).normalize();
}
