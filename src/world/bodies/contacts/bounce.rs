//! The speed at which a falling body bounces.
//!
//! Rapier ends a step with the body on the surface, leaving at e times the speed v that it had at
//! the step's start, when it was still a gap d away. Under an acceleration a it really lands at
//! √(v² + 2ad), so every bounce would lose the height d.

use glam::Vec2;
use rapier2d::prelude::{ContactModificationContext, PhysicsHooks, RigidBodyHandle};

pub(super) struct Bounce {
    /// The bodies that nothing holds up, with their accelerations.
    pub in_flight: Vec<(RigidBodyHandle, Vec2)>,
    /// The step's length in seconds.
    pub span: f32,
}

impl PhysicsHooks for Bounce {
    fn modify_solver_contacts(&self, context: &mut ContactModificationContext) {
        let (bodies, handles) = (context.bodies, [context.rigid_body1, context.rigid_body2]);
        let Some(found) = context.rigid_mut() else { return };
        let nearest = found.solver_contacts.iter().min_by(|a, b| a.dist.total_cmp(&b.dist));
        let Some(contact) = nearest else { return };
        let [first, second] = handles.map(|handle| {
            let velocity = handle.map(|it| bodies[it].velocity_at_point(contact.anchor1));
            let flight = self.in_flight.iter().find(|&&(own, _)| Some(own) == handle);
            (velocity.unwrap_or_default(), flight.map_or(Vec2::ZERO, |&(_, pull)| pull))
        });
        let speed = (first.0 - second.0).dot(*found.normal);
        let pull = (first.1 - second.1).dot(*found.normal);
        // What would land within a substep of the end bounces from where it has got to.
        let fall = contact.dist.min(self.span * (speed + 0.5 * pull * self.span)).max(0.0);
        let gain = (1.0 + 2.0 * pull * fall / (speed * speed)).max(0.0).sqrt();
        if speed > 0.0 && gain.is_finite() {
            *found.restitution *= gain;
        }
    }
}
