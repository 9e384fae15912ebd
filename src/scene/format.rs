//! Constants of the scene format that several parts of its reader and writer need.

/// The version that this release reads and writes.
pub(super) const VERSION: usize = 1;
/// A table gives its shape with exactly one of these keys.
pub(super) const SHAPE_KEYS: &[&str] = &["box", "circle", "polygon", "polyline"];
