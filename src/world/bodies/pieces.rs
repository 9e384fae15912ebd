//! Cutting a body's outline into the segments and circles that the solver collides with.

use super::body::Body;
use crate::geometry::shape::Form;
use crate::solver::boundary::Node;
use crate::solver::model::{FILLED, GRIP, GROUND, REACH, STALE_DRIFT, THIN};
use crate::world::domain::Units;
use glam::DVec2;

/// Adds the pieces of `body`, which is the solver's body number `index`. They are in its own frame,
/// or in the solver's if it is part of the ground.
pub(super) fn pieces_of(body: &Body, index: u32, units: &Units, pieces: &mut Vec<Node>) {
    let shape = match index {
        GROUND => units.shape_in(&body.shape()),
        _ => body.outline.mapped(DVec2::X / units.spacing, DVec2::ZERO),
    };
    let sides: Vec<(DVec2, DVec2)> = shape.sides().collect();
    // Particles on two sides of a thick, blunt shape meet only round its corners.
    let is_blunt = |(&(a, b), &(_, c)): (&(DVec2, DVec2), &(DVec2, DVec2))| {
        a.distance(b) >= f64::from(REACH + STALE_DRIFT)
            && (-1e-3..1.58).contains(&(b - a).angle_to(c - b))
    };
    let is_thick =
        shape.is_filled() && sides.iter().zip(sides.iter().cycle().skip(1)).all(is_blunt);
    let flags = [(shape.is_filled(), FILLED), (!body.slip, GRIP), (!is_thick, THIN)];
    let piece = Node {
        body: index,
        flags: flags.iter().map(|&(on, flag)| u32::from(on) * flag).sum(),
        ..Node::default()
    };
    if let Form::Circle { centre, radius } = shape.0 {
        pieces.push(Node {
            a: centre.as_vec2(),
            b: centre.as_vec2(),
            radius: radius as f32,
            ..piece
        });
    }
    pieces.extend(sides.into_iter().map(|(a, b)| Node { a: a.as_vec2(), b: b.as_vec2(), ..piece }));
}
