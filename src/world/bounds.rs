//! Upright boxes, in solver units.

use crate::solver::params::FAR_AWAY;
use glam::Vec2;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: Vec2::INFINITY, high: Vec2::NEG_INFINITY };
    pub const ALL: Self = Self { low: Vec2::splat(-FAR_AWAY), high: Vec2::splat(FAR_AWAY) };

    pub fn around(a: Vec2, b: Vec2) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    pub fn widened(self, margin: f32) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// All that it passes over in moving by `shift`.
    pub fn swept(self, shift: Vec2) -> Self {
        Self { low: self.low + shift.min(Vec2::ZERO), high: self.high + shift.max(Vec2::ZERO) }
    }

    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    pub fn overlaps(&self, low: Vec2, high: Vec2) -> bool {
        self.low.cmple(high).all() && low.cmple(self.high).all()
    }

    /// The potential −g·x at its lowest corner.
    pub fn least_potential(&self, gravity: Vec2) -> f32 {
        -(gravity * self.low).max(gravity * self.high).element_sum()
    }

    pub fn gap(&self, other: Self) -> f32 {
        (self.low - other.high).max(other.low - self.high).max(Vec2::ZERO).length()
    }

    pub fn distance_squared(&self, point: Vec2) -> f32 {
        (self.low - point).max(point - self.high).max(Vec2::ZERO).length_squared()
    }
}
