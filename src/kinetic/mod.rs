//! Delaunay triangulation in continuous time.
