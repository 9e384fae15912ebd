//! One side of a cavity: a hole in the mesh that is being filled with new triangles.

/// A stretch of a cavity's outline, with the cavity on its left.
#[derive(Clone, Copy, Debug)]
pub(super) struct Side {
    pub from: u32,
    pub to: u32,
    /// The doomed half-edge inside an original side, or the new one outside a diagonal.
    pub edge: u32,
    pub is_diagonal: bool,
}
