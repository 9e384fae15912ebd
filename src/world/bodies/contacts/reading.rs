//! What a solved manifold tells: how it holds its bodies, and whether they touch.

use super::holds::Hold;
use super::members::Member;
use super::touches::{PARTED, Pair, Touch};
use crate::world::domain::Units;
use glam::{DVec2, Vec2, Vec3};
use rapier2d::geometry::{Contact, ContactManifold};
use rapier2d::prelude::RigidBody;

#[derive(Clone, Copy, Default)]
pub(super) struct Motion {
    centre: Vec2,
    /// With the spin in z.
    velocity: Vec3,
}

impl Motion {
    pub fn of(body: &RigidBody) -> Self {
        Self { centre: body.translation(), velocity: body.linvel().extend(body.angvel()) }
    }
}

/// The poses and the motions are from before the step.
pub(super) struct Reading<'a> {
    pub manifold: &'a ContactManifold,
    pub members: [&'a Member; 2],
    pub motions: [Motion; 2],
}

impl Reading<'_> {
    /// From the first part towards the second.
    fn normal(&self) -> Vec2 {
        self.members[0].pose.rotation * self.manifold.local_n1
    }

    fn points(&self, contact: &Contact) -> [Vec2; 2] {
        [self.members[0].pose * contact.local_p1, self.members[1].pose * contact.local_p2]
    }

    /// How each body's velocity and spin add to the second one's speed along `way`.
    fn jacobians(&self, contact: &Contact, way: Vec2) -> [Vec3; 2] {
        let points = self.points(contact);
        let along = |end: usize| way.extend((points[end] - self.motions[end].centre).perp_dot(way));
        [-along(0), along(1)]
    }

    /// A pressed point holds until it is unloaded, and sticks until its friction is used up.
    pub fn holds(&self, substep: f32) -> impl Iterator<Item = Hold> {
        let pressed = self.manifold.points.iter().filter(|it| it.data.warmstart_impulse > 0.0);
        pressed.flat_map(move |contact| {
            let force = contact.data.warmstart_impulse / substep;
            let spare = self.manifold.data.friction * force
                - contact.data.warmstart_tangent_impulse.x.abs() / substep;
            let hold = |way: Vec2, range: [f32; 2]| Hold {
                bodies: self.members.map(|member| member.id.body),
                jacobians: self.jacobians(contact, way),
                range,
                spring: None,
                is_joint: false,
            };
            let sticking = (spare > 0.0).then(|| hold(self.normal().perp(), [-spare, spare]));
            [hold(self.normal(), [-force, f32::MAX])].into_iter().chain(sticking)
        })
    }

    /// `origin` is that of rapier's world, in metres.
    pub fn touch(&self, origin: DVec2, units: &Units) -> Option<(Pair, Touch)> {
        let [first, second] = self.members.map(|member| member.id.body);
        let normal = if first > second { -self.normal() } else { self.normal() };
        let near =
            self.manifold.points.iter().filter(|it| it.data.impulse > 0.0 || it.dist < PARTED);
        let touches = near.map(|contact| {
            let [own, other] = self.jacobians(contact, self.normal());
            let speed = -own.dot(self.motions[0].velocity) - other.dot(self.motions[1].velocity);
            // What is fixed is still there when the other arrives.
            let point = self.points(contact)[usize::from(self.members[0].is_free)];
            Touch {
                point: (origin + point.as_dvec2() * units.spacing).as_vec2(),
                normal,
                speed: speed.max(0.0) * units.spacing as f32,
                impulse: contact.data.impulse * units.force() as f32,
            }
        });
        let touch = touches.reduce(|mut all, next| {
            all.join(next);
            all
        })?;
        Some(((first.max(second)?, first.min(second)), touch))
    }
}
