//! A search's answer.

use glam::DVec2;

/// A way from a start to a goal.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    pub(super) points: Vec<DVec2>,
    pub(super) length: f64,
    pub(super) cost: f64,
}

impl Path {
    /// Straight legs through `points`, at a cost of 1 a metre.
    pub(super) fn through(points: Vec<DVec2>) -> Self {
        let length = points.windows(2).fold(0.0, |sum, leg| sum + leg[0].distance(leg[1]));
        Self { points, length, cost: length }
    }

    /// Puts back the ends that were asked for, which a search may have moved by a rounding error.
    pub(super) fn with_ends(mut self, from: DVec2, to: DVec2) -> Self {
        let last = self.points.len() - 1;
        (self.points[0], self.points[last]) = (from, to);
        self
    }

    /// The start, each bend, and the goal: at least two points, in metres.
    ///
    /// An agent with a radius rounds corners in arcs. Each is given as straight steps of at most
    /// 2° that stay outside it, by no more than 0.016% of the radius.
    pub fn points(&self) -> &[DVec2] {
        &self.points
    }

    /// The distance travelled in metres, with arcs measured as arcs.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The length with each metre multiplied by the agent's weight there.
    pub fn cost(&self) -> f64 {
        self.cost
    }
}
