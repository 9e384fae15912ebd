//! Finding what must run together, and leaving alone what has come to rest.
//!
//! An *island* is one or more packs of particles, with the bodies and emitters that may touch them
//! before the islands are next found. Each has its own stiffness and substep. Matter is too stiff to
//! freeze in part, as a frozen cell would not push back, so an island also sleeps or wakes as a whole.

mod island;
mod links;
mod sleep;
mod survey;

pub(crate) use island::Island;
pub(crate) use sleep::is_all_asleep;
pub(crate) use survey::Islands;
