//! The pointer's way through the world while a button is down.

use vorofluid::{Vec2, World};

/// All in metres.
pub struct Stroke {
    pub start: Vec2,
    pub end: Vec2,
    /// The brush's.
    pub radius: f32,
    /// From the last point that the tool has dealt with.
    fresh: Vec<Vec2>,
}

impl Stroke {
    pub fn new(start: Vec2, radius: f32) -> Self {
        Self { start, end: start, radius, fresh: vec![start] }
    }

    pub fn extend(&mut self, point: Vec2) {
        self.end = point;
        self.fresh.push(point);
    }

    /// Whether it has gone far enough to be meant as a drag, and not a click.
    pub fn is_drag(&self) -> bool {
        self.start.distance(self.end) > 0.4 * self.radius
    }

    /// The points reached since the last call, after the one that it ended on.
    pub fn take_points(&mut self) -> Vec<Vec2> {
        std::mem::replace(&mut self.fresh, vec![self.end])
    }

    /// As [`take_points`](Self::take_points), but evenly spread so that a brush leaves no gaps.
    pub fn take_dabs(&mut self) -> Vec<Vec2> {
        let (points, gap) = (self.take_points(), 0.5 * self.radius);
        let mut dabs = Vec::new();
        let mut last = points[0];
        for point in points {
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

/// A lively speed for a world of this spacing, in m/s: that of a fall through 50 spacings on Earth.
/// Tools keep to it, since faster motion stiffens the liquid and slows the whole simulation.
pub fn lively_speed(world: &World) -> f32 {
    (981.0 * world.spacing()).sqrt()
}
