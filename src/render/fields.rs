//! Force fields, as faint arrowheads on a grid, with a dotted line round any area.

use super::figure::Figure;
use super::pen::Pen;
use crate::{Falloff, Field, FieldKind, Shape, World};
use glam::{IVec2, Vec2, Vec3};

const PULL: Vec3 = Vec3::new(0.75, 0.62, 1.0);
const WIND: Vec3 = Vec3::new(0.7, 0.95, 0.9);
/// The grid's pitch is from this many pixels to twice as many.
const PITCH: f32 = 26.0;
/// In pixels: an arrowhead's arm, and the gap between dots.
const ARM: f32 = 3.5;
const DOT_GAP: f32 = 7.0;

pub(super) fn draw(pen: &mut Pen, world: &World) {
    for (_, field) in world.fields() {
        let colour = if field.kind() == FieldKind::Wind { WIND } else { PULL };
        if field.area().is_none_or(|area| pen.may_show(area, 1.0)) {
            arrowheads(pen, field, colour);
            field.area().into_iter().for_each(|area| dotted(pen, area, colour));
        }
    }
}

/// The way that the field acts at `point`, times the share of its strength that it has there.
fn push_at(field: &Field, point: Vec2) -> Vec2 {
    let (away, distance) = (point - field.centre()).normalize_and_length();
    let way = match field.kind() {
        FieldKind::Radial => away * field.strength(),
        FieldKind::Vortex => away.perp() * field.strength(),
        FieldKind::Uniform | FieldKind::Wind => field.vector().unwrap_or_default(),
    };
    let share = match field.falloff() {
        Falloff::None => 1.0,
        Falloff::Linear(radius) => (1.0 - distance / radius).max(0.0),
        Falloff::Inverse(radius) => (radius / distance).min(distance / radius),
        Falloff::InverseSquare(radius) => (radius / distance).powi(2).min(distance / radius),
    };
    share * way.normalize_or_zero()
}

/// The grid is fixed to the world, so that it does not slide as the camera pans.
fn arrowheads(pen: &mut Pen, field: &Field, colour: Vec3) {
    let pitch = libm::exp2f(libm::log2f(PITCH / pen.camera.scale()).ceil());
    let (mut low, mut high) = pen.area();
    if let Some(bounds) = field.area().map(Shape::bounds) {
        (low, high) = (low.max(bounds.0), high.min(bounds.1));
    }
    let first = ((low - field.centre()) / pitch).floor() * pitch + field.centre();
    let most = pen.size() / PITCH;
    let counts: IVec2 = ((high - low) / pitch).min(most).as_ivec2() + 2;
    for cell in (0..counts.y).flat_map(|y| (0..counts.x).map(move |x| IVec2::new(x, y))) {
        let point = first + pitch * cell.as_vec2();
        let (way, share) = push_at(field, point).normalize_and_length();
        if share > 0.02 && field.area().is_none_or(|area| area.contains(point)) {
            let (tip, back) = (pen.camera.to_pixels(point), ARM * Vec2::new(-way.x, way.y));
            for end in [back + 0.8 * back.perp(), back - 0.8 * back.perp()] {
                let arm = Figure::line(tip, tip + end, 0.55, colour);
                pen.add(Figure { opacity: 0.22 * share.sqrt(), ..arm });
            }
        }
    }
}

fn dotted(pen: &mut Pen, area: &Shape, colour: Vec3) {
    let corners: Vec<Vec2> = area.outline().iter().map(|&at| pen.camera.to_pixels(at)).collect();
    let (middle, reach) = (0.5 * pen.size(), 0.5 * pen.size().length());
    // How far along the side its first dot is.
    let mut lead = 0.0;
    for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        let (way, length) = (to - from).normalize_and_length();
        // Close up, most of a side is far out of the picture.
        let nearest = (middle - from).dot(way);
        let first = lead + DOT_GAP * ((nearest - reach - lead) / DOT_GAP).floor().max(0.0);
        let places =
            (0..=(2.0 * reach / DOT_GAP) as u32 + 1).map(|dot| first + DOT_GAP * dot as f32);
        for place in places.take_while(|&place| place < length) {
            pen.add(Figure { opacity: 0.45, ..Figure::disc(from + place * way, 0.7, colour) });
        }
        lead = (lead - length).rem_euclid(DOT_GAP);
    }
}
