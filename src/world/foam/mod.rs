//! Foam, spray and bubbles, as diffuse particles that we call *flecks*. They read the flow at the
//! end of each step, and never act on it.
//!
//! A bubble or a fleck of foam rides on its nearest particle, its *host*. So it follows the flow
//! through a step of any length, and seldom needs a search.

mod birth;
mod fleck;
mod motion;
mod saving;
mod set;

pub use fleck::{Fleck, FleckKind};
pub(crate) use set::Foam;
