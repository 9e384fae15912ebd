//! The constrained mesh and its paths against brute force.

mod discs;
mod edits;
mod fixtures;
mod levels;
mod maps;
mod mesh_oracle;
mod path_oracle;
mod points;
mod shapes;
mod weights;
mod worlds;
