//! Adding, moving and removing bodies.

use super::World;
use super::body::{Body, BodyKind, Drive};
use super::body_def::BodyDef;
use super::ids::BodyId;
use super::spatial::Bounds;
use super::units::check_spin;
use crate::error::{Error, in_range};
use crate::solver::model::{RADIUS, REACH, SKIN};
use glam::{DVec2, Vec2};
use std::f64::consts::TAU;

impl World {
    /// Adds an obstacle or a rigid body. The particles that it covers are removed.
    pub fn add_body(&mut self, def: BodyDef) -> Result<BodyId, Error> {
        let id = self.register_body(def)?;
        self.make_way(id)?;
        Ok(id)
    }

    fn register_body(&mut self, def: BodyDef) -> Result<BodyId, Error> {
        self.state.bodies.try_add(Body::new(def, &self.state.units, self.state.time)?)
    }

    /// Has `add_all` add bodies to a world with no particles yet, through the function that it is
    /// given. Adding them one by one would rebuild the boundary each time.
    pub(crate) fn add_first_bodies<T>(
        &mut self,
        add_all: impl FnOnce(&mut dyn FnMut(BodyDef) -> Result<BodyId, Error>) -> T,
    ) -> T {
        debug_assert!(self.is_empty());
        let outcome = add_all(&mut |def| self.register_body(def));
        self.restage();
        outcome
    }

    /// Removes an obstacle or a rigid body.
    pub fn remove_body(&mut self, id: BodyId) -> Result<(), Error> {
        self.state.bodies.remove(id)?;
        self.wake_all();
        self.restage();
        Ok(())
    }

    /// A body's state.
    pub fn body(&self, id: BodyId) -> Result<&Body, Error> {
        self.state.bodies.get(id)
    }

    /// Every obstacle and rigid body, oldest first.
    pub fn bodies(&self) -> impl Iterator<Item = (BodyId, &Body)> {
        self.state.bodies.items.iter().map(|(&id, body)| (id, body))
    }

    /// The settings that would add each body as it is now, bar those that have left the range.
    pub(crate) fn body_defs(&self) -> impl Iterator<Item = BodyDef> {
        let (units, now) = (&self.state.units, self.state.time);
        let defs = self.state.bodies.items.values().map(move |body| body.def(now));
        defs.filter(move |def| Body::new(def.clone(), units, now).is_ok())
    }

    /// Sweeps a kinematic body's centre to `position`, in metres, and turns it to `angle` the
    /// short way round, over the next step. It pushes aside what is in its way, leaves any track,
    /// and then rests. A step too short to get there at 10⁷ spacings a second is an error.
    ///
    /// This is the way to hand in poses from another physics engine; read
    /// [`Body::impulse`] back after the step.
    pub fn move_body(
        &mut self,
        id: BodyId,
        position: impl Into<Vec2>,
        angle: f32,
    ) -> Result<(), Error> {
        let (position, angle) = self.check_pose(position.into(), angle)?;
        let body = self.state.bodies.get_mut(id)?;
        if body.kind != BodyKind::Kinematic {
            return Err(Error::invalid(
                "the body",
                "must be kinematic to be swept; any body can be placed",
            ));
        }
        // Other engines wrap their angles, which must not whirl the body round.
        let angle = angle + TAU * ((body.angle - angle) / TAU).round();
        body.drive = Drive::Target { position, angle };
        Ok(())
    }

    /// Puts any body's centre at `position`, in metres, and turns it to `angle`, at once. It
    /// keeps its velocity, unless that came from a track, which it leaves. The particles that it
    /// now covers are removed.
    pub fn place_body(
        &mut self,
        id: BodyId,
        position: impl Into<Vec2>,
        angle: f32,
    ) -> Result<(), Error> {
        let pose = self.check_pose(position.into(), angle)?;
        let body = self.state.bodies.get_mut(id)?;
        (body.position, body.angle) = pose;
        if let Drive::Track { .. } = body.drive {
            (body.velocity, body.spin) = (Vec2::ZERO, 0.0);
        }
        (body.drive, body.is_astray) = (Drive::Coasting, false);
        (body.recent_force, body.recent_torque) = (Vec2::ZERO, 0.0);
        self.make_way(id)
    }

    /// Sets the velocity, in m/s, and the spin, in radians a second, of a body that is not fixed.
    /// It leaves any track.
    pub fn set_body_velocity(
        &mut self,
        id: BodyId,
        velocity: impl Into<Vec2>,
        spin: f32,
    ) -> Result<(), Error> {
        let motion =
            (self.state.units.check_velocity("velocity", velocity.into())?, check_spin(spin)?);
        let body = self.state.bodies.get_mut(id)?;
        if body.kind == BodyKind::Fixed {
            return Err(BodyKind::cannot_move());
        }
        (body.velocity, body.spin) = motion;
        body.wake();
        body.drive = Drive::Coasting;
        Ok(())
    }

    /// Gives a dynamic body an impulse, in N·s, at `point`, in metres. For a force, give it
    /// force × dt before each step.
    pub fn apply_body_impulse(
        &mut self,
        id: BodyId,
        impulse: impl Into<Vec2>,
        point: impl Into<Vec2>,
    ) -> Result<(), Error> {
        let (body, units, impulse) = (self.body(id)?, &self.state.units, impulse.into());
        if body.kind != BodyKind::Dynamic {
            return Err(Error::invalid("the body", "must be dynamic to take an impulse"));
        }
        let arm = (units.check_point("point", point.into())? - body.position).as_vec2();
        let mass = body.mass_in(units) * units.mass() as f32;
        let inertia = body.inertia_in(units) * (units.force() * units.spacing) as f32;
        let change = units.check_velocity("impulse over mass", impulse / mass)?;
        self.set_body_velocity(
            id,
            body.velocity + change,
            body.spin + arm.perp_dot(impulse) / inertia,
        )
    }

    fn check_pose(&self, position: Vec2, angle: f32) -> Result<(DVec2, f64), Error> {
        Ok((
            self.state.units.check_point("position", position)?,
            in_range("angle", angle, -1e6, 1e6)?.into(),
        ))
    }

    /// Wakes the bodies that may be resting on particles that are about to go.
    pub(super) fn wake_bodies_beside(&mut self, slots: &[u32]) {
        let places = || slots.iter().map(|&slot| self.engine.core.particles.position(slot));
        let Some(all) = places().map(|at| Bounds::around(at, at)).reduce(Bounds::union) else {
            return;
        };
        let bodies = self.state.bodies.items.values_mut();
        for body in bodies.filter(|body| body.kind != BodyKind::Fixed) {
            let (low, high) = body.bounds_in(&self.state.units);
            let near = Bounds { low, high }.widened(REACH);
            if near.overlaps(all.low, all.high) && places().any(|at| near.overlaps(at, at)) {
                body.wake();
            }
        }
    }

    /// Clears the particles out of a body that has just appeared, and has those beside it settle
    /// for the room it leaves them.
    fn make_way(&mut self, id: BodyId) -> Result<(), Error> {
        let (body, units) = (self.body(id)?, &self.state.units);
        let (shape, (low, high)) = (units.shape_in(&body.shape()), body.bounds_in(units));
        let particles = &self.engine.core.particles;
        let near = self.engine.index().within(particles, low - RADIUS, high + RADIUS);
        let gaps: Vec<(u32, f32)> = near
            .map(|slot| (slot, shape.gap(particles.position(slot).as_dvec2()) as f32))
            .collect();
        // A wall of no thickness covers nothing; the particles on it are moved off by the solver.
        let is_covered = |gap: f32| shape.is_filled() && gap < SKIN;
        for &(slot, _) in gaps.iter().filter(|&&(_, gap)| gap < RADIUS) {
            self.engine.settle(slot);
        }
        let covered: Vec<u32> =
            gaps.iter().filter(|&&(_, gap)| is_covered(gap)).map(|&(slot, _)| slot).collect();
        self.remove_slots(&covered);
        self.wake_all();
        self.restage();
        Ok(())
    }
}
