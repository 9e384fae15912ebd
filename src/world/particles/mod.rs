//! Materials, and the particles as the caller knows them: ids, groups, colours and lifetimes.

mod bonds;

mod editor;
mod explosion;
mod fill;
mod lattice;
mod material;
mod materials;
mod matter;
mod mixing;
mod particle;
mod saving;
mod set;
mod spawning;
mod table;

pub(crate) use editor::Editor;
pub(crate) use fill::Planner;
pub(crate) use lattice::PITCH;
pub use material::{Colour, Material, MaterialKind};
pub(crate) use materials::Materials;
pub use matter::Matter;
pub use particle::Particle;
pub(crate) use saving::SavedParticles;
pub(crate) use set::ParticleSet;
pub(crate) use table::ParticleTable;
