//! The selected tool and its options.

use super::field::{FORCES, Force};
use super::item::Item;
use super::joint::JOINT_KINDS;
use super::stroke::Stroke;
use super::tool::Tool;
use std::ops::RangeInclusive;
use vorofluid::{JointKind, MaterialId, Vec2, World};

/// The limits of the brush's radius on the screen, in points.
pub const BRUSH_SIZES: RangeInclusive<f32> = 4.0..=120.0;
/// The radius that stands in for the brush's in the tools that have none, in points.
const POINTER_SIZE: f32 = 12.0;
/// A blast reaches this many times as far as the brush.
const BLAST_REACH: f32 = 4.0;

pub struct ToolSettings {
    pub tool: Tool,
    /// What the panel shows the settings of.
    pub selection: Option<Item>,
    /// The material's name rather than its id, so that the choice carries over to another scene.
    pub material: String,
    /// The brush's radius on the screen, in points.
    pub brush: f32,
    /// The density of new boxes and balls, in kg/m³.
    pub body_density: f32,
    /// Whether new boxes and balls are fixed in place.
    pub is_body_fixed: bool,
    /// The kind of new joints.
    pub joint: JointKind,
    /// The kind of new fields.
    pub force: Force,
}

impl ToolSettings {
    pub fn new() -> Self {
        Self {
            tool: Tool::Pour,
            selection: None,
            material: "water".to_owned(),
            brush: 24.0,
            body_density: 500.0,
            is_body_fixed: false,
            joint: JointKind::Hinge,
            force: Force::Attract,
        }
    }

    /// Only the select tool takes over another tool's selection.
    pub fn set_tool(&mut self, tool: Tool) {
        self.selection.take_if(|_| tool != self.tool && tool != Tool::Select);
        self.tool = tool;
    }

    pub fn hint(&self) -> &'static str {
        let of_kind = match self.tool {
            Tool::Joint => JOINT_KINDS.iter().find(|it| it.0 == self.joint).map(|it| it.2),
            Tool::Field => FORCES.iter().find(|it| it.0 == self.force).map(|it| it.2),
            _ => None,
        };
        of_kind.unwrap_or(self.tool.hint())
    }

    /// The selected material, or water if `world` has none of that name.
    pub fn material_in(&self, world: &World) -> MaterialId {
        world.find_material(&self.material).unwrap_or(MaterialId::WATER)
    }

    pub fn scale_brush(&mut self, factor: f32) {
        self.brush = (self.brush * factor).clamp(*BRUSH_SIZES.start(), *BRUSH_SIZES.end());
    }

    /// A stroke of `tool` from `point`. The brush is limited so that at any zoom it holds at least
    /// one particle, and is never thousands of particles wide.
    pub fn stroke(&self, world: &World, tool: Tool, point: Vec2, points_per_metre: f32) -> Stroke {
        let brush =
            (self.brush / points_per_metre).clamp(0.8 * world.spacing(), 50.0 * world.spacing());
        let radius = match tool {
            Tool::Blast => BLAST_REACH * brush,
            _ if tool.has_brush() => brush,
            _ => POINTER_SIZE / points_per_metre,
        };
        Stroke::new(point, radius)
    }
}
