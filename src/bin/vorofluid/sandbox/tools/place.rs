//! Boxes, balls, emitters and drains, which appear when the button is let go.

use super::stroke::{Stroke, lively_speed};
use super::{Tool, Tools};
use vorofluid::{BodyDef, Emitter, Error, Matter, Shape, Vec2, World};

/// A drag of this many spacings aims a jet at the lively speed.
const AIM: f32 = 40.0;

/// The brush's size for a click, and as dragged otherwise, but never too thin for matter to feel.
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

pub fn place(world: &mut World, tool: Tool, stroke: &Stroke, tools: &Tools) -> Result<(), Error> {
    let shape = shape(world, tool, stroke);
    match tool {
        Tool::Emitter => {
            let aim = if stroke.is_drag() {
                ((stroke.end - stroke.start) / (AIM * world.spacing())).clamp_length(0.1, 1.5)
            } else {
                0.3 * world.gravity().normalize_or(Vec2::NEG_Y)
            };
            let matter = Matter::new(tools.material_in(world)).velocity(aim * lively_speed(world));
            world.add_emitter(Emitter::new(stroke.start, stroke.radius, matter)).map(drop)
        }
        Tool::Drain => world.add_drain(shape).map(drop),
        _ if tools.is_pinned => world.add_body(BodyDef::fixed(shape)).map(drop),
        _ => world.add_body(BodyDef::dynamic(shape, tools.density)).map(drop),
    }
}
