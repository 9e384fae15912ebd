//! What an advance reports.

use super::id::PointId;
use glam::DVec2;

/// Something that happened as time advanced. Edges have the lower index first.
///
/// Applying an advance's events in order to the edges before it gives the edges after it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A quad changed its diagonal.
    #[non_exhaustive]
    Flip {
        /// When, in seconds.
        time: f64,
        /// The old diagonal.
        removed: [PointId; 2],
        /// The new diagonal.
        added: [PointId; 2],
    },
    /// An edge appeared other than by a flip: on the hull, or where points met.
    #[non_exhaustive]
    EdgeAdded {
        /// When, in seconds.
        time: f64,
        /// Its ends.
        edge: [PointId; 2],
    },
    /// An edge vanished other than by a flip: on the hull, or where points met.
    #[non_exhaustive]
    EdgeRemoved {
        /// When, in seconds.
        time: f64,
        /// Its ends.
        edge: [PointId; 2],
    },
    /// A disc ran into another, or into a wall.
    Collision(Collision),
}

impl Event {
    /// When it happened, in seconds.
    pub fn time(&self) -> f64 {
        match *self {
            Self::Flip { time, .. }
            | Self::EdgeAdded { time, .. }
            | Self::EdgeRemoved { time, .. } => time,
            Self::Collision(collision) => collision.time,
        }
    }
}

/// A disc that touches or overlaps another disc or a wall, and is moving further in.
///
/// One approach is one collision: if the response leaves the two closing, they pass through each
/// other with no further report.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Collision {
    pub(super) time: f64,
    pub(super) point: PointId,
    pub(super) other: Option<PointId>,
    pub(super) normal: DVec2,
}

impl Collision {
    /// When it happened, in seconds.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The point that collided; of two, the one with the lower index.
    pub fn point(&self) -> PointId {
        self.point
    }

    /// The point it hit, or `None` for a wall.
    pub fn other(&self) -> Option<PointId> {
        self.other
    }

    /// The unit vector from [`point`](Self::point) towards what it hit.
    pub fn normal(&self) -> DVec2 {
        self.normal
    }
}
