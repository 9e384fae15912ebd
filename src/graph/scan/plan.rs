//! What a scan is asked to test.

/// The edges that get the in-circle test.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::graph) enum Tests {
    /// Every one that could fail.
    All,
    /// Those of thin triangles, which can go wrong while no length changes much. Drifted edges
    /// are listed instead of tested.
    Thin,
    /// Those of thin triangles and of triangles with a drifted side: Fielding's refinement
    /// (§7.2.1).
    ThinAndAlarmed,
}

#[derive(Clone, Copy, Debug)]
pub(in crate::graph) struct Plan {
    pub tests: Tests,
    /// The least and greatest ratio of a side to its rest length that raise no alarm, squared.
    pub band: [f32; 2],
}

impl Plan {
    pub const EXACT: Self = Self { tests: Tests::All, band: [0.0, f32::INFINITY] };
}
