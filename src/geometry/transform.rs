//! Moving and scaling a shape.

use super::shape::Shape;
use glam::{DVec2, Vec2};

impl Shape {
    /// A copy that is `offset` metres away.
    #[must_use]
    pub fn moved(&self, offset: impl Into<Vec2>) -> Self {
        self.mapped(DVec2::X, offset.into().as_dvec2())
    }

    /// A copy that is `factor` times as large, about the middle of its bounds.
    #[must_use]
    pub fn scaled(&self, factor: f32) -> Self {
        let ((low, high), factor) = (self.exact_bounds(), f64::from(factor));
        self.mapped(factor * DVec2::X, (1.0 - factor) * low.midpoint(high))
    }
}
