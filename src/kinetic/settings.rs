//! What a kinetic triangulation is made with.

use super::error::{KineticError, MAX_INPUT, checked};
use glam::DVec2;

/// Which diagonal of a quad is the right one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Criterion {
    /// No point is inside the circumcircle of a triangle.
    #[default]
    Delaunay,
    /// No convex quad has the longer of its diagonals. A point set has many such triangulations,
    /// and which one is kept depends on the motion so far. They need not join nearest neighbours,
    /// so safety discs cannot be used.
    LocallyMinimal,
}

/// The settings of a [`KineticTriangulation`](super::KineticTriangulation), which checks them.
///
/// The default is a Delaunay triangulation of bare points in the open plane.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Settings {
    pub(super) criterion: Criterion,
    pub(super) radius: f64,
    pub(super) walls: Option<[DVec2; 2]>,
    pub(super) horizon: f64,
}

impl Default for Settings {
    fn default() -> Self {
        Self { criterion: Criterion::Delaunay, radius: 0.0, walls: None, horizon: f64::INFINITY }
    }
}

impl Settings {
    /// Chooses the kind of triangulation.
    pub fn criterion(self, criterion: Criterion) -> Self {
        Self { criterion, ..self }
    }

    /// Gives every point a safety disc of this radius, in metres. At zero, the default, points
    /// pass through each other unreported.
    pub fn radius(self, radius: f64) -> Self {
        Self { radius, ..self }
    }

    /// Adds a bounding box, between two opposite corners in metres, for discs to hit.
    pub fn walls(self, corner: impl Into<DVec2>, opposite: impl Into<DVec2>) -> Self {
        let (a, b) = (corner.into(), opposite.into());
        // Unlike `min` and `max`, this keeps a NaN for the check to find.
        let is_swapped = a.cmpgt(b);
        let walls = [DVec2::select(is_swapped, b, a), DVec2::select(is_swapped, a, b)];
        Self { walls: Some(walls), ..self }
    }

    /// Looks for flips no more than this many seconds ahead, and again when that time comes. It
    /// changes the work, and the result only by the rounding of event times. If velocities are
    /// renewed regularly, use their period.
    ///
    /// By default each quad looks as far ahead as its points take to cross it. The horizon can cut
    /// that down to a thousandth, but not extend it.
    pub fn horizon(self, seconds: f64) -> Self {
        Self { horizon: seconds, ..self }
    }

    pub(super) fn check(&self) -> Result<(), KineticError> {
        if !(0.0..=MAX_INPUT).contains(&self.radius) {
            return Err(KineticError::BadRadius(self.radius));
        } else if self.radius > 0.0 && self.criterion != Criterion::Delaunay {
            return Err(KineticError::DiscsNeedDelaunay);
        } else if self.horizon.is_nan() || self.horizon <= 0.0 {
            return Err(KineticError::BadHorizon(self.horizon));
        }
        if let Some([low, high]) = self.walls
            && (checked(low).and(checked(high)).is_none()
                || (high - low).min_element() <= 2.0 * self.radius)
        {
            return Err(KineticError::BadWalls([low, high]));
        }
        Ok(())
    }
}
