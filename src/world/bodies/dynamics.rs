//! The ways in which a free body can be made to differ from a real one.

use super::kind::BodyKind;
use crate::error::{Error, in_range};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Dynamics {
    pub lock_rotation: bool,
    /// Per second.
    pub linear_damping: f32,
    pub angular_damping: f32,
    pub gravity_scale: f32,
}

impl Default for Dynamics {
    fn default() -> Self {
        Self { lock_rotation: false, linear_damping: 0.0, angular_damping: 0.0, gravity_scale: 1.0 }
    }
}

impl Dynamics {
    pub(super) fn validate(&self, kind: BodyKind) -> Result<(), Error> {
        if kind != BodyKind::Dynamic && *self != Self::default() {
            let problem = "must be dynamic to have a locked rotation, damping or a gravity scale";
            return Err(Error::invalid("the body", problem));
        }
        in_range("linear_damping", self.linear_damping, 0.0, 1e6)?;
        in_range("angular_damping", self.angular_damping, 0.0, 1e6)?;
        in_range("gravity_scale", self.gravity_scale, -100.0, 100.0).map(drop)
    }

    pub(super) fn check_spin(&self, spin: f32) -> Result<(), Error> {
        if self.lock_rotation && spin != 0.0 {
            return Err(Error::invalid("spin", "must be 0 in a body whose rotation is locked"));
        }
        Ok(())
    }
}
