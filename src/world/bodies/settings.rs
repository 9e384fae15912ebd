//! The settings of a body that can change while it is in a world.

use super::body::{Body, Drive};
use super::dynamics::Dynamics;
use super::kind::BodyKind;
use super::layers::Layers;
use super::outline::{Outline, centre_of};
use super::set::Bodies;
use crate::error::{Error, in_range};
use crate::world::ids::BodyId;
use glam::{DVec2, Vec2, Vec3};

/// What [`World::set_body_settings`](crate::World::set_body_settings) can change. Start from
/// [`Body::settings`]. Each field is as in [`BodyDef`](crate::BodyDef), and one that is for another
/// kind of body is ignored.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct BodySettings {
    /// What moves it. A body that changes its kind starts at rest, with no track.
    pub kind: BodyKind,
    /// Dynamic bodies. Of the first shape, in kg/m³. The others keep their ratios to it.
    pub density: f32,
    /// Against bodies and the walls.
    pub friction: f32,
    /// From 0 to 1.
    pub restitution: f32,
    /// Whether liquids and grains slide freely along it.
    pub slip: bool,
    /// In radians, from 0 to π.
    pub contact_angle: f32,
    /// Fixed bodies with no joints. Whether [`World::carve`](crate::World::carve) cuts it.
    pub carvable: bool,
    /// Dynamic bodies. Locking stops its spin.
    pub lock_rotation: bool,
    /// Dynamic bodies. Per second.
    pub linear_damping: f32,
    /// Dynamic bodies. Per second.
    pub angular_damping: f32,
    /// Dynamic bodies. Multiplies its weight.
    pub gravity_scale: f32,
    /// From 0 to 15.
    pub layer: u8,
    /// The layers that it lets through.
    pub passes: Vec<u8>,
}

impl Body {
    /// Its settings, to read, or to change and hand to
    /// [`World::set_body_settings`](crate::World::set_body_settings).
    pub fn settings(&self) -> BodySettings {
        let Dynamics { lock_rotation, linear_damping, angular_damping, gravity_scale } =
            self.dynamics;
        BodySettings {
            kind: self.kind,
            density: self.density(),
            friction: self.friction,
            restitution: self.restitution,
            slip: self.slip,
            contact_angle: self.contact_angle,
            carvable: self.is_carvable,
            lock_rotation,
            linear_damping,
            angular_damping,
            gravity_scale,
            layer: self.layers.own,
            passes: self.layers.passed().collect(),
        }
    }

    /// Whether it follows a [`Track`](crate::Track).
    pub fn has_track(&self) -> bool {
        matches!(self.drive, Drive::Track { .. })
    }

    /// A copy with `settings`, which is yet to be checked, and how far its centre has moved in its
    /// own frame.
    fn with(&self, settings: &BodySettings) -> Result<(Self, DVec2), Error> {
        let BodySettings { kind, friction, restitution, slip, .. } = *settings;
        let BodySettings { lock_rotation, linear_damping, angular_damping, gravity_scale, .. } =
            *settings;
        let layers = Layers::new(settings.layer, &settings.passes)?;
        let mut body = Self { kind, friction, restitution, slip, layers, ..self.clone() };
        body.contact_angle = settings.contact_angle;
        body.is_carvable = settings.carvable && kind == BodyKind::Fixed;
        let (is_free, was_free) = (kind == BodyKind::Dynamic, self.kind == BodyKind::Dynamic);
        let (mut density, mut shift) = (0.0, DVec2::ZERO);
        body.dynamics = Dynamics::default();
        if is_free {
            density = in_range("density", settings.density, 1e-3, 1e7)?;
            body.dynamics =
                Dynamics { lock_rotation, linear_damping, angular_damping, gravity_scale };
        }
        if density != self.density() {
            let mut parts = body.outline.parts;
            for part in &mut parts {
                part.density = density * if was_free { part.density / self.density() } else { 1.0 };
            }
            // An obstacle that once had a heavy keel still has its centre there.
            if !was_free {
                shift = centre_of(&parts);
                parts.iter_mut().for_each(|part| part.shape = part.shape.mapped(DVec2::X, -shift));
                body.position += DVec2::from_angle(body.angle).rotate(shift);
            }
            body.outline = Outline::new(parts);
        }
        if kind != self.kind {
            body.stop();
        } else if body.dynamics.lock_rotation {
            body.spin = 0.0;
        }
        Ok((body, shift))
    }

    /// Brings it to rest, and forgets the loads on it.
    fn stop(&mut self) {
        (self.velocity, self.spin, self.drive) = (Vec2::ZERO, 0.0, Drive::Coasting);
        (self.impulse, self.angular_impulse, self.liquid_force) = (Vec2::ZERO, 0.0, Vec2::ZERO);
        (self.recent_force, self.recent_torque) = (Vec2::ZERO, 0.0);
        (self.gap_load, self.seepage) = (Vec3::ZERO, Vec3::ZERO);
        (self.wetted_share, self.is_in_liquid, self.is_out_of_world) = (0.0, false, false);
    }
}

impl Bodies {
    pub fn set_settings(&mut self, id: BodyId, settings: &BodySettings) -> Result<(), Error> {
        let (mut body, shift) = self.get(id)?.with(settings)?;
        body.validate(&self.units)?;
        if body.kind != BodyKind::Dynamic && self.has_joint_that_needs(id) {
            let problem = "must stay dynamic while it is joined to the world or to an obstacle";
            return Err(Error::invalid("the body", problem));
        }
        let is_joined = || self.joints.items.values().any(|it| it.bodies().any(|end| end == id));
        if body.is_carvable && is_joined() {
            return Err(Error::invalid("carvable", "is not for an obstacle that has joints"));
        }
        let old = self.take(id)?;
        if old.kind != body.kind {
            self.coupling.contacts.forget(id);
        }
        for joint in self.joints.items.values_mut() {
            let ends = [Some(joint.def.a), joint.def.b].into_iter().zip(&mut joint.def.anchors);
            ends.filter(|(end, _)| *end == Some(id)).for_each(|(_, at)| *at -= shift.as_vec2());
        }
        body.wake();
        self.insert(id, body);
        Ok(())
    }

    /// Whether some joint has no dynamic body but this one.
    fn has_joint_that_needs(&self, id: BodyId) -> bool {
        let is_other_free =
            |end| end != id && self.get(end).is_ok_and(|body| body.kind == BodyKind::Dynamic);
        self.joints.items.values().any(|joint| !joint.bodies().any(is_other_free))
    }
}
