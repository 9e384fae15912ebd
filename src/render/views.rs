//! The views that are made of figures: cells, the graph, vorticity and islands.

use super::figure::Figure;
use super::islands::island_colours;
use super::look::{AIR, Look, STEEL, diverging_ramp, tint};
use super::pen::Pen;
use super::view::View;
use super::vorticity::vorticity;
use crate::World;
use crate::graph::Role;
use glam::Vec3;

/// Under this many pixels to a spacing, a cell's sides could not be told apart.
const LEAST_CELL: f32 = 2.0;

pub(super) fn draw(pen: &mut Pen, world: &World, view: View, look: &Look) {
    match view {
        View::Cells => cells(pen, world),
        View::Graph => graph(pen, world),
        View::Vorticity => {
            dots(pen, world, look, |index| diverging_ramp(vorticity(world, index) * look.gain));
        }
        View::Islands => dots(pen, world, look, island_colours(world)),
        View::Liquid | View::Speed | View::Pressure => {}
    }
}

fn cells(pen: &mut Pen, world: &World) {
    let spacing = pen.spacing;
    for (index, (&id, &position)) in world.ids().iter().zip(world.positions()).enumerate() {
        if !pen.shows(&Figure::disc(pen.camera.to_pixels(position), spacing, AIR)) {
            continue;
        }
        let colour = tint(world, index);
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
fn dots(pen: &mut Pen, world: &World, look: &Look, colour_of: impl Fn(usize) -> Vec3) {
    for (index, &position) in world.positions().iter().enumerate() {
        let dot = Figure::disc(pen.camera.to_pixels(position), look.dot_radius, AIR);
        if pen.shows(&dot) {
            pen.add(Figure { colour: colour_of(index), ..dot });
        }
    }
}

fn graph(pen: &mut Pen, world: &World) {
    let spacing = pen.spacing;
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
