//! The bodies' part in a step, and the limits that they put on it.

use super::body::{Body, Drive};
use super::contacts::{Assembly, BatchTiming};
use super::joints::JointState;
use super::kind::BodyKind;
use super::set::Bodies;
use crate::Error;
use crate::solver::boundary::{self, Boundary};
use crate::world::bounds::Bounds;
use crate::world::domain::{Domain, Units, check_spin};
use glam::Vec2;

/// A free body this many spacings below every obstacle and field of an open world has left it.
const OUT_OF_WORLD: f32 = 1000.0;

/// The most radians that a free body turns in a plan. Its contacts are found at the plan's start,
/// and turn with it.
pub(super) const MAX_TURN: f32 = 0.5;

impl Bodies {
    pub fn time_stillness(&mut self, span: f32, domain: &Domain) {
        for body in self.coupled_mut() {
            let gravity = domain.gravity_at(body.motion_in(domain.units()).position);
            body.time_stillness(span, gravity.length(), domain.units());
        }
        self.keep_motors_awake();
    }

    /// The potential −g·x at the lowest point of the walls, or else of the obstacles.
    pub fn floor(&self, domain: &Domain) -> Option<f32> {
        let gravity = domain.gravity_in();
        if let Some((low, high)) = domain.walls_in() {
            return Some(Bounds { low, high }.least_potential(gravity));
        }
        let kinematic = self.moving.values().filter(|body| body.kind == BodyKind::Kinematic);
        let floors = kinematic.map(|body| body.bounds_in(domain.units()).least_potential(gravity));
        floors.chain(self.ground.floor(domain)).reduce(f32::min)
    }

    /// The batches a second that keep every body from moving more than a spacing in one, and a
    /// free one from turning far, as seen from what moves at `frame`.
    pub fn drift_rate(&self, frame: Vec2, domain: &Domain, now: f64) -> f32 {
        let rate = |body: &Body| {
            let gravity = domain.most_pull(body.reach_in(domain.units()));
            let gravity = (gravity * body.dynamics.gravity_scale.abs().max(1.0)).sqrt();
            let turning = if body.kind == BodyKind::Dynamic { body.spin.abs() } else { 0.0 };
            body.speed_against(frame, domain.units(), now).max(turning / MAX_TURN) + gravity
        };
        self.coupled().filter(|body| !body.sleep.is_asleep).map(rate).fold(0.0, f32::max)
    }

    /// The least mass that any free body has for each spacing of its outline.
    pub fn least_mass(&self, units: &Units) -> f32 {
        let free = self.coupled().filter(|body| body.kind == BodyKind::Dynamic);
        // A push on the tip of a spike or a rod also turns it, so the tip acts as a smaller mass.
        let at_tip = |body: &Body| 3.0 * body.inertia_in(units) / body.extent_in(units).powi(2);
        free.map(|body| body.mass_in(units).min(at_tip(body)) / body.perimeter_in(units))
            .fold(f32::INFINITY, f32::min)
    }

    /// Sets the velocities that take bodies to their targets in `dt`. A sweep too fast to
    /// simulate is an error.
    pub fn aim_at_targets(&mut self, dt: f64, units: &Units) -> Result<(), Error> {
        let aim = |body: &Body| match body.drive {
            Drive::Target { position, angle } => Some((
                ((position - body.position) / dt).as_vec2(),
                ((angle - body.angle) / dt) as f32,
            )),
            _ => None,
        };
        for (velocity, spin) in self.moving.values().filter_map(aim) {
            units.check_velocity("a swept body's velocity", velocity)?;
            check_spin(spin)?;
        }
        for body in self.moving.values_mut() {
            (body.velocity, body.spin) = aim(body).unwrap_or((body.velocity, body.spin));
        }
        Ok(())
    }

    pub fn begin_step(&mut self) {
        self.events.clear();
        self.coupling.contacts.touching.begin_step();
        for body in self.moving.values_mut() {
            (body.impulse, body.angular_impulse) = (Vec2::ZERO, 0.0);
        }
    }

    /// Stops the bodies that have reached their targets, and drops those that have fallen out of
    /// an open world from the boundary.
    pub fn end_step(&mut self, domain: &Domain) {
        let floor = self.floor(domain).filter(|_| domain.def().walls.is_none());
        let (gravity, units) = (domain.gravity_in(), domain.units());
        // A field that is lower still may throw a body back.
        let fields = domain.fields().pulling(Bounds::ALL);
        let reaches = fields.map(|field| Bounds { low: field.head.low, high: field.head.high });
        let floor =
            floor.map(|own| reaches.map(|it| it.least_potential(gravity)).fold(own, f32::min));
        let mut leaving = Vec::new();
        for (&id, body) in self.moving.iter_mut().filter(|(_, body)| body.is_coupled()) {
            if let Drive::Target { .. } = body.drive {
                (body.drive, body.velocity, body.spin) = (Drive::Coasting, Vec2::ZERO, 0.0);
            }
            let potential = -gravity.dot(units.point_in(body.position).as_vec2());
            let is_below = |floor: f32| {
                potential < floor - gravity.length() * (OUT_OF_WORLD + body.extent_in(units))
            };
            let is_lost = floor.is_some_and(is_below);
            leaving.extend((body.kind == BodyKind::Dynamic && is_lost).then_some(id));
        }
        self.keep_unheld(&mut leaving);
        for &id in &leaving {
            self.moving.entry(id).and_modify(|body| body.is_out_of_world = true);
        }
        if !leaving.is_empty() {
            self.coupling.rebuild(&self.moving, units);
        }
        self.joints.items.values_mut().for_each(JointState::end_step);
        let is_gone = |id| self.ids.get(id).is_err() || leaving.contains(&id);
        let touching = &mut self.coupling.contacts.touching;
        touching.part(|(a, b)| is_gone(a) || b.is_some_and(is_gone), &mut self.events);
    }

    /// Returns the solver's boundary and bodies for a batch, and a bound on their surfaces' speed.
    pub fn begin_batch(
        &mut self,
        domain: &Domain,
        timing: BatchTiming,
    ) -> (&Boundary, &mut [boundary::Body], f32) {
        let Self { moving, parked, ground, joints, events, .. } = self;
        let assembly = Assembly { moving, parked, ground, joints: &mut joints.items, events };
        let speed = self.coupling.write(assembly, domain, timing);
        let (boundary, bodies) = self.coupling.lend(&self.ground, &self.units);
        (boundary, bodies, speed)
    }

    pub fn end_batch(&mut self, domain: &Domain, span: f64) {
        self.coupling.read(&mut self.moving, domain, span);
    }
}
