//! The key to a view's colours.

use super::look;
use super::view::View;
use crate::{Colour, World};

impl View {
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
