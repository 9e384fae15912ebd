//! The serde form of the public `Body`: version 1's fields, and then the extras.

use super::v2::*;
use serde::{Deserialize, Serialize};

/// Serde's `flatten` would do the same, but only in formats that describe themselves.
macro_rules! whole_body {
    ($($field:ident: $type:ty,)*) => {
        #[derive(Serialize, Deserialize)]
        #[serde(rename = "Body")]
        pub(crate) struct WholeBody {
            $($field: $type,)*
            #[serde(default)]
            extras: BodyExtras,
        }

        impl WholeBody {
            pub fn new(body: Body, extras: BodyExtras) -> Self {
                Self { $($field: body.$field,)* extras }
            }

            pub fn split(self) -> (Body, BodyExtras) {
                (Body { $($field: self.$field,)* }, self.extras)
            }
        }
    };
}

whole_body! {
    kind: BodyKind,
    outline: Shape,
    density: f32,
    slip: bool,
    friction: f32,
    restitution: f32,
    position: Point,
    angle: f64,
    velocity: Vector,
    spin: f32,
    drive: Drive,
    impulse: Vector,
    angular_impulse: f32,
    recent_force: Vector,
    recent_torque: f32,
    is_astray: bool,
    repose: SleepState,
    anchor: Pose,
}
