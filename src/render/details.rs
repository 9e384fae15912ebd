//! What is drawn over the surface's triangles: streaks, edges, grains and foam.

use super::figure::Figure;
use super::look::{FOAM, LIGHT, Look, noise, opaque};
use super::pen::Pen;
use super::shading::{Shading, Vertex};
use crate::{FleckKind, MaterialKind, SurfaceMesh, World};
use glam::{Vec2, Vec3};

/// One particle in this many trails a streak, but no more than one for this many pixels.
const STREAK_PARTICLES: f32 = 5.0;
const STREAK_PIXELS: f32 = 70.0;
/// Liquid slower than this share of the top speed has none.
const STREAK_ONSET: f32 = 0.025;
/// The least radius that shows, in pixels. A smaller speck is drawn fainter instead.
const SPECK: f32 = 0.55;

pub(super) fn draw(
    pen: &mut Pen,
    world: &World,
    mesh: &SurfaceMesh,
    shading: &Shading,
    look: &Look,
) {
    let kind = |vertex| shading.kind(world, mesh, vertex);
    let particles = || 0..mesh.particle_count() as u32;
    let number = |vertex: u32| world.ids()[mesh.particles()[vertex as usize] as usize].number();
    let share = (pen.spacing * pen.spacing / STREAK_PIXELS).min(STREAK_PARTICLES.recip());
    for vertex in particles().filter(|&at| noise(number(at)) < share) {
        if kind(vertex) == MaterialKind::Liquid {
            let at = vertex as usize;
            let depth = mesh.depths()[at] / world.spacing();
            streak(pen, shading.vertices[at], mesh.velocities()[at] * look.gain, depth);
        }
    }
    let ends = |edge: [u32; 2]| edge.map(|vertex| shading.vertices[vertex as usize]);
    for &[left, right] in mesh.seams() {
        seam(pen, [left, right].map(ends), [left, right].map(|edge| kind(edge[0])));
    }
    mesh.outline().iter().for_each(|&edge| rim(pen, ends(edge), kind(edge[0])));
    for vertex in particles().filter(|&vertex| kind(vertex) == MaterialKind::Granular) {
        let (at, number) = (vertex as usize, number(vertex));
        grain(pen, shading.vertices[at].pixel, opaque(mesh.colours()[at]), number);
    }
    foam(pen, world, look);
}

/// From metres, with y up, to pixels.
fn flipped(vector: Vec2) -> Vec2 {
    Vec2::new(vector.x, -vector.y)
}

/// `velocity` is a share of the top speed, and `depth` is in spacings.
fn streak(pen: &mut Pen, head: Vertex, velocity: Vec2, depth: f32) {
    let (heading, speed) = flipped(velocity).normalize_and_length();
    let strength = (8.0 * (speed - STREAK_ONSET)).min(1.0) * (depth - 1.0).clamp(0.0, 1.0);
    if strength > 0.0 {
        // Its tail must not leave the liquid.
        let length = (1.5 + 12.0 * speed).min(7.0).min(1.2 * depth) * pen.spacing;
        let (radius, colour) = ((0.32 * pen.spacing.sqrt()).max(SPECK), head.colour.sqrt());
        let line =
            Figure::line(head.pixel, head.pixel - length * heading, radius, colour.lerp(FOAM, 0.3));
        pen.add(Figure { opacity: strength * (0.16 + 0.16 / radius), fade: 1.0, ..line });
    }
}

/// An edge's line is at least a pixel wide, and so hides the steps of the triangles under it.
fn edge_radius(pen: &Pen) -> f32 {
    (0.07 * pen.spacing).clamp(0.5, 1.8)
}

/// How squarely an edge with matter on its left faces the light, from −1 to 1.
fn facing([from, to]: [Vertex; 2]) -> f32 {
    flipped(from.pixel - to.pixel).perp().normalize_or_zero().dot(LIGHT)
}

fn rim(pen: &mut Pen, edge: [Vertex; 2], kind: MaterialKind) {
    let (colour, lit) = (edge[0].colour.midpoint(edge[1].colour), 0.5 + 0.5 * facing(edge));
    let colour = match kind {
        MaterialKind::Liquid => colour.lerp(FOAM, 0.05 + 0.65 * lit * lit),
        MaterialKind::Solid => colour.lerp(colour * colour, 0.2),
        MaterialKind::Granular => colour,
    };
    pen.add(Figure::line(edge[0].pixel, edge[1].pixel, edge_radius(pen), colour));
}

/// The edge as the matter on its left has it, then as that on its right does.
fn seam(pen: &mut Pen, [left, right]: [[Vertex; 2]; 2], kinds: [MaterialKind; 2]) {
    let mean = left[0].colour.midpoint(right[0].colour);
    match kinds.map(|kind| kind == MaterialKind::Solid) {
        [true, false] => rim(pen, left, MaterialKind::Solid),
        [false, true] => rim(pen, [right[1], right[0]], MaterialKind::Solid),
        [true, true] => {
            pen.add(Figure::line(left[0].pixel, left[1].pixel, edge_radius(pen), 0.5 * mean))
        }
        [false, false] => pen.add(Figure::line(
            left[0].pixel,
            left[1].pixel,
            edge_radius(pen),
            mean.lerp(FOAM, 0.15),
        )),
    }
}

fn grain(pen: &mut Pen, pixel: Vec2, colour: Vec3, number: u64) {
    let colour = (0.95 * colour * colour.sqrt()).lerp(colour.lerp(Vec3::ONE, 0.2), noise(number));
    let radius = (0.46 + 0.14 * noise(!number)) * pen.spacing;
    // Close up, each has a shaded side.
    if radius > 3.0 {
        pen.add(Figure::disc(pixel, radius, colour * (0.6 + 0.25 * colour)));
        pen.add(Figure::disc(pixel + 0.16 * radius * flipped(LIGHT), 0.82 * radius, colour));
    } else {
        pen.add(Figure::disc(pixel, radius, colour));
    }
}

fn foam(pen: &mut Pen, world: &World, look: &Look) {
    for fleck in world.foam() {
        let size = match fleck.kind {
            FleckKind::Spray => 1.1,
            FleckKind::Foam => 1.3,
            FleckKind::Bubble => 1.2,
        };
        let radius = size * fleck.radius * pen.camera.scale();
        let speck = Figure {
            opacity: fleck.opacity * (radius / SPECK).min(1.0).sqrt(),
            ..Figure::disc(pen.camera.to_pixels(fleck.position), radius.max(SPECK), FOAM)
        };
        pen.add(match fleck.kind {
            FleckKind::Spray => {
                let blur = flipped(fleck.velocity * look.gain).clamp_length_max(1.0);
                let tail = speck.corners[0] - 1.5 * pen.spacing * blur;
                let corners = [speck.corners[0], tail, tail];
                Figure { corners, opacity: 0.8 * speck.opacity, fade: 0.8, ..speck }
            }
            FleckKind::Foam => Figure { opacity: 0.9 * speck.opacity, hollow: 0.25, ..speck },
            FleckKind::Bubble => Figure { opacity: 0.65 * speck.opacity, hollow: 0.75, ..speck },
        });
    }
}
