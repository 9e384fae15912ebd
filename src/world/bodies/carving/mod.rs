//! Digging into fixed obstacles. What is left of one is ordinary obstacles, so that nothing else
//! need know of it.

mod cutting;
mod grid;

use super::body::Body;
use super::outline::{Outline, Part};
use super::set::Bodies;
use crate::Error;
use crate::geometry::shape::Shape;
use crate::world::ids::{BodyId, MAX_ITEMS};
use glam::DVec2;

/// A side is a seam if there is carvable ground this many spacings outside it.
const SEAM_GAP: f64 = 0.02;

/// `shape` about its own centre, and that centre.
fn centred(shape: &Shape) -> (Shape, DVec2) {
    let centre = shape.moments().centre;
    (shape.mapped(DVec2::X, -centre), centre)
}

/// Whether the box `low`..`high` is inside `body`, or may meet its outline.
fn may_reach(body: &Body, (low, high): (DVec2, DVec2)) -> bool {
    let (position, turn) = (body.position, DVec2::from_angle(body.angle));
    let is_near = body.outline.pieces.iter().any(|piece| {
        let [a, b] = [piece.a, piece.b].map(|end| turn.rotate(end) + position);
        (a.min(b) - piece.radius).cmple(high).all() && low.cmple(a.max(b) + piece.radius).all()
    });
    is_near || body.holds(low)
}

impl Bodies {
    /// Takes `cutter` out of the carvable obstacles, and returns the area that they lose, in m².
    pub fn carve(&mut self, cutter: &Shape) -> Result<f64, Error> {
        let (units, bounds) = (self.units, cutter.exact_bounds());
        // A scene holds a piece where it is, and a snapshot holds it about its centre.
        let is_sound = |shape: &Shape| {
            [shape, &centred(shape).0].iter().all(|it| it.validate(3.0 * units.range()).is_ok())
        };
        let mut cuts = Vec::new();
        self.ground.visit(bounds.into(), &units, |id, body| {
            if body.is_carvable && may_reach(body, bounds) {
                let cut = cutting::cut(body.shapes(), cutter, units.spacing, &is_sound);
                cuts.extend(cut.map(|(pieces, area)| (id, pieces, area)));
            }
        });
        let pieces: usize = cuts.iter().map(|(_, pieces, _)| pieces.len()).sum();
        if self.ids.items.len() - cuts.len() + pieces > MAX_ITEMS {
            let problem = format!("would leave too many pieces: a world holds {MAX_ITEMS} bodies");
            return Err(Error::invalid("the cut", problem));
        }
        cuts.sort_by_key(|&(id, ..)| id);
        let area = cuts.iter().fold(0.0, |sum, (.., area)| sum + area);
        cuts.into_iter().try_for_each(|(id, pieces, _)| self.replace(id, pieces))?;
        Ok(area)
    }

    /// Puts `pieces` in the place of an obstacle. The largest keeps its id.
    fn replace(&mut self, id: BodyId, mut pieces: Vec<Shape>) -> Result<(), Error> {
        if pieces.is_empty() {
            return self.remove(id);
        }
        pieces.sort_by(|a, b| b.area().total_cmp(&a.area()));
        self.coupling.contacts.forget(id);
        let settings = Body { outline: Outline::default(), angle: 0.0, ..self.take(id)? };
        for (rank, (shape, position)) in pieces.iter().map(centred).enumerate() {
            let outline = Outline::new(vec![Part { shape, density: 0.0 }]);
            let id = if rank == 0 { id } else { self.ids.add(()) };
            self.insert(id, Body { outline, position, ..settings.clone() });
        }
        Ok(())
    }

    /// Whether a side of a carvable obstacle, counter-clockwise from `a` to `b`, lies against another.
    pub fn is_seam(&self, a: DVec2, b: DVec2) -> bool {
        let (outward, mut is_seam) = ((a - b).perp().normalize_or_zero(), false);
        // Seams are level or upright.
        if outward.abs().min_element() < 1e-3 {
            let point = a.midpoint(b) + outward * SEAM_GAP * self.units.spacing;
            self.visit([point; 2], |_, body| is_seam |= body.is_carvable && body.holds(point));
        }
        is_seam
    }
}
