//! Where the walls and bodies leave room for a particle.

use super::set::Bodies;
use crate::Error;
use crate::solver::boundary::{Node, foot};
use crate::solver::model::SKIN;
use crate::world::bounds::Bounds;
use crate::world::domain::Domain;
use glam::{DVec2, Vec2};

/// A new particle of a fill or a jet must be this many spacings from an obstacle.
const CLEARANCE: f32 = 0.2;

/// The point of the segment `a`→`b` that is nearest the origin.
fn nearest(a: Vec2, b: Vec2) -> Vec2 {
    a.lerp(b, foot(a, b).clamp(0.0, 1.0))
}

impl Bodies {
    /// Whether a thin obstacle that passes nothing runs between two points, in solver units.
    pub fn separates(&self, from: Vec2, to: Vec2) -> bool {
        self.boundary().separates(&self.coupling.bodies, from, to, u32::MAX)
    }

    fn pieces_near(&self, point: Vec2, range: f32) -> impl Iterator<Item = &Node> {
        let is_near = move |node: &Node| {
            Bounds { low: node.low, high: node.high }.distance_squared(point).sqrt() < range
        };
        self.boundary().leaves(is_near)
    }

    /// For each piece that stops `layers` and may be within `range` of `point`: the offset to its
    /// segment or centre, and its radius. All are in solver units.
    pub fn offsets_near(
        &self,
        point: Vec2,
        range: f32,
        layers: u32,
    ) -> impl Iterator<Item = (Vec2, f32)> {
        self.pieces_near(point, range).filter(move |piece| piece.stops(layers)).map(move |piece| {
            let (a, b) = piece.ends_from(&self.coupling.bodies, point);
            (nearest(a, b), piece.radius)
        })
    }

    /// Whether `point`, in solver units, is too near an obstacle's outline for a new particle
    /// of `layers`.
    pub fn is_too_near(&self, point: Vec2, layers: u32) -> bool {
        self.offsets_near(point, CLEARANCE, layers)
            .any(|(offset, radius)| offset.length() - radius < CLEARANCE)
    }

    /// Whether `point`, in metres, is inside a body that stops `layers`.
    fn is_covered(&self, point: DVec2, layers: u32) -> bool {
        let mut is_covered = false;
        self.visit([point; 2], |_, body| is_covered |= body.stops(layers) && body.holds(point));
        is_covered
    }

    /// Checks that a particle of `layers` may be at `position`, in metres.
    pub fn check_free(&self, position: Vec2, layers: u32, domain: &Domain) -> Result<DVec2, Error> {
        let exact = domain.units().check_point("position", position)?;
        if domain.def().walls.is_some_and(|(low, high)| position.clamp(low, high) != position) {
            Err(Error::invalid("position", format!("{position} is outside the walls")))
        } else if self.is_covered(exact, layers) {
            Err(Error::invalid("position", format!("{position} is inside a body")))
        } else {
            Ok(exact)
        }
    }

    /// Converts `position` to solver units, and keeps it off the walls and obstacles. Particles at
    /// one point are parted by less than this margin, so none can end up on the far side.
    pub fn clear_position(&self, position: DVec2, domain: &Domain) -> Vec2 {
        const MARGIN: f32 = 0.5 * SKIN;
        let given = domain.units().point_in(position).as_vec2();
        let position = self.pieces_near(given, MARGIN).fold(given, |position, piece| {
            let (a, b) = piece.ends_from(&self.coupling.bodies, position);
            let nearest = nearest(a, b);
            let lack = (MARGIN + piece.radius - nearest.length()).max(0.0);
            let moved = position - lack * nearest.normalize_or((b - a).perp().normalize_or_zero());
            // In a narrow wedge, the way off one side may lead through the other.
            if nearest != Vec2::ZERO && self.separates(position, moved) { position } else { moved }
        });
        domain.walls_in().map_or(position, |(low, high)| position.clamp(low + SKIN, high - SKIN))
    }
}
