//! Constrained Delaunay triangulation whose constraints can move.
