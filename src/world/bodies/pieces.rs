//! A body's outline as the segments and circles that the solver collides with.

use super::body::Body;
use crate::solver::boundary::{Node, wetting_flags};
use crate::solver::model::{FILLED, GRIP, GROUND, PASSES_SHIFT, REACH, STALE_DRIFT, THIN};
use crate::world::domain::{Units, wetting};
use glam::DVec2;

/// Adds the pieces of `body`, which is the solver's body number `index`. They are in its own frame,
/// or in the solver's if it is part of the ground.
pub(super) fn pieces_of(body: &Body, index: u32, units: &Units, pieces: &mut Vec<Node>) {
    let rotation = DVec2::from_angle(body.angle);
    let place = |point: DVec2| match index {
        GROUND => units.point_in(rotation.rotate(point) + body.position).as_vec2(),
        _ => (point / units.spacing).as_vec2(),
    };
    let wetting = wetting_flags(wetting(body.contact_angle));
    pieces.extend(body.outline.pieces.iter().map(|piece| {
        // Particles on two sides of a thick, blunt shape meet only round its corners.
        let is_thin = piece.thickness < f64::from(REACH + STALE_DRIFT) * units.spacing;
        let flags = [(piece.is_filled, FILLED), (!body.slip, GRIP), (is_thin, THIN)];
        let flags: u32 = flags.iter().map(|&(on, flag)| u32::from(on) * flag).sum();
        Node {
            a: place(piece.a),
            b: place(piece.b),
            radius: (piece.radius / units.spacing) as f32,
            body: index,
            flags: flags | wetting | u32::from(body.layers.passes) << PASSES_SHIFT,
            ..Node::default()
        }
    }));
}
