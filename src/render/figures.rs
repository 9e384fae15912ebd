//! Bodies, joints, sources and the views that need the graph, as a list of one kind of figure.

use super::camera::Camera;
use super::figure::Figure;
use super::islands::island_colours;
use super::look::{AIR, Look, STONE, diverging_ramp, tint};
use super::view::View;
use super::vorticity::vorticity;
use crate::geometry::shape::Form;
use crate::graph::Role;
use crate::{Body, BodyKind, Joint, JointKind, Shape, World};
use glam::{Vec2, Vec3};
use rapier2d::parry::shape::TriMesh;

const WOOD: Vec3 = Vec3::new(0.78, 0.56, 0.33);
const BRICK: Vec3 = Vec3::new(0.6, 0.36, 0.27);
const STEEL: Vec3 = Vec3::new(0.55, 0.6, 0.68);
const ROPE: Vec3 = Vec3::new(0.88, 0.82, 0.66);
const SOURCE: Vec3 = Vec3::new(0.4, 0.85, 0.55);
const SINK: Vec3 = Vec3::new(0.85, 0.35, 0.4);
/// The bends in a spring.
const COILS: u8 = 12;
/// Under this many pixels to a spacing, a cell's sides could not be told apart.
const LEAST_CELL: f32 = 2.0;

struct Pen<'a> {
    camera: &'a Camera,
    figures: &'a mut Vec<Figure>,
}

impl Pen<'_> {
    fn triangle(&mut self, corners: [Vec2; 3], radius: f32, colour: Vec3) {
        let figure =
            Figure { corners: corners.map(|corner| self.camera.to_pixels(corner)), radius, colour };
        if self.shows(&figure) {
            self.figures.push(figure);
        }
    }

    fn shows(&self, figure: &Figure) -> bool {
        let ((low, high), size) = (figure.bounds(), glam::UVec2::from(self.camera.size()));
        high.min_element() > 0.0 && low.cmplt(size.as_vec2()).all()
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
        View::Vorticity => {
            let gain = Look::new(world, camera, view).gain;
            dots(&mut pen, world, |index| diverging_ramp(vorticity(world, index) * gain));
        }
        View::Islands => dots(&mut pen, world, island_colours(world)),
        _ => {}
    }
    for (_, shape) in world.drains() {
        pen.fill(shape, AIR.lerp(SINK, 0.2));
        pen.outline(shape, 0.75, SINK);
    }
    world.bodies().for_each(|(_, found)| body(&mut pen, found, spacing));
    world.joints().for_each(|(_, found)| joint(&mut pen, &found, spacing));
    for (_, emitter) in world.emitters() {
        let along = emitter.velocity().normalize_or(Vec2::NEG_Y);
        let across = (0.5 * emitter.width + 0.3 * world.spacing()) * along.perp();
        let (mouth, back) = (emitter.position, emitter.position - 3.0 * world.spacing() * along);
        let nozzle = [mouth - across, mouth + across, back + 0.7 * across, back - 0.7 * across];
        pen.triangle([nozzle[0], nozzle[1], nozzle[2]], 1.0, STONE);
        pen.triangle([nozzle[0], nozzle[2], nozzle[3]], 1.0, STONE);
        pen.line(nozzle[0], nozzle[1], (0.5 * spacing).max(1.5), SOURCE);
    }
}

fn body(pen: &mut Pen, body: &Body, spacing: f32) {
    let shapes: Vec<Shape> = body.shapes().collect();
    let colour = match body.kind() {
        BodyKind::Fixed => STONE,
        BodyKind::Kinematic => STEEL,
        // Bodies denser than water get the darker colour.
        BodyKind::Dynamic if body.mass() > 1000.0 * shapes.iter().map(Shape::area).sum::<f32>() => {
            BRICK
        }
        BodyKind::Dynamic => WOOD,
    };
    for shape in &shapes {
        pen.fill(shape, colour);
        // Splats reach a little through a wall of no thickness, so it is drawn with some.
        let radius = if shape.is_filled() { 0.75 } else { (0.4 * spacing).max(1.0) };
        pen.outline(shape, radius, colour.lerp(Vec3::ONE, 0.3));
        if let (Form::Circle { centre, radius }, BodyKind::Dynamic | BodyKind::Kinematic) =
            (&shape.0, body.kind())
        {
            let spoke = Vec2::from_angle(body.angle()) * *radius as f32;
            pen.line(centre.as_vec2(), centre.as_vec2() + spoke, 0.6, colour * 0.7);
        }
    }
}

fn joint(pen: &mut Pen, joint: &Joint, spacing: f32) {
    let ([on_a, on_b], pin) = (joint.anchors, (0.5 * spacing).max(2.5));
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

fn cells(pen: &mut Pen, world: &World, spacing: f32) {
    for (index, (&id, &position)) in world.ids().iter().zip(world.positions()).enumerate() {
        if !pen.shows(&Figure::disc(pen.camera.to_pixels(position), spacing, AIR)) {
            continue;
        }
        let colour = tint(world, index).truncate();
        if spacing < LEAST_CELL {
            pen.triangle([position; 3], 0.7 * spacing, colour * 0.8);
            continue;
        }
        let cell = world.cell(id).unwrap_or_default();
        for pair in cell.windows(2).skip(1) {
            pen.triangle([cell[0], pair[0], pair[1]], 0.5, colour * 0.55);
        }
        for (&from, &to) in cell.iter().zip(cell.iter().cycle().skip(1)) {
            pen.line(from, to, (0.05 * spacing).clamp(0.1, 1.0), colour.lerp(Vec3::ONE, 0.45));
        }
    }
}

/// `colour_of` takes a particle's index.
fn dots(pen: &mut Pen, world: &World, colour_of: impl Fn(usize) -> Vec3) {
    let look = Look::new(world, pen.camera, View::Speed);
    for (index, &position) in world.positions().iter().enumerate() {
        let dot = Figure::disc(pen.camera.to_pixels(position), look.dot_radius, AIR);
        if pen.shows(&dot) {
            pen.figures.push(Figure { colour: colour_of(index), ..dot });
        }
    }
}

fn graph(pen: &mut Pen, world: &World, spacing: f32) {
    // From the outside of a repair inwards: a dot's radius in spacings, and its colour.
    const LAYERS: [(f32, Vec3); 4] = [
        (0.12, STEEL),
        (0.24, Vec3::new(0.2, 0.85, 0.95)),
        (0.28, Vec3::new(0.3, 0.9, 0.3)),
        (0.33, Vec3::new(1.0, 0.25, 0.22)),
    ];
    let layer_of = |role| match role {
        None => 0,
        Some(Role::Border) => 1,
        Some(Role::Padded) => 2,
        Some(Role::Classified) => 3,
    };
    let (positions, layers): (_, Vec<usize>) =
        (world.positions(), world.graph_roles().map(layer_of).collect());
    for [a, b] in world.graph_edges() {
        let (from, to, colour) = (positions[a], positions[b], LAYERS[layers[a].min(layers[b])].1);
        let strength = if from.distance(to) < 2.0 * world.spacing() { 0.8 } else { 0.22 };
        pen.line(from, to, (0.04 * spacing).clamp(0.1, 0.7), AIR.lerp(colour, strength));
    }
    for (&position, &layer) in positions.iter().zip(&layers) {
        let (size, colour) = LAYERS[layer];
        // A plain dot under a pixel wide would only thicken its edges.
        if layer > 0 || size * spacing > 1.0 {
            pen.triangle([position; 3], size * spacing, colour);
        }
    }
}
