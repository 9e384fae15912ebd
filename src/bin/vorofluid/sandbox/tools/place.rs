//! Boxes, balls, emitters and drains, which appear when the button is released.

use super::settings::ToolSettings;
use super::speed::reference_speed;
use super::stroke::Stroke;
use super::tool::Tool;
use vorofluid::{BodyDef, Emitter, Error, Matter, Shape, Vec2, World};

/// A drag of this many spacings gives an emitter's jet the reference speed.
const REFERENCE_DRAG: f32 = 40.0;

/// The shape to place: the size of the brush after a click, or else as dragged. It is at least two
/// spacings across, since particles would miss a thinner one.
pub fn shape(world: &World, tool: Tool, stroke: &Stroke) -> Shape {
    let Stroke { start, end, radius, .. } = *stroke;
    if tool == Tool::Ball {
        let radius = if stroke.is_drag() { start.distance(end) } else { radius };
        return Shape::circle(start, radius.max(world.spacing()));
    }
    let (centre, half) = if stroke.is_drag() {
        (start.midpoint(end), 0.5 * (end - start).abs())
    } else {
        (start, Vec2::splat(radius))
    };
    let half = half.max(Vec2::splat(world.spacing()));
    Shape::rect(centre - half, centre + half)
}

pub fn place(
    world: &mut World,
    tool: Tool,
    stroke: &Stroke,
    settings: &ToolSettings,
) -> Result<(), Error> {
    let shape = shape(world, tool, stroke);
    match tool {
        Tool::Emitter => {
            let aim = if stroke.is_drag() {
                ((stroke.end - stroke.start) / (REFERENCE_DRAG * world.spacing()))
                    .clamp_length(0.1, 1.5)
            } else {
                0.3 * world.gravity_at(stroke.start)?.normalize_or(Vec2::NEG_Y)
            };
            let matter =
                Matter::new(settings.material_in(world)).velocity(aim * reference_speed(world));
            world.add_emitter(Emitter::new(stroke.start, stroke.radius, matter)).map(drop)
        }
        Tool::Drain => world.add_drain(shape).map(drop),
        _ if settings.is_body_fixed => world.add_body(BodyDef::fixed(shape)).map(drop),
        _ => world.add_body(BodyDef::dynamic(shape, settings.body_density)).map(drop),
    }
}
