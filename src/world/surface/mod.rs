//! Matter as a mesh of triangles, from the Delaunay graph. All but `mesh` work in solver units.
//!
//! | File | Step |
//! |---|---|
//! | `cover` | Keeps the graph's small triangles, and the links that make sheets |
//! | `outline`, `rays` | Walks round those, and lays a smooth outline at the edge of the particles' area |
//! | `skirt` | Fills the strip between the two |
//! | `depth` | Measures each vertex's distance from the air |
//! | `seams` | Cuts the triangles where two materials meet |

mod cover;
mod curve;
mod depth;
mod draft;
mod mesh;
mod outline;
mod rays;
mod seams;
mod skirt;

pub use mesh::SurfaceMesh;
