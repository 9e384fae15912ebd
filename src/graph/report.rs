//! What an update did.

/// What one [`update`](super::MovingTriangulation::update) did. The counts of a repair that was
/// given up for a rebuild are those it had reached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct UpdateReport {
    /// Alarms raised before any exact test: triangles with a side whose length has drifted too far,
    /// edges whose circumcentres crossed, points drawn at random, or points out of their tolerance.
    pub alarms: usize,
    /// Points that a classifier picked, with the corners of inverted triangles.
    pub classified: usize,
    /// Points in the padding around them.
    pub padded: usize,
    /// Triangles that the motion turned inside out or flat.
    pub inverted: usize,
    /// Edges flipped.
    pub flips: usize,
    /// Points taken out of the mesh and put back.
    pub relocated: usize,
    /// Patches that were triangulated from scratch and merged into the mesh. With
    /// [`Warm`](super::Retriangulation::Warm) retriangulation, only where flips and relocation
    /// failed.
    pub merges: usize,
    /// Points triangulated from scratch in patches, counting each attempt.
    pub triangulated: usize,
    /// Points whose neighbours may have changed.
    pub changed: usize,
    /// Whether the whole mesh was rebuilt.
    pub rebuilt: bool,
}
