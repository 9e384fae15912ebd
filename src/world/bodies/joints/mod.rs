//! Joints between bodies: their settings and their state. Rapier solves them with the contacts.

mod def;
mod edits;
mod joint;
mod saving;
mod settings;

pub use def::{JointDef, JointKind};
pub use joint::Joint;
pub(super) use joint::{JointState, ROWS};
pub use settings::JointSettings;
