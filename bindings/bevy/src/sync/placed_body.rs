//! A body in the world, and how its pose maps to its entity's. The world knows a body by its centre
//! of mass and by how far it has turned, while an entity has its own origin and angle.

use crate::frame::{Frame, are_alike};
use crate::{Body, Shape2d, Velocity};
use bevy::math::Affine2;
use bevy::prelude::*;
use std::f32::consts::{PI, TAU};
use vorofluid::{BodyDef, BodyId, BodyKind, Error, World};

/// A kinematic body that moves more spacings than this in a step has jumped, and is not swept.
const LONGEST_SWEEP: f32 = 64.0;

pub(super) struct PlacedBody {
    pub id: BodyId,
    /// What the body was made from, with the settings that it has now.
    made: Body,
    stretch: Mat2,
    /// The entity's angle when the body's is zero.
    first_angle: f32,
    /// From the entity's origin to the centre of mass when the body's angle is zero, in metres.
    centre: Vec2,
}

impl PlacedBody {
    pub fn add(world: &mut World, body: &Body, frame: &Frame) -> Result<Self, Error> {
        let shape = body.shape.placed(frame);
        let mut def = match body.kind {
            BodyKind::Dynamic => BodyDef::dynamic(shape, body.density)
                .lock_rotation(body.lock_rotation)
                .linear_damping(body.linear_damping)
                .angular_damping(body.angular_damping)
                .gravity_scale(body.gravity_scale),
            BodyKind::Kinematic => BodyDef::kinematic(shape),
            _ => BodyDef::fixed(shape),
        };
        for (shape, density) in &body.parts {
            def = def.part(shape.placed(frame), *density);
        }
        let def = def.friction(body.friction).restitution(body.restitution).slip(body.slip);
        let def = def.contact_angle(body.contact_angle).layer(body.layer).passes(&body.passes);
        let id = world.add_body(def)?;
        let centre = Vec2::from(world.body(id)?.position().to_array()) - frame.0.translation;
        let (stretch, first_angle) = (frame.stretch(), frame.angle());
        Ok(Self { id, made: body.clone(), stretch, first_angle, centre })
    }

    /// Whether it can become `body` with its shapes and its centre of mass as they are.
    pub fn can_become(&self, body: &Body) -> bool {
        let made = &self.made;
        let keeps_centre =
            body.parts.is_empty() || (made.kind, made.density) == (body.kind, body.density);
        keeps_centre && made.shape == body.shape && made.parts == body.parts
    }

    pub fn fits(&self, frame: &Frame) -> bool {
        are_alike(self.stretch, frame.stretch())
    }

    /// Games turn a character round by mirroring it in x. That leaves a symmetric body as it is.
    pub fn follow_flip(&mut self, frame: &Frame) {
        let unflipped = Frame(frame.0 * Affine2::from_scale(vec2(-1.0, 1.0)));
        let mut shapes = self.made.parts.iter().map(|(shape, _)| shape).chain([&self.made.shape]);
        if self.fits(&unflipped) && shapes.all(Shape2d::is_symmetric) {
            self.stretch = frame.stretch();
            self.first_angle = (self.first_angle + PI) % TAU;
        }
    }

    pub fn set_settings(&mut self, world: &mut World, body: &Body) -> Result<(), Error> {
        let mut it = world.body(self.id)?.settings();
        (it.kind, it.density, it.gravity_scale) = (body.kind, body.density, body.gravity_scale);
        (it.friction, it.restitution, it.slip) = (body.friction, body.restitution, body.slip);
        (it.contact_angle, it.lock_rotation) = (body.contact_angle, body.lock_rotation);
        (it.linear_damping, it.angular_damping) = (body.linear_damping, body.angular_damping);
        (it.layer, it.passes) = (body.layer, body.passes.clone());
        world.set_body_settings(self.id, &it)?;
        self.made = body.clone();
        Ok(())
    }

    pub fn kind(&self) -> BodyKind {
        self.made.kind
    }

    pub fn set_velocity(&self, world: &mut World, to: Velocity, scale: f32) -> Result<(), Error> {
        let is_locked = self.made.lock_rotation && self.kind() == BodyKind::Dynamic;
        let spin = if is_locked { 0.0 } else { to.spin };
        match self.kind() {
            BodyKind::Fixed => Ok(()),
            _ => world.set_body_velocity(self.id, (to.linear / scale).to_array(), spin),
        }
    }

    /// Takes it to `frame`, and says whether that is by a sweep over the next step. A sweep goes on
    /// by `drift`, in metres and radians.
    pub fn go_to(&self, world: &mut World, to: &Frame, drift: (Vec2, f32)) -> Result<bool, Error> {
        let angle = to.angle() - self.first_angle;
        let position = to.0.translation + Vec2::from_angle(angle).rotate(self.centre);
        let distance = position.distance(world.body(self.id)?.position().to_array().into());
        let is_swept =
            self.kind() == BodyKind::Kinematic && distance <= LONGEST_SWEEP * world.spacing();
        if is_swept {
            world.move_body(self.id, (position + drift.0).to_array(), angle + drift.1)?;
        } else {
            world.place_body(self.id, position.to_array(), angle)?;
        }
        Ok(is_swept)
    }

    /// The entity's origin, in metres, and the direction of its x axis.
    pub fn entity_pose(&self, body: &vorofluid::Body) -> (Vec2, Vec2) {
        let centre = Vec2::from_angle(body.angle()).rotate(self.centre);
        let origin = Vec2::from(body.position().to_array()) - centre;
        (origin, Vec2::from_angle(body.angle() + self.first_angle))
    }
}
