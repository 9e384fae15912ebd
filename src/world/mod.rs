//! The API that a game sees: one [`World`] of particles, materials and bodies.
//!
//! Each folder owns its data, and imports only from those below it here.
//!
//! | Folder | Owns |
//! |---|---|
//! | `api` | `World`: the public methods, and the order of work in a step |
//! | `surface`, `foam` | Matter as triangles; foam, spray and bubbles |
//! | `time_step` | The stiffness, and the lengths of substeps and batches |
//! | `islands` | What runs together, and what sleeps |
//! | `sources`, `queries` | Emitters and drains; searches and regions |
//! | `particles` | Materials, and the particles' ids, groups, colours and lifetimes |
//! | `engine` | The solver, its arrays and the Delaunay graph |
//! | `bodies` | Obstacles and rigid bodies, their contacts, joints and coupling to the solver |
//! | `domain` | The world's settings, units and force fields |
//! | `snapshot` | The saved format, version by version |

mod api;
mod bodies;
mod bounds;
mod domain;
mod engine;
mod event;
mod foam;
mod forest;
mod ids;
mod islands;
mod particles;
mod queries;
mod sleep_state;
mod snapshot;
mod sources;
mod surface;
mod time_step;

pub use crate::solver::GpuStats;
#[cfg(feature = "gpu")]
pub use api::GpuBuffers;
pub use api::{AsArrays, Island, PendingStep, World, WorldLevel};
pub use bodies::{Body, BodyDef, BodyKind, Joint, JointDef, JointKind, Track};
pub use bodies::{BodySettings, JointSettings};
pub use domain::{Falloff, Field, FieldKind, WorldDef};
pub use engine::{Backend, Stats};
pub use event::Event;
pub use foam::{Fleck, FleckKind};
pub(crate) use ids::MAX_ITEMS;
pub use ids::{
    BodyId, DrainId, EmitterId, FieldId, GroupId, JointId, MaterialId, ParticleId, RegionId,
};
pub use particles::{Colour, Material, MaterialKind, Matter, Particle};
pub use queries::{Crossing, Hit, RayHit, RegionEvent, Target};
pub use sources::Emitter;
pub use surface::SurfaceMesh;
pub use time_step::Warning;
