//! Drawing a wall, which holds water while it is still being drawn.

use super::stroke::Stroke;
use vorofluid::{BodyDef, BodyId, Error, Shape, Vec2, World};

/// The least length of a side, in spacings. Shorter ones would only record the hand's tremor.
const MIN_SIDE: f32 = 2.0;
/// Every change rebuilds the wall's body, so beyond this many corners a new body is started.
const MAX_CORNERS: usize = 500;

pub struct Wall {
    is_straight: bool,
    corners: Vec<Vec2>,
    /// The wall's current body, and the point past the last corner where that body ends.
    built: Option<(BodyId, Vec2)>,
}

impl Wall {
    pub fn new(start: Vec2, is_straight: bool) -> Self {
        Self { is_straight, corners: vec![start], built: None }
    }

    pub fn extend(&mut self, world: &mut World, stroke: &mut Stroke) -> Result<(), Error> {
        let (spacing, count) = (world.spacing(), self.corners.len());
        let mut last = self.corners[count - 1];
        // A straight wall has no corners on the way, so the stroke's points are dropped.
        for point in stroke.take_points().into_iter().filter(|_| !self.is_straight) {
            if last.distance(point) >= MIN_SIDE * spacing {
                self.corners.push(point);
                last = point;
            }
        }
        let end = if last.distance(stroke.end) > 0.25 * spacing { stroke.end } else { last };
        let is_built = count == self.corners.len() && self.built.is_some_and(|it| it.1 == end);
        if is_built || self.corners.len() == 1 && end == last {
            return Ok(());
        }
        let shape = Shape::polyline(self.corners.iter().copied().chain([end]));
        let body = world.add_body(BodyDef::fixed(shape))?;
        if let Some((earlier, _)) = self.built.replace((body, end)) {
            world.remove_body(earlier)?;
        }
        if self.corners.len() >= MAX_CORNERS {
            *self = Self::new(end, false);
        }
        Ok(())
    }
}
