//! The 3D Delaunay mesh, against an oracle in whole numbers.

mod edits;
mod filter;
mod oracle;
mod point_sets;
mod still;
