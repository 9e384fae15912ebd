//! The three kinds of body.

use crate::Error;
use serde::{Deserialize, Serialize};

/// What moves a body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum BodyKind {
    /// Nothing: it is an obstacle.
    Fixed,
    /// Its [`Track`](crate::Track), its velocity or the caller. Nothing can stop it.
    Kinematic,
    /// Gravity, the particles, and contact with other bodies and the walls.
    Dynamic,
}

impl BodyKind {
    pub(crate) fn fixed_motion_error() -> Error {
        Error::invalid("a fixed body", "cannot have a velocity or a spin; make it kinematic")
    }
}
