//! Bounds for a snapshot's values. Its checksum shows only that it is as some program wrote it.
//!
//! They are far beyond what a simulation reaches, so that no true snapshot is refused.

use crate::Error;
use glam::Vec2;

/// In spacings from the origin.
pub(crate) const FARTHEST: f32 = 1e15;
/// In spacings a second.
pub(crate) const FASTEST: f32 = 1e9;
/// A stress beyond this many bulk moduli would have torn the world apart.
pub(crate) const MOST_STRAIN: f32 = 1e3;

pub(crate) fn require(holds: bool, what: &'static str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::invalid(what, "has an impossible value")) }
}

pub(crate) fn is_within(vector: Vec2, limit: f32) -> bool {
    vector.abs().cmple(Vec2::splat(limit)).all()
}
