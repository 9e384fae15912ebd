//! Bodies, joints, emitters and drains, which every view shows.

use super::look::{AIR, LIGHT, STEEL, STONE};
use super::pen::Pen;
use crate::geometry::shape::Form;
use crate::{Body, BodyKind, Emitter, Joint, JointKind, Shape, World};
use glam::{Vec2, Vec3};

const WOOD: Vec3 = Vec3::new(0.8, 0.57, 0.33);
const BRICK: Vec3 = Vec3::new(0.62, 0.35, 0.27);
const EARTH: Vec3 = Vec3::new(0.37, 0.27, 0.2);
const ROPE: Vec3 = Vec3::new(0.88, 0.82, 0.66);
const SOURCE: Vec3 = Vec3::new(0.4, 0.85, 0.55);
const SINK: Vec3 = Vec3::new(0.85, 0.35, 0.4);
/// The bends in a spring.
const COILS: u8 = 12;

pub(super) fn draw(pen: &mut Pen, world: &World) {
    for (_, shape) in world.drains() {
        pen.outline(shape, 1.25, |_| AIR.lerp(SINK, 0.7));
        pen.fill(shape, AIR.lerp(SINK, 0.15));
    }
    for (is_carvable, colour) in [(true, EARTH), (false, STONE)] {
        let fixed =
            world.bodies().map(|(_, body)| body).filter(|body| body.kind() == BodyKind::Fixed);
        let shapes = fixed.filter(|body| body.is_carvable() == is_carvable).flat_map(Body::shapes);
        let shapes: Vec<_> =
            shapes.filter(|shape| pen.may_show(shape, pen.spacing + 3.0)).collect();
        obstacles(pen, &shapes, colour);
    }
    let moving = world.bodies().filter(|(_, body)| body.kind() != BodyKind::Fixed);
    moving.for_each(|(_, body)| moving_body(pen, body));
    world.joints().for_each(|(_, found)| joint(pen, &found));
    world.emitters().for_each(|(_, emitter)| nozzle(pen, emitter, world.spacing()));
}

/// The colour of an edge with this outward `normal`: bright where it faces the light.
fn lit(colour: Vec3, normal: Vec2) -> Vec3 {
    let facing = normal.dot(LIGHT);
    (colour * (0.86 + 0.2 * facing.min(0.0))).lerp(colour.sqrt(), facing.max(0.0))
}

fn thin_wall(pen: &mut Pen, shape: &Shape, colour: Vec3) {
    let radius = (0.3 * pen.spacing).max(1.0);
    pen.outline(shape, radius, |_| colour.lerp(Vec3::ONE, 0.3));
}

/// Obstacles that meet make one shape, so all their rims go under all their fills.
fn obstacles(pen: &mut Pen, shapes: &[Shape], colour: Vec3) {
    let rim = (0.25 * pen.spacing).clamp(1.4, 3.0);
    for shape in shapes.iter().filter(|shape| shape.is_filled()) {
        pen.outline(shape, rim, |normal| lit(colour.lerp(Vec3::ONE, 0.12), normal));
    }
    shapes.iter().for_each(|shape| pen.fill(shape, colour));
    shapes
        .iter()
        .filter(|shape| !shape.is_filled())
        .for_each(|shape| thin_wall(pen, shape, colour));
}

/// Fills a shape, and slopes its edge.
fn bevelled(pen: &mut Pen, shape: &Shape, colour: Vec3) {
    pen.fill(shape, colour);
    let corners = shape.outline();
    let width = (0.45 * pen.spacing).max(1.5) / pen.camera.scale();
    let width = width.min(0.3 * shape.area() / shape.perimeter() as f32);
    let corner = |at: usize| corners[at % corners.len()];
    let normal = |side: usize| (corner(side) - corner(side + 1)).perp().normalize_or_zero();
    let inner = |at: usize| {
        let (before, after) = (normal(at - 1), normal(at));
        corner(at) - width * (before + after) / (1.0 + before.dot(after)).max(0.3)
    };
    for side in 1..=corners.len() {
        let (from, to, colour) = (corner(side), corner(side + 1), lit(colour, normal(side)));
        pen.triangle([from, to, inner(side + 1)], 0.5, colour);
        pen.triangle([inner(side + 1), inner(side), from], 0.5, colour);
    }
}

fn moving_body(pen: &mut Pen, body: &Body) {
    let shapes: Vec<Shape> = body.shapes().collect();
    if !shapes.iter().any(|shape| pen.may_show(shape, pen.spacing + 3.0)) {
        return;
    }
    let colour = match body.kind() {
        // Bodies denser than water get the darker colour.
        BodyKind::Dynamic if body.mass() > 1000.0 * shapes.iter().map(Shape::area).sum::<f32>() => {
            BRICK
        }
        BodyKind::Dynamic => WOOD,
        _ => STEEL,
    };
    // The first shape is the main one, such as a wheel's hub, and goes on top.
    for shape in shapes.iter().rev() {
        if shape.is_filled() { bevelled(pen, shape, colour) } else { thin_wall(pen, shape, colour) }
    }
    // A ball's spin shows by a cross.
    if let [shape] = &shapes[..]
        && let Form::Circle { centre, radius } = shape.0
    {
        let (centre, spoke) = (centre.as_vec2(), Vec2::from_angle(body.angle()) * radius as f32);
        let width = (0.03 * radius as f32 * pen.camera.scale()).max(0.5);
        for arm in [0.75 * spoke, 0.75 * spoke.perp()] {
            pen.line(centre - arm, centre + arm, width, 0.8 * colour);
        }
    }
}

fn nozzle(pen: &mut Pen, emitter: &Emitter, spacing: f32) {
    let along = emitter.velocity().normalize_or(Vec2::NEG_Y);
    let across = (0.5 * emitter.width + 0.3 * spacing) * along.perp();
    let (mouth, back) = (emitter.position, emitter.position - 3.0 * spacing * along);
    let corners = [mouth - across, mouth + across, back + 0.7 * across, back - 0.7 * across];
    pen.triangle([corners[0], corners[1], corners[2]], 1.0, 0.8 * STEEL);
    pen.triangle([corners[0], corners[2], corners[3]], 1.0, 0.8 * STEEL);
    pen.line(corners[0], corners[1], (0.4 * pen.spacing).max(1.5), SOURCE);
}

fn joint(pen: &mut Pen, joint: &Joint) {
    let ([on_a, on_b], pin) = (joint.anchors, (0.5 * pen.spacing).max(2.5));
    let colour = if joint.kind == JointKind::Rope { ROPE } else { STEEL.lerp(Vec3::ONE, 0.5) };
    if joint.kind == JointKind::Spring {
        let aside = (on_b - on_a).perp().normalize_or_zero() * 2.0 * pin / pen.camera.scale();
        let bend = |k: u8| {
            let side = if k.is_multiple_of(COILS + 1) { 0.0 } else { f32::from(k % 2) * 2.0 - 1.0 };
            on_a.lerp(on_b, f32::from(k) / f32::from(COILS + 1)) + side * aside
        };
        (0..=COILS).for_each(|k| pen.line(bend(k), bend(k + 1), 0.25 * pin, colour));
    } else {
        pen.line(on_a, on_b, 0.3 * pin, colour);
    }
    for anchor in joint.anchors {
        pen.triangle(
            [anchor; 3],
            if joint.kind == JointKind::Hinge { pin } else { 0.6 * pin },
            colour,
        );
    }
    if joint.kind == JointKind::Hinge {
        pen.triangle([on_a; 3], 0.45 * pin, AIR);
    }
}
