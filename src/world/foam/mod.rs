//! Foam, spray and bubbles, after the diffuse particles of Ihmsen et al. They read the flow at the
//! end of each step, and never act on it.
//!
//! Theirs take a kernel's mean of the velocities round them. Here a bubble or a fleck of foam rides
//! on its nearest particle, so it follows the flow through a step of any length with no search.

mod birth;
mod fleck;
mod motion;
mod saving;
mod set;

pub use fleck::{Fleck, FleckKind};
pub(crate) use set::Foam;
