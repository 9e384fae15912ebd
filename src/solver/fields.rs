//! Force fields as the passes see them: a flat list, in which each field is followed by the sides
//! of its area. `cpu/fields.rs` and `shaders/fields.wgsl` repeat what is here, for many particles.

use super::model::*;
use bytemuck::{Pod, Zeroable};
use glam::Vec2;

/// A field, or a side of its area. It is laid out as a boundary's node, whose buffer it shares on
/// a GPU.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct FieldNode {
    /// Bounds the places where the field acts.
    pub low: Vec2,
    pub high: Vec2,
    /// A field's centre, or the start of a side.
    pub a: Vec2,
    /// What a field gives at full strength, or the end of a side. A [`POLAR`] field's is away from
    /// the centre, and then round it.
    pub b: Vec2,
    /// Of a field's falloff. A side with a radius is the circle around `a`.
    pub radius: f32,
    pub kind: u32,
    pub falloff: u32,
    /// The number of sides that follow. With none, the field acts everywhere.
    pub sides: u32,
}

/// One field.
#[derive(Clone, Copy)]
pub(crate) struct PlacedField<'a> {
    pub head: &'a FieldNode,
    pub sides: &'a [FieldNode],
}

/// The fields of a list.
#[inline]
pub(crate) fn fields_of(mut nodes: &[FieldNode]) -> impl Iterator<Item = PlacedField<'_>> + Clone {
    std::iter::from_fn(move || {
        let (head, rest) = nodes.split_first()?;
        let sides;
        (sides, nodes) = rest.split_at(head.sides as usize);
        Some(PlacedField { head, sides })
    })
}

impl PlacedField<'_> {
    pub fn covers(&self, point: Vec2) -> bool {
        // A ray from inside crosses an odd number of sides.
        let is_crossed = |side: &&FieldNode| {
            let (a, b) = (side.a - point, side.b - point);
            if side.radius > 0.0 {
                return a.length_squared() < side.radius * side.radius;
            }
            (a.y > 0.0) != (b.y > 0.0) && (a.perp_dot(b) > 0.0) == (b.y > 0.0)
        };
        point.clamp(self.head.low, self.head.high) == point
            && (self.sides.is_empty() || self.sides.iter().filter(is_crossed).count() % 2 == 1)
    }

    /// The share of its strength that is left at `distance` from its centre.
    pub fn share_at(&self, distance: f32) -> f32 {
        let ratio = distance / self.head.radius;
        match self.head.falloff {
            LINEAR => (1.0 - ratio).max(0.0),
            INVERSE => ratio.min(ratio.recip()),
            INVERSE_SQUARE => ratio.min((ratio * ratio).recip()),
            _ => 1.0,
        }
    }

    /// The acceleration, or the wind's velocity, at a `point` that it covers.
    pub fn at(&self, point: Vec2) -> Vec2 {
        let offset = point - self.head.a;
        let (distance, full) = (offset.length(), self.head.b);
        let turned = (offset / distance.max(FIELD_CORE)).rotate(full);
        self.share_at(distance) * if self.head.kind == POLAR { turned } else { full }
    }
}

/// The mean acceleration over `span` seconds of what the air passes at `airspeed`. `drag` is the
/// acceleration over the airspeed squared. However great that is, the wind is never overtaken.
pub(crate) fn wind_acceleration(airspeed: Vec2, drag: f32, span: f32) -> Vec2 {
    let rate = drag * airspeed.length();
    airspeed * (rate / (1.0 + rate * span))
}
