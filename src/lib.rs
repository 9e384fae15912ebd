//! A 2D particle liquid engine on a self-repairing Delaunay graph.
//!
//! ```
//! use vorofluid::{Backend, BodyDef, MaterialId, Shape, World, WorldDef};
//!
//! let tank = WorldDef::new(0.04).walls([0.0, 0.0], [2.0, 1.0]);
//! let mut world = World::new(tank, Backend::auto())?;
//! let raft = world.add_body(BodyDef::dynamic(Shape::rect([0.8, 0.5], [1.2, 0.6]), 500.0))?;
//! world.fill(&Shape::rect([0.0, 0.0], [2.0, 0.4]), MaterialId::WATER)?;
//! for _ in 0..60 {
//!     world.step(1.0 / 60.0)?;
//! }
//! assert!(world.body(raft)?.position().y > 0.3);
//! # Ok::<(), vorofluid::Error>(())
//! ```
//!
//! | Start at | For |
//! |---|---|
//! | [`World`] | Liquids, solids, grains and rigid bodies; queries and snapshots |
//! | [`Scene`] | Worlds described in TOML |
//! | [`render`] | Pictures of a world |
//! | [`delaunay`], [`graph`], [`kinetic`] | Triangulations of still, stepped and gliding points |
//! | [`constrained`], [`navigation`] | Triangulations with segments, and shortest paths on them |
//!
//! | Cargo feature | Adds |
//! |---|---|
//! | `gpu` | The compute-shader back end, on wgpu |
//! | `deterministic` | [`Backend::deterministic`]: the same bits on every platform |
//! | `export` | CSV, VTK, PNG and GIF writers |
//! | `delaunay3d` | The module of that name: Delaunay tetrahedra of moving points |
//! | `cli`, `window` | The `vorofluid` binary and its sandbox |
//!
//! All are on by default. A game wants `default-features = false`, and perhaps `gpu`.

#![warn(missing_docs)]

mod clock;
pub mod constrained;
pub mod delaunay;
#[cfg(feature = "delaunay3d")]
pub mod delaunay3d;
mod error;
#[cfg(feature = "export")]
pub mod export;
pub mod files;
mod geometry;
pub mod graph;
mod instruction_set;
pub mod kinetic;
pub mod navigation;
mod parallel;
pub mod render;
mod scene;
mod solver;
mod world;

pub use error::Error;
pub use geometry::shape::Shape;
pub use glam::{DVec2, Vec2};
pub use scene::Scene;
#[cfg(feature = "gpu")]
pub use wgpu;
pub use world::*;

/// Runs the manual's Rust samples as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/library.md")]
    struct Library;
    #[doc = include_str!("../docs/bodies.md")]
    struct Bodies;
    #[doc = include_str!("../docs/fields.md")]
    struct Fields;
    #[doc = include_str!("../docs/drawing.md")]
    struct Drawing;
    #[doc = include_str!("../docs/migrating.md")]
    struct Migrating;
    #[cfg(feature = "deterministic")]
    #[doc = include_str!("../docs/platforms.md")]
    struct Platforms;
    #[doc = include_str!("../docs/triangulation.md")]
    struct Triangulation;
    #[cfg(feature = "delaunay3d")]
    #[doc = include_str!("../docs/tetrahedra.md")]
    struct Tetrahedra;
}
