//! The public name of a point.

/// Names one point of a [`KineticTriangulation`](super::KineticTriangulation) until it is removed,
/// and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PointId {
    pub(super) index: u32,
    pub(super) generation: u32,
}

impl PointId {
    /// The point's place in the list it was built from, for indexing your own arrays. An inserted
    /// point takes the index of a removed one, or else the next unused.
    pub fn index(self) -> usize {
        self.index as usize
    }
}
