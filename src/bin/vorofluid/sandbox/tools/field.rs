//! Force fields and winds, which appear when the button is released.

use super::speed::{EARTH_GRAVITY, reference_speed};
use super::stroke::Stroke;
use vorofluid::{Field, Shape, Vec2, World};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Force {
    Attract,
    Repel,
    Vortex,
    Uniform,
    Wind,
}

/// The field tool's kinds, each with its name and hint. Wind is a tool of its own.
pub const FORCES: [(Force, &str, &str); 4] = [
    (Force::Attract, "Attract", "Click for a field that draws things in, or drag to size it."),
    (Force::Repel, "Repel", "Click for a field that keeps things out, or drag to size it."),
    (Force::Vortex, "Vortex", "Click for a field that whirls things round, or drag to size it."),
    (Force::Uniform, "Uniform", "Drag the way that the field will push, or click for a lift."),
];

/// A new field is strong enough to lift things, in m/s².
pub const USUAL_PULL: f32 = 2.5 * EARTH_GRAVITY;
/// A click gives a field a radius of this many strokes'.
const CLICK_RADIUS: f32 = 7.0;

/// A new wind's speed, which drags on a drop with about twice its weight.
pub fn usual_wind(world: &World) -> f32 {
    5.0 * reference_speed(world)
}

/// A round field is dragged out from its centre. A straight one lies along the drag, and is half as
/// wide as it is long.
pub fn draft(world: &World, force: Force, stroke: &Stroke) -> Field {
    let (start, drag) = (stroke.start, stroke.is_drag().then(|| stroke.end - stroke.start));
    let size = drag.map_or(CLICK_RADIUS * stroke.radius, Vec2::length).max(4.0 * world.spacing());
    let disc = Shape::circle(start, size);
    let straight = |usual: Vec2| {
        let along = drag.and_then(Vec2::try_normalize).unwrap_or(usual);
        let (from, length) =
            if drag.is_some() { (start, size) } else { (start - size * along, 2.0 * size) };
        let (to, aside) = (from + length * along, 0.25 * length * along.perp());
        (along, Shape::polygon([from - aside, to - aside, to + aside, from + aside]))
    };
    match force {
        Force::Attract => Field::radial(start, -USUAL_PULL).within(disc),
        Force::Repel => Field::radial(start, USUAL_PULL).within(disc),
        // Nothing holds back what goes round and round, so it gets less.
        Force::Vortex => Field::vortex(start, 0.4 * USUAL_PULL).within(disc),
        Force::Uniform => {
            let (along, area) = straight(Vec2::Y);
            Field::uniform(USUAL_PULL * along).within(area)
        }
        Force::Wind => {
            let (along, area) = straight(Vec2::X);
            Field::wind(usual_wind(world) * along).within(area)
        }
    }
}

pub fn moved(field: &Field, offset: Vec2) -> Field {
    let moved = field.clone().within(field.area().map(|area| area.moved(offset)));
    // A centre that was never given follows the area by itself.
    if moved.centre() == field.centre() {
        moved.with_centre(field.centre() + offset)
    } else {
        moved
    }
}
