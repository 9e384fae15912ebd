//! Obstacles and rigid bodies, their contacts with one another, and their coupling to the solver.

mod body;
mod contacts;
mod coupling;
mod def;
mod ground;
mod kind;
mod pieces;
mod placement;
mod saving;
mod selection;
mod set;
mod surroundings;
mod track;

pub use body::Body;
pub(crate) use contacts::BatchTiming;
pub use def::BodyDef;
pub use kind::BodyKind;
pub(crate) use set::Bodies;
pub use track::Track;
