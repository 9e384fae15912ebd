//! Pushing things away from the brush. The tool sets velocities and not positions, so what it
//! pushes still collides with walls and other matter.

use super::speed::{CATCH_UP_STEPS, reference_speed};
use super::stroke::Stroke;
use vorofluid::{BodyKind, Error, Shape, Vec2, World};

pub struct Push {
    /// A point that trails the brush. The gap between them gives the brush's smoothed velocity.
    trailing: Vec2,
}

impl Push {
    pub fn new(start: Vec2) -> Self {
        Self { trailing: start }
    }

    /// Drives the particles and dynamic bodies under the brush outwards and along with the brush.
    pub fn apply(&mut self, world: &mut World, stroke: &Stroke, dt: f32) -> Result<(), Error> {
        let (centre, top_speed) = (stroke.end, reference_speed(world));
        // The shares are chosen by feel: a firm push that stays near the scene's own speeds.
        let sweep =
            ((centre - self.trailing) / (CATCH_UP_STEPS * dt)).clamp_length_max(0.7 * top_speed);
        self.trailing = self.trailing.lerp(centre, CATCH_UP_STEPS.recip());
        let pushed = |position: Vec2, velocity: Vec2| {
            let outwards = (position - centre).normalize_or(Vec2::Y);
            velocity.lerp(sweep + 0.5 * top_speed * outwards, 0.5)
        };
        for id in world.particles_in(&Shape::circle(centre, stroke.radius))? {
            let particle = world.particle(id)?;
            world.set_velocity(id, pushed(particle.position, particle.velocity))?;
        }
        let touched = world.bodies().filter(|(_, body)| {
            body.kind() == BodyKind::Dynamic
                && body.shapes().any(|shape| shape.distance(centre) < stroke.radius)
        });
        let motions: Vec<_> =
            touched.map(|(id, it)| (id, pushed(it.position(), it.velocity()), it.spin())).collect();
        motions
            .into_iter()
            .try_for_each(|(id, velocity, spin)| world.set_body_velocity(id, velocity, spin))
    }
}
