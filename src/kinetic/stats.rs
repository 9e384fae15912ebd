//! Counts of the work done.

/// Counts of certificates and their events since the triangulation was made.
///
/// Every event `computed` is `run`, `discarded` or still `queued`. Collisions are not among them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Certificate polynomials searched for a root.
    pub certificates: u64,
    /// Searches that rounding left in doubt, which an exact Sturm sequence settled.
    pub solved_exactly: u64,
    /// Searches cut short because another event was due to destroy the certificate first.
    pub pruned: u64,
    /// Searches that found no root within the horizon.
    pub beyond_horizon: u64,
    /// Searches that found a root, and queued an event for it.
    pub computed: u64,
    /// Events whose time came. Nearly all are flips in a Delaunay triangulation; in a locally
    /// minimal one, many only change which condition keeps an edge.
    pub run: u64,
    /// Events dropped before their time, as their triangles or velocities had changed.
    pub discarded: u64,
    /// Events waiting now.
    pub queued: u64,
    /// Instants at which points met or several triangles collapsed, so that points had to be taken
    /// out of the mesh and put back.
    pub repairs: u64,
}
