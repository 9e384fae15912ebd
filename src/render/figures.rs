//! Everything in a picture but the particles, as a list of one kind of figure.

use super::look::{AIR, STONE, tint};
use super::{Camera, View};
use crate::geometry::shape::Form;
use crate::graph::Role;
use crate::{BodyKind, Shape, World};
use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};
use rapier2d::parry::shape::TriMesh;

const WOOD: Vec3 = Vec3::new(0.78, 0.56, 0.33);
const STEEL: Vec3 = Vec3::new(0.55, 0.6, 0.68);
const SOURCE: Vec3 = Vec3::new(0.4, 0.85, 0.55);
const SINK: Vec3 = Vec3::new(0.85, 0.35, 0.4);

/// All that is within `radius` of a triangle, in pixels. With equal corners that is a line or a
/// disc.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Figure {
    pub corners: [Vec2; 3],
    pub radius: f32,
    pub colour: Vec3,
}

impl Figure {
    pub fn disc(centre: Vec2, radius: f32, colour: Vec3) -> Self {
        Self { corners: [centre; 3], radius, colour }
    }

    pub fn bounds(&self) -> (Vec2, Vec2) {
        let ([a, b, c], reach) = (self.corners, self.radius + 1.0);
        (a.min(b).min(c) - reach, a.max(b).max(c) + reach)
    }

    /// The share of the pixel centred on `pixel` that the figure covers.
    pub fn coverage(&self, pixel: Vec2) -> f32 {
        let [a, b, c] = self.corners.map(|corner| corner - pixel);
        let turns = Vec3::new(a.perp_dot(b), b.perp_dot(c), c.perp_dot(a));
        if turns.min_element() > 0.0 || turns.max_element() < 0.0 {
            return 1.0;
        }
        let gap = crate::solver::boundary::distance_to_segment;
        (self.radius + 0.5 - gap(a, b).min(gap(b, c)).min(gap(c, a))).clamp(0.0, 1.0)
    }
}

struct Pen<'a> {
    camera: &'a Camera,
    figures: &'a mut Vec<Figure>,
}

impl Pen<'_> {
    fn triangle(&mut self, corners: [Vec2; 3], radius: f32, colour: Vec3) {
        let figure =
            Figure { corners: corners.map(|corner| self.camera.to_pixels(corner)), radius, colour };
        let (low, high) = figure.bounds();
        if high.min_element() > 0.0
            && low.cmplt(glam::UVec2::from(self.camera.size()).as_vec2()).all()
        {
            self.figures.push(figure);
        }
    }

    fn line(&mut self, from: Vec2, to: Vec2, radius: f32, colour: Vec3) {
        self.triangle([from, to, to], radius, colour);
    }

    fn outline(&mut self, shape: &Shape, radius: f32, colour: Vec3) {
        let corners = shape.outline();
        let closing = corners.first().filter(|_| shape.is_filled());
        for (&from, &to) in corners.iter().zip(corners.iter().skip(1).chain(closing)) {
            self.line(from, to, radius, colour);
        }
    }

    fn fill(&mut self, shape: &Shape, colour: Vec3) {
        match shape.0 {
            Form::Circle { centre, radius } => {
                self.triangle([centre.as_vec2(); 3], radius as f32 * self.camera.scale(), colour)
            }
            Form::Polygon(_) => {
                for part in
                    TriMesh::from_polygon(shape.outline()).iter().flat_map(TriMesh::triangles)
                {
                    self.triangle([part.a, part.b, part.c], 0.5, colour);
                }
            }
            Form::Polyline(_) => {}
        }
    }
}

/// Lists the figures to draw over the particles, from the bottom up.
pub(super) fn collect(world: &World, camera: &Camera, view: View, figures: &mut Vec<Figure>) {
    figures.clear();
    let (mut pen, spacing) = (Pen { camera, figures }, world.spacing() * camera.scale());
    match view {
        View::Cells => cells(&mut pen, world, spacing),
        View::Graph => graph(&mut pen, world, spacing),
        _ => {}
    }
    for (_, shape) in world.drains() {
        pen.outline(shape, 0.75, SINK);
    }
    for (_, body) in world.bodies() {
        let (shape, colour) = match body.kind() {
            BodyKind::Fixed => (body.shape(), STONE),
            BodyKind::Kinematic => (body.shape(), STEEL),
            BodyKind::Dynamic => (body.shape(), WOOD),
        };
        pen.fill(&shape, colour);
        // Splats reach a little through a wall of no thickness, so it is drawn with some.
        let radius = if shape.is_filled() { 0.75 } else { (0.4 * spacing).max(1.0) };
        pen.outline(&shape, radius, colour.lerp(Vec3::ONE, 0.3));
        if let (Form::Circle { radius, .. }, BodyKind::Dynamic | BodyKind::Kinematic) =
            (&shape.0, body.kind())
        {
            let spoke = Vec2::from_angle(body.angle()) * *radius as f32;
            pen.line(body.position(), body.position() + spoke, 0.6, colour * 0.7);
        }
    }
    for (_, emitter) in world.emitters() {
        let half = 0.5 * emitter.width * emitter.velocity().normalize_or(Vec2::NEG_Y).perp();
        pen.line(
            emitter.position - half,
            emitter.position + half,
            (0.6 * spacing).max(1.5),
            SOURCE,
        );
    }
}

fn cells(pen: &mut Pen, world: &World, spacing: f32) {
    for (index, &id) in world.ids().iter().enumerate() {
        let (cell, colour) = (world.cell(id).unwrap_or_default(), tint(world, index).truncate());
        for pair in cell.windows(2).skip(1) {
            pen.triangle([cell[0], pair[0], pair[1]], 0.5, colour * 0.55);
        }
        for (&from, &to) in cell.iter().zip(cell.iter().cycle().skip(1)) {
            pen.line(from, to, (0.05 * spacing).clamp(0.25, 1.0), colour.lerp(Vec3::ONE, 0.45));
        }
    }
}

fn graph(pen: &mut Pen, world: &World, spacing: f32) {
    let positions = world.positions();
    for [from, to] in world.graph_edges().map(|ends| ends.map(|index| positions[index])) {
        let is_short = from.distance(to) < 2.0 * world.spacing();
        pen.line(
            from,
            to,
            (0.04 * spacing).clamp(0.2, 0.7),
            AIR.lerp(STEEL, if is_short { 0.9 } else { 0.3 }),
        );
    }
    for (&position, role) in positions.iter().zip(world.graph_roles()) {
        let (size, colour) = match role {
            Some(Role::Classified) => (0.33, Vec3::new(1.0, 0.25, 0.22)),
            Some(Role::Padded) => (0.28, Vec3::new(0.3, 0.9, 0.3)),
            Some(Role::Border) => (0.24, Vec3::new(0.2, 0.85, 0.95)),
            None => (0.12, STEEL),
        };
        pen.triangle([position; 3], size * spacing, colour);
    }
}
