//! Where shapes meet segments and one another.

use super::shape::{Form, Shape};
use glam::DVec2;

/// A segment meets a side this share of its length beyond its ends, so that none slips through a
/// corner.
const OVERHANG: f64 = 1e-9;

impl Shape {
    /// Each point where the segment `from`→`to` crosses its outline, in no order: how far along
    /// that is, from 0 to 1, and the outline's unit normal on the side that it comes from.
    pub(crate) fn meetings(&self, from: DVec2, to: DVec2) -> impl Iterator<Item = (f64, DVec2)> {
        let way = to - from;
        let on_circle = match self.0 {
            Form::Circle { centre, radius } => {
                let middle = (centre - from).dot(way) / way.length_squared();
                let miss = centre.distance_squared(from + middle * way);
                let half = ((radius * radius - miss) / way.length_squared()).sqrt();
                Some([middle - half, middle + half].map(|at| (at, from + at * way - centre)))
            }
            _ => None,
        };
        let on_sides = self.sides().filter_map(move |(a, b)| {
            let turn = way.perp_dot(b - a);
            (-OVERHANG..=1.0 + OVERHANG)
                .contains(&((a - from).perp_dot(way) / turn))
                .then(|| ((a - from).perp_dot(b - a) / turn, (b - a).perp()))
        });
        let all = on_circle.into_iter().flatten().chain(on_sides);
        all.filter(|(at, _)| (0.0..=1.0).contains(at))
            .map(move |(at, normal)| (at, normal.normalize() * -normal.dot(way).signum()))
    }

    /// Whether it has any point in common with `other`.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let is_within = |inner: &Self, outer: &Self| {
            inner.sides().next().is_some_and(|(corner, _)| outer.holds(corner))
        };
        match (&self.0, &other.0) {
            (&Form::Circle { centre, radius }, _) => other.gap(centre) <= radius,
            (_, Form::Circle { .. }) => other.overlaps(self),
            _ => {
                is_within(self, other)
                    || is_within(other, self)
                    || self.sides().any(|(a, b)| other.meetings(a, b).next().is_some())
            }
        }
    }
}
