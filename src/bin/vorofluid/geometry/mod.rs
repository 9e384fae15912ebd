//! The commands that need no simulation: `triangulate` and `path`.

mod crossings;
mod format;
mod level;
pub mod path;
mod points;
mod svg;
pub mod triangulate;
