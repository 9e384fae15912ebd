//! A 2D particle liquid engine on a self-repairing Delaunay graph.

#![warn(missing_docs)]

pub mod delaunay;
mod geometry;
pub mod graph;

pub use glam::{DVec2, Vec2};
