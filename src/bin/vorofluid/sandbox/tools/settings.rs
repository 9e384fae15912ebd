//! The selected tool and its options.

use super::tool::Tool;
use std::ops::RangeInclusive;
use vorofluid::{MaterialId, World};

/// The limits of the brush's radius on the screen, in points.
pub const BRUSH_SIZES: RangeInclusive<f32> = 4.0..=120.0;

pub struct ToolSettings {
    pub tool: Tool,
    /// The material's name rather than its id, so that the choice carries over to another scene.
    pub material: String,
    /// The brush's radius on the screen, in points.
    pub brush: f32,
    /// The density of new boxes and balls, in kg/m³.
    pub body_density: f32,
    /// Whether new boxes and balls are fixed in place.
    pub is_body_fixed: bool,
}

impl ToolSettings {
    pub fn new() -> Self {
        Self {
            tool: Tool::Pour,
            material: "water".to_owned(),
            brush: 24.0,
            body_density: 500.0,
            is_body_fixed: false,
        }
    }

    /// The selected material, or water if `world` has none of that name.
    pub fn material_in(&self, world: &World) -> MaterialId {
        world.find_material(&self.material).unwrap_or(MaterialId::WATER)
    }

    pub fn scale_brush(&mut self, factor: f32) {
        self.brush = (self.brush * factor).clamp(*BRUSH_SIZES.start(), *BRUSH_SIZES.end());
    }

    /// The brush's radius in metres. It is limited so that at any zoom the brush holds at least one
    /// particle, and is never thousands of particles wide.
    pub fn radius(&self, world: &World, points_per_metre: f32) -> f32 {
        (self.brush / points_per_metre).clamp(0.8 * world.spacing(), 50.0 * world.spacing())
    }
}
