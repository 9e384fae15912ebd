//! The manifolds that rapier solves: parry's, mended at seams and with a warm start.
//!
//! A query dispatcher is the one place where rapier lets a caller write to a manifold.

use super::members::Members;
use super::seams;
use super::warm_start::WarmStart;
use glam::Vec2;
use rapier2d::geometry::{ContactData, ContactManifold, ContactManifoldData};
use rapier2d::parry::query::details::NormalConstraints;
use rapier2d::parry::query::{
    ClosestPoints, Contact, ContactManifoldsWorkspace, DefaultQueryDispatcher,
    NonlinearRigidMotion, PersistentQueryDispatcher, QueryDispatcher, ShapeCastHit,
    ShapeCastOptions, ShapeDistance, ShapeIntersection, Unsupported,
};
use rapier2d::parry::shape::Shape;
use rapier2d::prelude::Pose;
use std::sync::Arc;

pub(super) struct NarrowPhase {
    pub members: Arc<Members>,
    pub warm_start: Arc<WarmStart>,
    /// In seconds.
    pub substep: f32,
    /// No warm start is larger than this.
    pub most_impulse: f32,
}

impl PersistentQueryDispatcher<ContactManifoldData, ContactData> for NarrowPhase {
    fn contact_manifolds(
        &self,
        pose: &Pose,
        first: &dyn Shape,
        second: &dyn Shape,
        prediction: f32,
        manifolds: &mut Vec<ContactManifold>,
        _: &mut Option<ContactManifoldsWorkspace>,
    ) -> Result<(), Unsupported> {
        // One from the last step must stay, for rapier keeps its place in the solver there.
        manifolds.resize_with(1, ContactManifold::new);
        let manifold = &mut manifolds[0];
        self.contact_manifold_convex_convex(pose, first, second, None, None, prediction, manifold)
    }

    fn contact_manifold_convex_convex(
        &self,
        pose: &Pose,
        first: &dyn Shape,
        second: &dyn Shape,
        _: Option<&dyn NormalConstraints>,
        _: Option<&dyn NormalConstraints>,
        prediction: f32,
        manifold: &mut ContactManifold,
    ) -> Result<(), Unsupported> {
        let member = |shape| self.members.with_shape(shape).ok_or(Unsupported);
        let (first, second) = (member(first)?, member(second)?);
        manifold.clear();
        if !self.members.collide(first, second) {
            return Ok(());
        }
        DefaultQueryDispatcher.contact_manifold_convex_convex(
            pose,
            &*first.shape,
            &*second.shape,
            None,
            None,
            prediction,
            manifold,
        )?;
        // A wall has no seams: what stands on it lies wholly in front of it.
        if first.id.body.is_some() && second.id.body.is_some() {
            seams::mend(manifold, [first, second], &self.members, prediction);
        }
        // Rapier would leave these unsolved, with their warm start for a result.
        manifold.points.retain(|point| point.dist < prediction);
        self.warm_start.apply([first.id, second.id], manifold, self.substep, self.most_impulse);
        Ok(())
    }
}

/// Implements queries as parry does.
macro_rules! by_default {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        fn $name(&self, $($argument: $type),*) -> Result<$result, Unsupported> {
            DefaultQueryDispatcher.$name($($argument),*)
        }
    )*};
}

impl QueryDispatcher for NarrowPhase {
    by_default! {
        intersection_test(pose: &Pose, a: &dyn Shape, b: &dyn Shape) -> ShapeIntersection;
        distance(pose: &Pose, a: &dyn Shape, b: &dyn Shape) -> ShapeDistance;
        contact(pose: &Pose, a: &dyn Shape, b: &dyn Shape, range: f32) -> Option<Contact>;
        closest_points(pose: &Pose, a: &dyn Shape, b: &dyn Shape, range: f32) -> ClosestPoints;
        cast_shapes(
            pose: &Pose, velocity: Vec2, a: &dyn Shape, b: &dyn Shape, options: ShapeCastOptions
        ) -> Option<ShapeCastHit>;
        cast_shapes_nonlinear(
            a_motion: &NonlinearRigidMotion, a: &dyn Shape,
            b_motion: &NonlinearRigidMotion, b: &dyn Shape,
            start: f32, end: f32, stops_at_overlap: bool
        ) -> Option<ShapeCastHit>;
    }
}
