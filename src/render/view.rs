//! The choice of what to draw.

/// What a picture shows of the particles. Walls and bodies are always drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// Continuous matter, shaded by depth, with streaks where it flows and any foam.
    #[default]
    Liquid,
    /// Dots, from dark at rest to bright at the scene's top speed.
    Speed,
    /// Dots, from dark at the air's pressure to bright at the scene's deepest.
    Pressure,
    /// Each particle's Voronoi cell.
    Cells,
    /// The Delaunay graph, with the points of its last repair lit: classified in red, padded in
    /// green and border in cyan.
    Graph,
    /// Dots by the curl of the velocity: grey where there is none, blue where matter turns
    /// clockwise and orange where it turns counter-clockwise.
    Vorticity,
    /// Dots in a colour for each island, which is dim while it sleeps.
    Islands,
}

impl View {
    /// Every view.
    pub const ALL: &[Self] = &[
        Self::Liquid,
        Self::Speed,
        Self::Pressure,
        Self::Cells,
        Self::Graph,
        Self::Vorticity,
        Self::Islands,
    ];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Liquid => "liquid",
            Self::Speed => "speed",
            Self::Pressure => "pressure",
            Self::Cells => "cells",
            Self::Graph => "graph",
            Self::Vorticity => "vorticity",
            Self::Islands => "islands",
        }
    }
}
