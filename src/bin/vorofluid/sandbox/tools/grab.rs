//! Dragging a body or some particles. The tool sets velocities and not positions, so what it holds
//! still collides with walls and other matter.

use super::speed::{CATCH_UP_STEPS, reference_speed};
use vorofluid::{Body, BodyId, BodyKind, Error, ParticleId, Shape, Vec2, World};

pub enum Grab {
    /// A body, and the point where it is held, in the body's own frame.
    Body(BodyId, Vec2),
    /// Particles, each with its offset from the pointer.
    Particles(Vec<(ParticleId, Vec2)>),
}

impl Grab {
    /// Grabs the dynamic body at `point`, or else the particles under the brush.
    pub fn at(world: &World, point: Vec2, radius: f32) -> Result<Self, Error> {
        let is_hit = |(_, body): &(_, &Body)| {
            body.kind() == BodyKind::Dynamic
                && body.shapes().any(|shape| shape.distance(point) < world.spacing())
        };
        if let Some((id, body)) = world.bodies().filter(is_hit).last() {
            return Ok(Self::Body(
                id,
                Vec2::from_angle(-body.angle()).rotate(point - body.position()),
            ));
        }
        let held = world.particles_in(&Shape::circle(point, radius))?.into_iter();
        let held = held.map(|id| Ok((id, world.particle(id)?.position - point)));
        held.collect::<Result<_, _>>().map(Self::Particles)
    }

    /// The point where a body is held, in the world's frame.
    pub fn anchor(&self, world: &World) -> Option<Vec2> {
        let Self::Body(id, point) = *self else { return None };
        let body = world.body(id).ok()?;
        Some(body.position() + Vec2::from_angle(body.angle()).rotate(point))
    }

    /// Moves what is held towards `pointer` over the next step, of `dt` seconds.
    pub fn pull(&self, world: &mut World, pointer: Vec2, dt: f32) -> Result<(), Error> {
        let top_speed = reference_speed(world);
        let closing_velocity =
            |gap: Vec2| (gap / (CATCH_UP_STEPS * dt)).clamp_length_max(top_speed);
        match (self, self.anchor(world)) {
            (&Self::Body(id, _), Some(anchor)) => {
                let body = world.body(id)?;
                let (arm, spin) = (anchor - body.position(), body.spin());
                let change =
                    closing_velocity(pointer - anchor) - body.velocity() - spin * arm.perp();
                // An impulse off centre also turns the body, so the anchor moves further than the
                // centre. A third of the mass keeps the pull stable even at a box's corner.
                let impulse = body.mass() * (change.clamp_length_max(top_speed) / 3.0);
                let velocity = body.velocity();
                world.set_body_velocity(id, velocity, 0.9 * spin)?;
                world.apply_body_impulse(id, impulse, anchor)
            }
            (Self::Body(..), None) => Ok(()),
            (Self::Particles(held), _) => held.iter().try_for_each(|&(id, offset)| {
                // A drain may have removed the particle.
                let Ok(particle) = world.particle(id) else { return Ok(()) };
                let wanted = closing_velocity(pointer + offset - particle.position);
                world.set_velocity(id, particle.velocity.lerp(wanted, 0.7))
            }),
        }
    }
}
