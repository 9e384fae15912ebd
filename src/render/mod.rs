//! Pictures of a world: on the CPU into a [`Picture`], or with the `gpu` feature by a `Painter`
//! into a texture. The two look the same.

mod camera;
mod figure;
mod figures;
mod liquid;
mod look;
#[cfg(feature = "gpu")]
mod painter;
mod picture;

pub use camera::Camera;
#[cfg(feature = "gpu")]
pub use painter::Painter;
pub use picture::Picture;

use crate::{Colour, World};

/// What a picture shows of the particles. Walls and bodies are always drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum View {
    /// Continuous matter with a surface and spray.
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
}

impl View {
    /// Every view.
    pub const ALL: &[Self] = &[Self::Liquid, Self::Speed, Self::Pressure, Self::Cells, Self::Graph];

    /// Its name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Liquid => "liquid",
            Self::Speed => "speed",
            Self::Pressure => "pressure",
            Self::Cells => "cells",
            Self::Graph => "graph",
        }
    }

    /// What its colours mean in `world` just now: rising speeds in m/s or pressures in pascals,
    /// each with its colour. Values between two of them blend. Other views have none.
    pub fn legend(self, world: &World) -> Vec<(f32, Colour)> {
        if !matches!(self, Self::Speed | Self::Pressure) {
            return Vec::new();
        }
        let step = look::full_scale(world, self) / (look::RAMP.len() - 1) as f32;
        let stops = look::RAMP.iter().enumerate();
        stops.map(|(stop, colour)| (stop as f32 * step, colour.extend(1.0).into())).collect()
    }
}
