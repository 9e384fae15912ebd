//! An island's members.

use crate::world::ids::{BodyId, EmitterId};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Island<'a> {
    /// Whole packs.
    pub tiles: &'a [u32],
    pub bodies: &'a [BodyId],
    /// Those that are on.
    pub emitters: &'a [EmitterId],
}
