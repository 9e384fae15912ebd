//! Leaving alone what has come to rest.
//!
//! Matter is too stiff to freeze in part: a frozen cell would not push back. So tiles of slots and
//! moving bodies whose bounds touch form *islands*, and an island sleeps or wakes as a whole.

mod islands;
mod rule;

pub(crate) use islands::Islands;
pub(crate) use rule::{is_all_asleep, time_to_sleep};
