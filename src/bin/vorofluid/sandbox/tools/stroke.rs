//! The pointer's path through the world while a button is down.

use vorofluid::Vec2;

/// Positions and lengths are in metres.
pub struct Stroke {
    pub start: Vec2,
    pub end: Vec2,
    /// The brush's radius.
    pub radius: f32,
    /// The last point that the tool has handled, then those that it has not.
    pending: Vec<Vec2>,
}

impl Stroke {
    pub fn new(start: Vec2, radius: f32) -> Self {
        Self { start, end: start, radius, pending: vec![start] }
    }

    pub fn extend(&mut self, point: Vec2) {
        self.end = point;
        self.pending.push(point);
    }

    /// Whether the pointer has gone far enough to be meant as a drag, and not a click.
    pub fn is_drag(&self) -> bool {
        self.start.distance(self.end) > 0.4 * self.radius
    }

    /// How near a thing must be for the pointer to pick it.
    pub fn reach(&self) -> f32 {
        0.5 * self.radius
    }

    /// The point that the previous call ended on, then the points reached since.
    pub fn take_points(&mut self) -> Vec<Vec2> {
        std::mem::replace(&mut self.pending, vec![self.end])
    }

    /// The dabs along [`take_points`](Self::take_points). A dab is a place where the brush is
    /// applied, and they are half a radius apart so that a quick stroke leaves no gaps.
    pub fn take_dabs(&mut self) -> Vec<Vec2> {
        let (points, gap) = (self.take_points(), 0.5 * self.radius);
        let mut dabs = Vec::new();
        let mut last = points[0];
        for point in points {
            // The cap bounds the work when the pointer jumps far at a high zoom.
            let count = (last.distance(point) / gap).min(1e4) as u32;
            for _ in 0..count {
                last = last.move_towards(point, gap);
                dabs.push(last);
            }
        }
        dabs.push(self.end);
        dabs
    }
}
