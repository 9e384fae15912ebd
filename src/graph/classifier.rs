//! The interface between a heuristic and the repair that it steers.

use crate::delaunay::marks::Marks;
use crate::delaunay::mesh::Mesh;

/// Guesses which vertices have stopped having a Delaunay star.
///
/// A wrong guess costs time or validity, never a broken mesh: inverted triangles and the hull are
/// checked exactly whatever the classifier says.
pub(crate) trait Classifier: std::fmt::Debug + Send + Sync {
    /// Takes the whole of `mesh` as freshly triangulated.
    fn remember_all(&mut self, mesh: &Mesh);

    /// Takes the star of `vertex` as freshly triangulated.
    fn remember_star(&mut self, mesh: &Mesh, vertex: u32);

    /// Adds the suspect vertices to `alarms`. `mesh` has new positions and its old edges.
    fn classify(&mut self, mesh: &Mesh, alarms: &mut Marks);

    /// All that it remembers, for a snapshot.
    fn memory(&self) -> Vec<u8>;

    /// Takes back a [`memory`](Self::memory) of `mesh`, after `remember_all`. One that does not
    /// fit is ignored.
    fn recall(&mut self, memory: &[u8]);
}
