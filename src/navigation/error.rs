//! What a level refuses.

use super::agent::{Agent, WEIGHTS};
use super::ids::{AreaId, ObstacleId};
use crate::constrained::Constraint;
use crate::geometry::predicates::{self, MAX_COORDINATE};
use glam::DVec2;

/// Why a level refused a call. It is unchanged afterwards.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LevelError {
    /// A coordinate is NaN, infinite or beyond ±10⁶⁰.
    #[error("point ({:e}, {:e}) is not finite and within ±{MAX_COORDINATE:e}", .0.x, .0.y)]
    BadPoint(DVec2),
    /// The outer box has no width or no height.
    #[error("the level's box has no width or no height")]
    EmptyBox,
    /// The obstacle has been removed.
    #[error("the obstacle has been removed")]
    StaleObstacle(ObstacleId),
    /// The area has been removed.
    #[error("the area has been removed")]
    StaleArea(AreaId),
    /// An area was given a shape with no inside.
    #[error("an area must be a polygon, not a point, segment or polyline")]
    OpenArea,
    /// An agent's radius is negative, NaN or infinite.
    #[error("radius {0} is not a finite number of 0 or more")]
    BadRadius(f64),
    /// An agent's weight for an area is not between 10⁻³ and 10⁶.
    #[error("weight {0} is not between {low} and {high}", low = WEIGHTS.start(), high = WEIGHTS.end())]
    BadWeight(f64),
}

pub(super) fn checked(point: impl Into<DVec2>) -> Result<DVec2, LevelError> {
    let point = point.into();
    predicates::checked(point).ok_or(LevelError::BadPoint(point))
}

pub(super) fn check(shape: &Constraint) -> Result<(), LevelError> {
    shape.segments().flatten().try_for_each(|point| checked(point).map(drop))
}

/// The lowest and highest corner.
pub(super) fn checked_box(corner: DVec2, opposite: DVec2) -> Result<[DVec2; 2], LevelError> {
    let (corner, opposite) = (checked(corner)?, checked(opposite)?);
    if corner.cmpeq(opposite).any() {
        return Err(LevelError::EmptyBox);
    }
    Ok([corner.min(opposite), corner.max(opposite)])
}

pub(crate) fn checked_query(
    agent: &Agent,
    from: DVec2,
    to: DVec2,
) -> Result<[DVec2; 2], LevelError> {
    let ends = [checked(from)?, checked(to)?];
    let is_valid = (0.0..f64::INFINITY).contains(&agent.radius);
    is_valid.then_some(ends).ok_or(LevelError::BadRadius(agent.radius))
}
