//! `vorofluid triangulate`, `tetrahedralize` and `path`, run as a user runs them.

mod damage;
mod fixtures;
mod paths;
mod pictures;
mod point_files;
mod support;
mod tetrahedra;
mod triangles;
