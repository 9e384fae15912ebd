//! Grabbing and pushing. Both set velocities, so walls and other matter still stand in the way.

use super::stroke::{Stroke, lively_speed};
use vorofluid::{Body, BodyId, BodyKind, Error, ParticleId, Shape, Vec2, World};

/// What is held closes its gap to the pointer in about this many steps.
const LAG: f32 = 4.0;

pub enum Grip {
    /// With the point held, in the body's own frame.
    Body(BodyId, Vec2),
    /// With their offsets from the pointer.
    Particles(Vec<(ParticleId, Vec2)>),
}

fn free_bodies(world: &World) -> impl Iterator<Item = (BodyId, &Body)> {
    world.bodies().filter(|(_, body)| body.kind() == BodyKind::Dynamic)
}

impl Grip {
    /// The free body at `point`, or else the particles under the brush.
    pub fn take(world: &World, point: Vec2, radius: f32) -> Result<Self, Error> {
        let is_hit = |(_, body): &(_, &Body)| body.shape().distance(point) < world.spacing();
        if let Some((id, body)) = free_bodies(world).filter(is_hit).last() {
            return Ok(Self::Body(
                id,
                Vec2::from_angle(-body.angle()).rotate(point - body.position()),
            ));
        }
        let held = world.particles_in(&Shape::circle(point, radius))?.into_iter();
        let held = held.map(|id| Ok((id, world.particle(id)?.position - point)));
        held.collect::<Result<_, _>>().map(Self::Particles)
    }

    /// Where a body is held.
    pub fn handle(&self, world: &World) -> Option<Vec2> {
        let Self::Body(id, point) = *self else { return None };
        let body = world.body(id).ok()?;
        Some(body.position() + Vec2::from_angle(body.angle()).rotate(point))
    }

    pub fn pull(&self, world: &mut World, pointer: Vec2, dt: f32) -> Result<(), Error> {
        let top_speed = lively_speed(world);
        let closing = |gap: Vec2| (gap / (LAG * dt)).clamp_length_max(top_speed);
        match (self, self.handle(world)) {
            (&Self::Body(id, _), Some(handle)) => {
                let body = world.body(id)?;
                let (arm, spin) = (handle - body.position(), body.spin());
                let change = closing(pointer - handle) - body.velocity() - spin * arm.perp();
                // A third of the mass is safe at any corner of a box, and lets the body swing.
                let impulse = body.mass() * (change.clamp_length_max(top_speed) / 3.0);
                let velocity = body.velocity();
                world.set_body_velocity(id, velocity, 0.9 * spin)?;
                world.apply_body_impulse(id, impulse, handle)
            }
            (Self::Body(..), None) => Ok(()),
            (Self::Particles(held), _) => held.iter().try_for_each(|&(id, offset)| {
                // A drain may have taken it.
                let Ok(particle) = world.particle(id) else { return Ok(()) };
                let wanted = closing(pointer + offset - particle.position);
                world.set_velocity(id, particle.velocity.lerp(wanted, 0.7))
            }),
        }
    }
}

/// Drives what is under the brush outwards, and along with it from where it `last` was.
pub fn push(world: &mut World, stroke: &Stroke, last: &mut Vec2, dt: f32) -> Result<(), Error> {
    let (centre, top_speed) = (stroke.end, lively_speed(world));
    let sweep = ((centre - *last) / (LAG * dt)).clamp_length_max(0.7 * top_speed);
    *last = last.lerp(centre, LAG.recip());
    let pushed = |position: Vec2, velocity: Vec2| {
        let outwards = (position - centre).normalize_or(Vec2::Y);
        velocity.lerp(sweep + 0.5 * top_speed * outwards, 0.5)
    };
    for id in world.particles_in(&Shape::circle(centre, stroke.radius))? {
        let particle = world.particle(id)?;
        world.set_velocity(id, pushed(particle.position, particle.velocity))?;
    }
    let touched = free_bodies(world).filter(|(_, it)| it.shape().distance(centre) < stroke.radius);
    let motions: Vec<_> =
        touched.map(|(id, it)| (id, pushed(it.position(), it.velocity()), it.spin())).collect();
    motions
        .into_iter()
        .try_for_each(|(id, velocity, spin)| world.set_body_velocity(id, velocity, spin))
}
