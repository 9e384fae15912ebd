//! Counters of the work that a world has done.

use crate::solver::GpuStats;

/// Totals since the world was made or loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// Solver substeps, summed over the islands that have particles.
    pub substeps: u64,
    /// Those substeps, each times the particles that it stepped: the measure of the solver's work.
    pub particle_substeps: u64,
    /// Times the cells were measured. Several substeps share each.
    pub cell_passes: u64,
    /// Times the graph followed the particles.
    pub graph_updates: u64,
    /// Those of the updates that fell back on a full rebuild.
    pub graph_rebuilds: u64,
    /// Points that the classifier handed to the graph.
    pub graph_flagged: u64,
    /// Patches of the graph that were triangulated again within their borders.
    pub graph_patches: u64,
    /// Those of the patches that were triangulated from scratch and merged. With the default
    /// strategy that happens only where flips and relocations cannot mend it.
    pub graph_merges: u64,
    /// Neighbour rings handed to the solver.
    pub rings_sent: u64,
    /// Wall-clock seconds in the solver, waiting for a GPU included.
    pub solver_seconds: f64,
    /// Wall-clock seconds keeping the graph, the rings and the particles' order, and classifying on
    /// the CPU.
    pub graph_seconds: f64,
    /// Wall-clock seconds finding the islands and measuring their loads.
    pub island_seconds: f64,
    /// `None` on the CPU back end.
    pub gpu: Option<GpuStats>,
}
