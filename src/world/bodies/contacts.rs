//! Contacts between bodies, by rapier, in solver units.

use super::body::Body;
use super::kind::BodyKind;
use crate::geometry::shape::{Form, Shape};
use crate::solver::boundary;
use crate::world::domain::{Domain, Units};
use glam::{DVec2, Vec2};
use rapier2d::parry::shape::{Compound, TriMesh};
use rapier2d::prelude::{
    ColliderBuilder, MassProperties, PhysicsWorld, Pose, RigidBodyBuilder, RigidBodyHandle,
    Rotation, SharedShape,
};

/// Contacts are looked for this many spacings ahead: two bodies each move up to one in a batch.
const LOOK_AHEAD: f32 = 2.0;

pub(super) struct ContactSolver {
    world: Box<PhysicsWorld>,
    /// Of the coupled bodies, in order.
    handles: Vec<RigidBodyHandle>,
}

pub(super) struct Outcome {
    pub position: Vec2,
    pub rotation: Vec2,
    pub velocity: Vec2,
    pub spin: f32,
}

/// Every body's collider: a fixed one's where it is, and another's about its centre.
pub(super) fn colliders<'a>(
    bodies: impl Iterator<Item = &'a Body>,
    units: &Units,
) -> Vec<ColliderBuilder> {
    let shape = |body: &Body| match body.kind {
        BodyKind::Fixed => units.shape_in(&body.shape()),
        _ => body.outline.mapped(DVec2::X / units.spacing, DVec2::ZERO),
    };
    bodies.map(|body| collider(&shape(body), body)).collect()
}

fn collider(shape: &Shape, body: &Body) -> ColliderBuilder {
    let mut corners = shape.outline();
    let builder = match shape.0 {
        Form::Circle { centre, radius } => {
            ColliderBuilder::ball(radius as f32).translation(centre.as_vec2())
        }
        Form::Polyline(_) => ColliderBuilder::polyline(corners, None),
        Form::Polygon(_) => match TriMesh::from_polygon(corners.clone())
            .as_ref()
            .and_then(Compound::decompose_trimesh)
        {
            Some(parts) => ColliderBuilder::new(SharedShape::new(parts)),
            // A sliver too thin to cut into convex parts is as good as its outline.
            None => {
                corners.push(corners[0]);
                ColliderBuilder::polyline(corners, None)
            }
        },
    };
    builder.density(0.0).friction(body.friction).restitution(body.restitution)
}

impl ContactSolver {
    pub fn new<'a>(
        bodies: impl Iterator<Item = &'a Body>,
        colliders: &[ColliderBuilder],
        domain: &Domain,
    ) -> Self {
        let units = domain.units();
        let mut world = Box::new(PhysicsWorld::new());
        world.gravity = domain.gravity_in();
        let settings = &mut world.integration_parameters;
        settings.normalized_prediction_distance = LOOK_AHEAD;
        settings.normalized_allowed_linear_error = 0.01;
        settings.normalized_max_linear_velocity = f32::MAX.sqrt();
        settings.max_ccd_substeps = 0;

        if let Some((low, high)) = domain.walls_in() {
            for (normal, corner) in
                [(Vec2::X, low), (Vec2::Y, low), (Vec2::NEG_X, high), (Vec2::NEG_Y, high)]
            {
                let wall = ColliderBuilder::new(SharedShape::halfspace(normal)).translation(corner);
                let frictionless = wall
                    .clone()
                    .friction(0.0)
                    .friction_combine_rule(rapier2d::prelude::CoefficientCombineRule::Min);
                world.insert_collider(if domain.def().slip { frictionless } else { wall }, None);
            }
        }
        let mut handles = Vec::new();
        for (body, mut collider) in bodies.zip(colliders.iter().cloned()) {
            if body.kind == BodyKind::Fixed {
                world.insert_collider(collider, None);
            } else if body.is_coupled() {
                let mut builder = RigidBodyBuilder::kinematic_velocity_based();
                if body.kind == BodyKind::Dynamic {
                    builder = RigidBodyBuilder::dynamic();
                    collider = collider.mass_properties(MassProperties::new(
                        Vec2::ZERO,
                        body.mass_in(units),
                        body.inertia_in(units),
                    ));
                }
                handles.push(world.insert(builder.can_sleep(false), collider).0);
            }
        }
        Self { world, handles }
    }

    /// Steps from the state in `bodies` under each one's force and torque. Overlaps are undone at
    /// up to `push_speed`.
    pub fn step(
        &mut self,
        bodies: &[boundary::Body],
        loads: impl Iterator<Item = (Vec2, f32)>,
        dt: f32,
        push_speed: f32,
    ) {
        for ((&handle, body), (force, torque)) in self.handles.iter().zip(bodies).zip(loads) {
            let rigid = &mut self.world.bodies[handle];
            let rotation = Rotation::from_cos_sin_unchecked(body.rotation.x, body.rotation.y);
            rigid.set_position(Pose::from_parts(body.position, rotation), true);
            rigid.set_linvel(body.velocity, true);
            rigid.set_angvel(body.spin, true);
            rigid.reset_forces(false);
            rigid.reset_torques(false);
            rigid.add_force(force, false);
            rigid.add_torque(torque, false);
        }
        let settings = &mut self.world.integration_parameters;
        settings.dt = dt;
        settings.normalized_max_corrective_velocity = push_speed;
        // Rapier's defaults are these multiples of its usual 60 steps a second.
        settings.contact_softness.natural_frequency = 0.5 / dt;
        settings.static_contact_softness.natural_frequency = 1.0 / dt;
        self.world.step();
    }

    pub fn outcomes(&self) -> impl Iterator<Item = Outcome> + '_ {
        self.handles.iter().map(|&handle| {
            let body = &self.world.bodies[handle];
            let rotation = Vec2::new(body.rotation().cos(), body.rotation().sin());
            Outcome {
                position: body.translation(),
                rotation,
                velocity: body.linvel(),
                spin: body.angvel(),
            }
        })
    }
}
