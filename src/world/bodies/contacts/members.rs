//! The convex parts that take part in one rigid-body step.

use crate::world::ids::BodyId;
use rapier2d::parry::shape::{Shape, SharedShape};
use rapier2d::prelude::Pose;

/// Names a convex part from one step to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PartId {
    /// `None` for the walls.
    pub body: Option<BodyId>,
    pub number: u32,
}

pub(super) struct Member {
    pub id: PartId,
    pub shape: SharedShape,
    pub pose: Pose,
}

/// In the order of rapier's colliders.
pub(super) struct Members {
    list: Vec<Member>,
    /// Rapier hands its narrow phase shapes, not colliders, so a shape's address has to name it.
    by_address: Vec<(usize, usize)>,
}

fn address(shape: &dyn Shape) -> usize {
    std::ptr::from_ref(shape).addr()
}

impl Members {
    /// No two may share a shape.
    pub fn new(list: Vec<Member>) -> Self {
        let mut by_address: Vec<_> =
            list.iter().map(|member| address(&*member.shape)).zip(0..).collect();
        by_address.sort_unstable();
        Self { list, by_address }
    }

    pub fn with_shape(&self, shape: &dyn Shape) -> Option<&Member> {
        let at = self.by_address.binary_search_by_key(&address(shape), |&(key, _)| key).ok()?;
        Some(&self.list[self.by_address[at].1])
    }
}
