//! Coded video: points and their motion. No edges are kept, as the Delaunay triangulation follows
//! from the points.

use crate::clip::Format;
use glam::IVec2;

/// The furthest that a point moves in one frame, in pixels along each axis.
pub const MAX_MOTION: i32 = 7;
/// The most points in a key frame.
pub const MAX_POINTS: usize = 1_000_000;

/// A key frame and the frames that follow from it.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    /// Distinct pixels in raster order. The frame's corners are among them and never move, so the
    /// triangles always cover the frame.
    pub points: Vec<IVec2>,
    /// Each point's intensity in the key frame, which it keeps.
    pub intensities: Vec<u8>,
    /// For each later frame, each point's motion vector from the frame before.
    pub motion: Vec<Vec<IVec2>>,
}

/// All groups have the same number of points, and all but the last the same number of frames.
#[derive(Clone, Debug, PartialEq)]
pub struct CodedClip {
    pub format: Format,
    pub groups: Vec<Group>,
}

impl Group {
    pub fn frames(&self) -> usize {
        1 + self.motion.len()
    }
}
