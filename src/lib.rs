//! A 2D particle liquid engine on a self-repairing Delaunay graph.

#![warn(missing_docs)]

pub mod constrained;
pub mod delaunay;
mod geometry;
pub mod graph;
pub mod kinetic;
pub mod navigation;

pub use glam::{DVec2, Vec2};
