//! One side of a cavity: a hole in the mesh that is being filled with new triangles.

/// A stretch of a cavity's outline, with the cavity on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub from: u32,
    pub to: u32,
    /// For an original side, the old half-edge inside the cavity. For a new diagonal, the half-edge
    /// of the triangle that was just cut off.
    pub edge: u32,
    pub is_diagonal: bool,
}
