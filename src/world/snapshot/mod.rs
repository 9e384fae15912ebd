//! The snapshot format, as `docs/snapshots.md` specifies it.
//!
//! Each released version has a file of plain types that never changes. The live structs convert to
//! and from the latest, [`saved`], so they can be renamed freely. To change what is saved, add a
//! version and a migration from the one before it.

mod checks;
mod container;
pub(crate) mod foam;
mod migrations;
mod v1;
pub(crate) mod v2;
mod values;
mod whole_body;

pub(crate) use checks::{FARTHEST, FASTEST, MOST_STRAIN, is_within, require};
pub(crate) use container::{damaged, decode, encode, has_magic};
pub(crate) use v2 as saved;
pub(crate) use whole_body::WholeBody;
