//! What a caller hands in and gets back: shapes, their ids and errors.

use super::slots::Key;
use crate::geometry::predicates::{self, MAX_COORDINATE};
use glam::DVec2;

/// Names one constraint of a [`ConstrainedTriangulation`](super::ConstrainedTriangulation) until
/// it is removed, and none after.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(pub(crate) Key);

/// Why a constrained triangulation refused a call. It is unchanged afterwards.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum ConstraintError {
    /// A coordinate is NaN, infinite or beyond ±10⁶⁰.
    #[error("point ({:e}, {:e}) is not finite and within ±{MAX_COORDINATE:e}", .0.x, .0.y)]
    BadPoint(DVec2),
    /// The constraint has been removed.
    #[error("constraint {} has been removed", .0.0.index)]
    StaleConstraint(ConstraintId),
    /// A segment names a point that is not in the list.
    #[error("segment {segment} names point {point}, but there are only {count} points")]
    #[non_exhaustive]
    MissingPoint {
        /// The segment's place in its list.
        segment: usize,
        /// The index it gave.
        point: usize,
        /// The number of points.
        count: usize,
    },
}

pub(crate) fn checked(point: impl Into<DVec2>) -> Result<DVec2, ConstraintError> {
    let point = point.into();
    predicates::checked(point).ok_or(ConstraintError::BadPoint(point))
}

/// A point, segment, polyline or polygon. It may cross, touch or repeat itself and others.
///
/// Only a polygon has an inside: the points from which a ray crosses its rings an odd number of
/// times. The rings may run either way round.
#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub(crate) segments: Vec<[DVec2; 2]>,
    is_polygon: bool,
}

impl Constraint {
    /// A lone vertex.
    pub fn point(point: impl Into<DVec2>) -> Self {
        Self::polyline([point])
    }

    /// A straight line between two points.
    pub fn segment(from: impl Into<DVec2>, to: impl Into<DVec2>) -> Self {
        Self { segments: vec![[from.into(), to.into()]], is_polygon: false }
    }

    /// Segments from each point to the next.
    pub fn polyline(points: impl IntoIterator<Item = impl Into<DVec2>>) -> Self {
        let points: Vec<DVec2> = points.into_iter().map(Into::into).collect();
        let segments = match points[..] {
            [only] => vec![[only; 2]],
            _ => points.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
        };
        Self { segments, is_polygon: false }
    }

    /// A ring through `corners` and back to the first.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<DVec2>>) -> Self {
        Self::rings([corners])
    }

    /// A polygon of several rings, such as an outline and its holes, in any order.
    pub fn rings(
        rings: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<DVec2>>>,
    ) -> Self {
        let mut segments = Vec::new();
        for ring in rings {
            let ring: Vec<DVec2> = ring.into_iter().map(Into::into).collect();
            segments.extend((0..ring.len()).map(|at| [ring[at], ring[(at + 1) % ring.len()]]));
        }
        Self::outline(segments)
    }

    /// The axis-aligned rectangle between two opposite corners, as a polygon.
    pub fn rect(corner: impl Into<DVec2>, opposite: impl Into<DVec2>) -> Self {
        let (a, b) = (corner.into(), opposite.into());
        Self::polygon([a, a.with_x(b.x), b, a.with_y(b.y)])
    }

    /// A polygon from loose `segments` that together form closed rings.
    pub(crate) fn outline(segments: Vec<[DVec2; 2]>) -> Self {
        Self { segments, is_polygon: true }
    }

    /// A copy turned by `angle` radians counter-clockwise about the origin, then moved by `offset`.
    #[must_use]
    pub fn transformed(&self, angle: f64, offset: impl Into<DVec2>) -> Self {
        let (turn, offset) = (DVec2::from_angle(angle), offset.into());
        let moved = |ends: &[DVec2; 2]| ends.map(|end| turn.rotate(end) + offset);
        Self { segments: self.segments.iter().map(moved).collect(), is_polygon: self.is_polygon }
    }

    /// The ends of each segment. A lone point is a segment of no length.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = [DVec2; 2]> + '_ {
        self.segments.iter().copied()
    }

    /// Whether it has an inside.
    pub fn is_polygon(&self) -> bool {
        self.is_polygon
    }

    pub(crate) fn checked(mut self) -> Result<Self, ConstraintError> {
        for end in self.segments.as_flattened_mut() {
            *end = checked(*end)?;
        }
        Ok(self)
    }
}
