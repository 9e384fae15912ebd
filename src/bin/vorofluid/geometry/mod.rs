//! The commands that need no simulation: `triangulate`, `tetrahedralize` and `path`.

mod crossings;
mod format;
mod level;
pub mod path;
mod points;
mod svg;
mod target;
pub mod tetrahedralize;
pub mod triangulate;
