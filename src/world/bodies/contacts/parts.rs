//! Cutting a body's outline into the convex parts that rapier collides.

use crate::geometry::shape::{Form, Shape};
use glam::{DVec2, Vec2};
use rapier2d::parry::bounding_volume::Aabb;
use rapier2d::parry::partitioning::{Bvh, BvhBuildStrategy};
use rapier2d::parry::shape::{Compound, SharedShape, TriMesh};
use rapier2d::prelude::Pose;

/// Discs, segments or convex polygons, each with its origin, in spacings from the body's centre.
pub(super) struct Parts {
    pub shapes: Vec<(SharedShape, Vec2)>,
    tree: Bvh,
}

fn convex_parts(shape: &Shape) -> Vec<(SharedShape, Vec2)> {
    let segments =
        || shape.sides().map(|(a, b)| SharedShape::segment(a.as_vec2(), b.as_vec2())).collect();
    let shapes: Vec<SharedShape> = match shape.0 {
        Form::Circle { centre, radius } => {
            return vec![(SharedShape::ball(radius as f32), centre.as_vec2())];
        }
        Form::Polyline(_) => segments(),
        Form::Polygon(_) => TriMesh::from_polygon(shape.outline())
            .as_ref()
            .and_then(Compound::decompose_trimesh)
            // A sliver too thin to cut into convex parts is as good as its outline.
            .map_or_else(segments, |parts| {
                parts.shapes().iter().map(|(_, part)| part.clone()).collect()
            }),
    };
    shapes.into_iter().map(|shape| (shape, Vec2::ZERO)).collect()
}

impl Parts {
    pub fn new<'a>(outlines: impl Iterator<Item = &'a Shape>, spacing: f64) -> Self {
        let scaled = outlines.map(|outline| outline.mapped(DVec2::X / spacing, DVec2::ZERO));
        let shapes: Vec<_> = scaled.flat_map(|shape| convex_parts(&shape)).collect();
        let bounds =
            shapes.iter().map(|(part, at)| part.compute_aabb(&Pose::from_translation(*at)));
        Self { tree: Bvh::from_iter(BvhBuildStrategy::Binned, bounds.enumerate()), shapes }
    }

    /// The numbers of those whose bounds overlap `bounds`, which are in the body's frame.
    pub fn within<'a>(&'a self, bounds: &'a Aabb) -> impl Iterator<Item = u32> + 'a {
        self.tree.intersect_aabb(bounds)
    }
}
