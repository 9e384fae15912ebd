//! When a world's particles and bodies may sleep.

use super::World;
use super::body::{Body, BodyKind};
use super::material::MaterialKind;
use super::sleep::{MARGIN, Member, Repose, STILL};
use super::spatial::Bounds;
use super::stage::is_staged;
use glam::{DVec3, Vec2};

impl World {
    /// Whether nothing in the world is moving, so that stepping it costs next to nothing.
    ///
    /// A body of liquid that has been still for a while sleeps, with what floats in it, until it
    /// is touched or changed.
    pub fn is_at_rest(&self) -> bool {
        self.engine
            .core
            .sleep
            .reposes()
            .iter()
            .chain(self.staged().map(|body| &body.repose))
            .all(|repose| repose.is_asleep)
    }

    pub(super) fn wake_all(&mut self) {
        self.engine.core.sleep.wake_all();
        self.state.bodies.items.values_mut().for_each(|body| body.repose = Repose::default());
    }

    /// How long something must be still to be at rest, and not just turning round or creeping.
    fn patience(&self) -> f32 {
        let pull = self.gravity().length() * self.spacing();
        let present =
            self.state.materials.iter().zip(&self.population).filter(|(_, count)| **count > 0);
        let liquids = present.filter(|(material, _)| material.kind == MaterialKind::Liquid);
        // The time in which gravity would level a bump one spacing high.
        let creep = liquids.map(|(liquid, _)| 10.0 * liquid.viscosity / pull).fold(0.0, f32::max);
        if pull == 0.0 {
            f32::INFINITY
        } else {
            self.state.pacing.crossing_time().max(creep).max(4.0 * self.spacing() / pull.sqrt())
        }
    }

    pub(super) fn watch_rest(&mut self, span: f32) {
        self.engine.core.sleep.watch(&self.engine.core.particles, span);
        let units = self.state.units;
        for body in self.state.bodies.items.values_mut().filter(|body| is_staged(body)) {
            let pose = (body.position / units.spacing)
                .extend(body.angle * f64::from(body.extent_in(&units)));
            let is_still = pose.distance(body.anchor) < f64::from(STILL);
            (body.repose.seconds, body.anchor) =
                if is_still { (body.repose.seconds + span, body.anchor) } else { (0.0, pose) };
        }
    }

    /// Puts to sleep or wakes each island, for the next `horizon` seconds. Nothing new falls
    /// asleep unless the host holds the whole state.
    pub(super) fn settle_rest(&mut self, horizon: f32) {
        let (patience, is_whole) = (self.patience(), self.engine.is_whole());
        let is_drowsy =
            |repose: &Repose| repose.is_asleep || (is_whole && repose.seconds >= patience);
        let (state, engine) = (&mut self.state, &mut self.engine);
        engine.core.sleep.fit(&engine.core.particles);
        let staged = || state.bodies.items.values().filter(|body| is_staged(body));
        if !engine
            .core
            .sleep
            .reposes()
            .iter()
            .chain(staged().map(|body| &body.repose))
            .any(is_drowsy)
        {
            return;
        }
        let bodies = staged().map(|body| {
            let ((low, high), speed) =
                (body.bounds_in(&state.units), body.surface_speed(&state.units, state.time));
            let is_driven = body.kind == BodyKind::Kinematic && speed > 0.0;
            Member {
                bounds: Bounds { low, high }.widened(MARGIN + speed * horizon),
                is_awake: is_driven || !is_drowsy(&body.repose),
            }
        });
        engine.core.sleep.settle(
            &engine.core.particles,
            bodies,
            is_drowsy,
            horizon,
            &mut self.scratch.islands,
        );
        engine.halt_sleepers();
        let outcomes = &self.scratch.islands.members[engine.core.sleep.reposes().len()..];
        for (body, member) in
            state.bodies.items.values_mut().filter(|body| is_staged(body)).zip(outcomes)
        {
            body.repose.update(member);
            if body.repose.is_asleep {
                (body.velocity, body.spin) = (Vec2::ZERO, 0.0);
            }
        }
    }
}

impl Body {
    pub(super) fn wake(&mut self) {
        (self.repose, self.anchor) = (Repose::default(), DVec3::ZERO);
    }
}
