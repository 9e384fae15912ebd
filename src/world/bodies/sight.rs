//! Short rays against the walls and bodies, in solver units.

use super::set::Bodies;
use crate::solver::boundary::{Node, foot};
use crate::world::bounds::Bounds;
use glam::Vec2;

/// The walls and bodies, as particles of some layers meet them.
#[derive(Clone, Copy)]
pub(crate) struct Sight<'a> {
    pub bodies: &'a Bodies,
    pub walls: Option<(Vec2, Vec2)>,
    pub layers: u32,
}

/// A point on a wall or a body.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sighting {
    /// From where it is seen.
    pub offset: Vec2,
    /// The direction of the straight side that it is on. Zero on a circle or a corner.
    pub along: Vec2,
}

fn nearer(a: Sighting, b: Sighting) -> Sighting {
    if b.offset.length_squared() < a.offset.length_squared() { b } else { a }
}

impl Sight<'_> {
    /// Each piece's ends, relative to `origin`, and its radius.
    fn pieces(&self, origin: Vec2, bounds: Bounds) -> impl Iterator<Item = (Vec2, Vec2, f32)> {
        let overlaps = move |node: &Node| bounds.overlaps(node.low, node.high);
        let pieces = self.bodies.boundary().leaves(overlaps);
        pieces.filter(|piece| piece.stops(self.layers)).map(move |piece| {
            let (a, b) = piece.ends_from(&self.bodies.coupling.bodies, origin);
            (a, b, piece.radius)
        })
    }

    /// Whether a body's outline may pass through `bounds`.
    pub fn has_body_in(&self, bounds: Bounds) -> bool {
        self.pieces(Vec2::ZERO, bounds).next().is_some()
    }

    /// The nearest point within `range` of `from`.
    pub fn nearest(&self, from: Vec2, range: f32) -> Option<Sighting> {
        let of_pieces = self.pieces(from, Bounds::around(from, from).widened(range));
        let of_pieces = of_pieces.map(|(a, b, radius)| {
            let share = foot(a, b);
            let offset = a.lerp(b, share.clamp(0.0, 1.0));
            let is_on_side = radius == 0.0 && (0.0..=1.0).contains(&share);
            Sighting {
                offset: offset - radius * offset.normalize_or_zero(),
                along: if is_on_side { (b - a).normalize_or_zero() } else { Vec2::ZERO },
            }
        });
        let of_walls = self.walls.into_iter().flat_map(<[Vec2; 2]>::from).flat_map(|corner| {
            Vec2::AXES.map(|axis| Sighting { offset: (corner - from) * axis, along: axis.perp() })
        });
        of_pieces.chain(of_walls).reduce(nearer).filter(|found| found.offset.length() < range)
    }

    /// The first point on the way from `from` to `from + way`.
    pub fn first(&self, from: Vec2, way: Vec2) -> Option<Sighting> {
        let mut first: Option<Sighting> = None;
        let mut meet = |share: f32, along: Vec2| {
            if (0.0..=1.0).contains(&share) {
                let found = Sighting { offset: share * way, along: along.normalize_or_zero() };
                first = Some(first.map_or(found, |first| nearer(first, found)));
            }
        };
        for (a, b, radius) in self.pieces(from, Bounds::around(from, from + way)) {
            if radius > 0.0 {
                let (middle, square) = (a.dot(way), way.length_squared());
                let room = middle * middle - square * (a.length_squared() - radius * radius);
                meet((middle - room.sqrt()) / square, Vec2::ZERO);
            } else if (way.perp_dot(a) > 0.0) != (way.perp_dot(b) > 0.0) {
                meet(a.perp_dot(b - a) / way.perp_dot(b - a), b - a);
            }
        }
        if let Some((low, high)) = self.walls {
            let shares = (Vec2::select(way.cmpgt(Vec2::ZERO), high, low) - from) / way;
            meet(shares.x, Vec2::Y);
            meet(shares.y, Vec2::X);
        }
        first
    }
}
