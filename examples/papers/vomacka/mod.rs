//! Vomáčka's experiments on the kinetic triangulation.

pub mod clusters;
pub mod degrees;
pub mod ellipses;
pub mod events;
pub mod radar;
mod set_up;
pub mod wave;
