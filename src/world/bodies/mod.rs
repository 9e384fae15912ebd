//! Obstacles and rigid bodies, their contacts and joints, and their coupling to the solver.

mod body;
mod carving;
mod contacts;
mod coupling;
mod def;
mod dynamics;
mod field_loads;
mod gaps;
mod ground;
mod joints;
mod kind;
mod layers;
mod outline;
mod pieces;
mod placement;
mod saving;
mod selection;
mod set;
mod settings;
mod sight;
mod surroundings;
mod survey;
mod track;
mod wetting;

pub use body::Body;
pub(crate) use contacts::BatchTiming;
pub use def::BodyDef;
pub use joints::{Joint, JointDef, JointKind, JointSettings};
pub use kind::BodyKind;
pub(crate) use layers::check_layer;
pub(crate) use saving::SavedBodies;
pub(crate) use set::Bodies;
pub use settings::BodySettings;
pub(crate) use sight::{Sight, Sighting};
pub use track::Track;
pub(crate) use wetting::{Droplet, Liquid};
