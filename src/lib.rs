//! A 2D particle liquid engine on a self-repairing Delaunay graph.

#![warn(missing_docs)]

pub mod constrained;
pub mod delaunay;
mod error;
#[cfg(feature = "export")]
pub mod export;
pub mod files;
mod geometry;
pub mod graph;
pub mod kinetic;
pub mod navigation;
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
