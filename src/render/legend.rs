//! The key to a view's colours.

use super::look;
use super::view::View;
use crate::{Colour, World};

impl View {
    /// What its colours mean in `world` just now: rising speeds in m/s, pressures in pascals or
    /// vorticities per second, each with its colour. Values between two of them blend. Other views
    /// have none.
    pub fn legend(self, world: &World) -> Vec<(f32, Colour)> {
        let (stops, lowest) = match self {
            Self::Speed | Self::Pressure => (look::RAMP, 0.0),
            Self::Vorticity => (look::DIVERGING_RAMP, -1.0),
            Self::Liquid | Self::Cells | Self::Graph | Self::Islands => return Vec::new(),
        };
        let (top, step) =
            (look::full_scale(world, self), (1.0 - lowest) / (stops.len() - 1) as f32);
        let value = |stop: usize| top * (lowest + stop as f32 * step);
        let stops = stops.iter().enumerate();
        stops.map(|(stop, colour)| (value(stop), colour.extend(1.0).into())).collect()
    }
}
