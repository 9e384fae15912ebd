//! The convex parts that take part in one rigid-body step.

use crate::world::bodies::layers::Layers;
use crate::world::ids::BodyId;
use glam::Vec2;
use rapier2d::parry::bounding_volume::{Aabb, BoundingVolume};
use rapier2d::parry::partitioning::{Bvh, BvhBuildStrategy};
use rapier2d::parry::shape::{Shape, SharedShape};
use rapier2d::prelude::Pose;

/// Names a convex part from one step to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartId {
    /// `None` for the walls.
    pub body: Option<BodyId>,
    pub number: u32,
}

#[derive(Clone)]
pub(super) struct Member {
    pub id: PartId,
    pub shape: SharedShape,
    /// The [`address`] of its collider's shape, which for a wall only bounds its own.
    pub key: usize,
    pub pose: Pose,
    /// Whether it is part of a free body.
    pub is_free: bool,
    pub layers: Layers,
}

/// In the order of rapier's colliders.
pub(super) struct Members {
    list: Vec<Member>,
    /// Rapier hands its narrow phase shapes, not colliders, so a shape's address has to name it.
    by_address: Vec<(usize, usize)>,
    wall_count: usize,
    /// Of all but the walls, which have no bounds.
    tree: Bvh,
    /// The bodies that a joint keeps from colliding, the lesser first and in order.
    exempt: Vec<[Option<BodyId>; 2]>,
}

pub(super) fn address(shape: &dyn Shape) -> usize {
    std::ptr::from_ref(shape).addr()
}

impl Members {
    /// The walls come first, and no two members may share a shape.
    pub fn new(list: Vec<Member>, mut exempt: Vec<[Option<BodyId>; 2]>) -> Self {
        exempt.iter_mut().for_each(|pair| pair.sort_unstable());
        exempt.sort_unstable();
        let mut by_address: Vec<_> = list.iter().map(|member| member.key).zip(0..).collect();
        by_address.sort_unstable();
        let wall_count = list.partition_point(|member| member.id.body.is_none());
        let bounds = list[wall_count..].iter().map(|it| it.shape.compute_aabb(&it.pose));
        let tree = Bvh::from_iter(BvhBuildStrategy::Binned, bounds.enumerate());
        Self { list, by_address, wall_count, tree, exempt }
    }

    pub fn collide(&self, a: &Member, b: &Member) -> bool {
        let pair = [a.id.body.min(b.id.body), a.id.body.max(b.id.body)];
        pair[0].is_none()
            || (a.layers.collides_with(b.layers) && self.exempt.binary_search(&pair).is_err())
    }

    /// The other parts within `range` of `point` that form one surface with `part` for
    /// `visitor`: those of its body if that is free, and otherwise all walls and obstacles.
    pub fn joined_to<'a>(
        &'a self,
        [part, visitor]: [&'a Member; 2],
        point: Vec2,
        range: f32,
    ) -> impl Iterator<Item = &'a Member> {
        let bounds = Aabb::new(point - range, point + range);
        let near = self.tree.leaves(move |node| node.aabb().intersects(&bounds));
        let (walls, bounded) = self.list.split_at(self.wall_count);
        walls.iter().chain(near.map(|at| &bounded[at as usize])).filter(move |other| {
            let is_joined =
                if part.is_free { other.id.body == part.id.body } else { !other.is_free };
            is_joined
                && other.id != part.id
                && self.collide(other, visitor)
                && other.shape.distance_to_point(&other.pose, point, true) < range
        })
    }

    pub fn with_shape(&self, shape: &dyn Shape) -> Option<&Member> {
        let at = self.by_address.binary_search_by_key(&address(shape), |&(key, _)| key).ok()?;
        Some(&self.list[self.by_address[at].1])
    }
}
