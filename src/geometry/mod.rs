//! Predicates, spatial sorting and shapes.

pub(crate) mod hilbert;
pub(crate) mod predicates;
pub(crate) mod shape;

use glam::DVec2;

/// The lowest and highest corner of the box around `points`; inverted and infinite for none.
pub(crate) fn bounds(points: impl IntoIterator<Item = DVec2>) -> (DVec2, DVec2) {
    points
        .into_iter()
        .fold((DVec2::INFINITY, DVec2::NEG_INFINITY), |(low, high), p| (low.min(p), high.max(p)))
}
