//! What the classifier pass hands to the graph.

use super::particles::TILE;

/// A bit for each slot of a tile.
pub(crate) type TileBits = [u64; TILE / 64];

/// A slot answers for its edges to higher slots, and for the triangles between two such.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TileFlags {
    /// It has a face whose length is negative by more than the tolerance.
    pub overdue: TileBits,
    /// It has a triangle that is not certainly counter-clockwise.
    pub folded: TileBits,
}

/// The cross product `left − right` of two rounded offsets is certainly positive if it is over
/// this share of `left`...
pub(crate) const CROSS_ROUNDING: f32 = 4.0 * f32::EPSILON;
/// ...and this, for underflow.
pub(crate) const LEAST_CROSS: f32 = 1e-30;
