//! Shortest paths through a changing level.
