//! [`World`]: the public methods, each of which hands on to the part that owns the data.

mod arrays;
mod bodies;
mod carving;
mod editing;
mod events;
mod fields;
mod foam;
#[cfg(feature = "gpu")]
mod gpu_buffers;
mod islands;
mod joints;
mod materials;
mod mesh;
mod navigation;
mod particles;
mod pending;
mod queries;
mod saving;
mod settings;
mod sources;
mod spawning;
mod state_hash;
mod step;
mod ticks;
mod world;

pub use arrays::AsArrays;
#[cfg(feature = "gpu")]
pub use gpu_buffers::GpuBuffers;
pub use islands::Island;
pub use navigation::WorldLevel;
pub use pending::PendingStep;
pub use world::World;
