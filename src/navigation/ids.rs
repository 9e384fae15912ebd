//! The public names of obstacles and areas.

use crate::constrained::ConstraintId;
use crate::constrained::slots::Key;

/// Names one obstacle of a [`Level`](super::Level) until it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ObstacleId(pub(super) ConstraintId);

/// Names one area of a [`Level`](super::Level) until it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct AreaId(pub(super) Key);
