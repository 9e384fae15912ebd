//! The joints and contacts that hold bodies against the particles, frozen for a batch.

use super::boundary::Body;
use bytemuck::{Pod, Zeroable};
use glam::Vec3;

/// Keeps one combination of two bodies' velocities to a plan. `shaders/bodies.wgsl` reads it a word
/// at a time.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct Constraint {
    /// The first is free. The second may be the ground.
    pub bodies: [u32; 2],
    /// How each one's velocity and spin add to its speed.
    pub jacobians: [Vec3; 2],
    /// The impulse that changes that speed by 1.
    pub mass: f32,
    /// The planned speed, and what each substep adds to it.
    pub speed: f32,
    pub gain: f32,
    /// The bounds of its impulse in a substep, and its impulse in the last.
    pub least: f32,
    pub most: f32,
    pub impulse: f32,
    pub flags: u32,
    /// A spring yields this speed for each unit of impulse beyond that of its stretch: 1 / h(hk + c)
    /// for a substep h. The stretch takes up the share `memory` of that excess: hk / (hk + c).
    pub softness: f32,
    pub memory: f32,
    pub stretch: f32,
}

impl Constraint {
    fn push(&self, bodies: &mut [Body], impulse: f32) {
        for (index, jacobian) in self.bodies.into_iter().zip(self.jacobians) {
            let body = &mut bodies[index as usize];
            let change = jacobian * body.mobility() * impulse;
            body.velocity += change.truncate();
            body.spin += change.z;
        }
    }

    fn solve(&mut self, bodies: &mut [Body]) {
        self.speed += self.gain;
        let share = |end: usize| {
            let body = &bodies[self.bodies[end] as usize];
            self.jacobians[end].dot(body.velocity.extend(body.spin))
        };
        let yielded = self.softness * (self.impulse - self.stretch);
        let wanted = self.impulse + self.mass * (self.speed - share(0) - share(1) - yielded);
        let impulse = wanted.max(self.least).min(self.most);
        self.push(bodies, impulse - self.impulse);
        self.impulse = impulse;
        self.stretch += self.memory * (impulse - self.stretch);
    }
}

/// One Gauss–Seidel sweep, from the last substep's impulses. What it leaves is for the next.
pub(super) fn hold(constraints: &mut [Constraint], bodies: &mut [Body]) {
    constraints.iter().for_each(|constraint| constraint.push(bodies, constraint.impulse));
    constraints.iter_mut().for_each(|constraint| constraint.solve(bodies));
}
