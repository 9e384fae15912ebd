//! The ways to move a vertex, and what a move took.

/// How [`move_to`](super::Tetrahedralization::move_to) works. All give the same tetrahedra.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Relocation {
    /// Removes the vertex and inserts it again. For jumps past the vertex's neighbours.
    Plain,
    /// Does that only if an exact test finds one of the vertex's tetrahedra no longer Delaunay.
    Checked,
    /// Tests only once the vertex has left its tolerance. For points that are settling down.
    #[default]
    Filtered,
}

/// What one [`move_to`](super::Tetrahedralization::move_to) took. All are 0 for a move within the
/// vertex's tolerance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MoveReport {
    /// Vertices found outside their tolerances: the one moved, and any whose tolerance then shrank.
    pub failures: usize,
    /// Vertices removed and inserted again.
    pub reinsertions: usize,
    /// Groups of five vertices whose annulus was measured, to update their tolerances.
    pub annuli: usize,
}
