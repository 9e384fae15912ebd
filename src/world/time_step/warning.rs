//! Limits that have changed what the caller asked for.

use std::fmt;

/// A way in which a world differs from what it was given. Show it to whoever made the scene.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// A solid is stiffer than the time step can carry, and acts as a softer one.
    #[non_exhaustive]
    StiffnessLimited {
        /// The material's name.
        material: String,
        /// Its Young's modulus, in pascals.
        given: f32,
        /// The one in use.
        used: f32,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self::StiffnessLimited { material, given, used } = self;
        write!(
            formatter,
            "\"{material}\" acts with a stiffness of {used:.2e} Pa, not {given:.2e}: the time step \
             can carry no more at this spacing"
        )
    }
}
