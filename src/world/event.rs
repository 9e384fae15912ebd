//! What a step reports.

use super::ids::{BodyId, JointId, MaterialId, ParticleId, RegionId};
use glam::Vec2;

/// Something that happened during the last step. See [`World::events`](crate::World::events).
///
/// An id in it is stale if the thing has broken or been removed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event {
    /// A dynamic body has come to touch another body or the walls.
    #[non_exhaustive]
    Touched {
        /// The newer of the two.
        a: BodyId,
        /// The older, or `None` for the walls.
        b: Option<BodyId>,
        /// In metres.
        point: Vec2,
        /// From `b` towards `a`, of length 1.
        normal: Vec2,
        /// At which they closed along the normal, in m/s.
        speed: f32,
        /// What each gave the other along the normal in this step, in N·s.
        impulse: f32,
    },
    /// Two that touched no longer do.
    #[non_exhaustive]
    Parted {
        /// The newer of the two.
        a: BodyId,
        /// The older, or `None` for the walls.
        b: Option<BodyId>,
    },
    /// A body has come to overlap a region.
    #[non_exhaustive]
    EnteredRegion {
        /// The region.
        region: RegionId,
        /// The body.
        body: BodyId,
    },
    /// A body no longer overlaps a region.
    #[non_exhaustive]
    LeftRegion {
        /// The region.
        region: RegionId,
        /// The body.
        body: BodyId,
    },
    /// A body's [wetted share](crate::Body::wetted_share) has risen to a tenth.
    #[non_exhaustive]
    EnteredLiquid {
        /// The body.
        body: BodyId,
        /// The liquid that wets most of it.
        material: MaterialId,
        /// What the particles gave it in this step, in N·s.
        impulse: Vec2,
    },
    /// A body's wetted share has fallen below a twentieth again.
    #[non_exhaustive]
    LeftLiquid {
        /// The body.
        body: BodyId,
    },
    /// A joint's load has passed its limit, and the joint is gone.
    #[non_exhaustive]
    JointBroke {
        /// The joint.
        joint: JointId,
        /// Its first body.
        a: BodyId,
        /// Its second, or `None` for the world.
        b: Option<BodyId>,
        /// Its anchor on `a`, in metres.
        point: Vec2,
        /// What it gave `a` in this step before it broke, in N·s.
        impulse: Vec2,
    },
    /// A bond in a solid has passed its breaking strain.
    #[non_exhaustive]
    BondBroke {
        /// The particles that it joined.
        particles: [ParticleId; 2],
        /// Half way between them, in metres.
        point: Vec2,
        /// What it would take to make them move as one again, in N·s.
        impulse: f32,
    },
}
