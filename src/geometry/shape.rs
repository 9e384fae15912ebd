//! Boxes, circles, polygons and polylines.

use super::predicates::orient;
use crate::error::Error;
use glam::{DVec2, Vec2};
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

/// The most corners in a polygon or polyline.
pub(crate) const MAX_CORNERS: usize = 10_000;

/// An area, or a line of no thickness, in metres, with up to 10,000 corners.
///
/// Making one cannot fail. A shape that is not finite, has no size or crosses itself is refused
/// by whatever it is given to.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape(pub(crate) Form);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Form {
    Circle {
        centre: DVec2,
        radius: f64,
    },
    /// Counter-clockwise.
    Polygon(Vec<DVec2>),
    Polyline(Vec<DVec2>),
}

fn distinct_corners(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Vec<DVec2> {
    let mut corners: Vec<DVec2> =
        corners.into_iter().map(|corner| corner.into().as_dvec2()).collect();
    corners.dedup();
    corners
}

impl Shape {
    /// An axis-aligned box between two opposite corners, in either order.
    pub fn rect(corner: impl Into<Vec2>, opposite: impl Into<Vec2>) -> Self {
        let (a, b) = (corner.into(), opposite.into());
        Self::polygon([a, Vec2::new(b.x, a.y), b, Vec2::new(a.x, b.y)])
    }

    /// A disc. To hold or stop particles well, its radius should be a spacing or more.
    pub fn circle(centre: impl Into<Vec2>, radius: f32) -> Self {
        Self(Form::Circle { centre: centre.into().as_dvec2(), radius: radius.into() })
    }

    /// The polygon that a disc sweeps from one point to another: a stroke of a brush.
    pub fn capsule(from: impl Into<Vec2>, to: impl Into<Vec2>, radius: f32) -> Self {
        const SIDES: u8 = 12;
        let (from, to) = (from.into(), to.into());
        // A wrong radius is then refused as a circle's is.
        if !(radius > 0.0 && radius.is_finite()) || from.distance(to) < 1e-3 * radius {
            return Self::circle(from, radius);
        }
        let aside = radius * (from - to).perp().normalize();
        let turn = |k: u8| Vec2::from_angle(PI as f32 * f32::from(k) / f32::from(SIDES));
        let cap = |end: Vec2, start: Vec2| (0..=SIDES).map(move |k| end + turn(k).rotate(start));
        Self::polygon(cap(to, aside).chain(cap(from, -aside)))
    }

    /// A polygon, convex or not, in either winding. The first corner may be repeated at the end.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        let mut corners = distinct_corners(corners);
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if Self(Form::Polygon(corners.clone())).moments().area < 0.0 {
            corners.reverse();
        }
        Self(Form::Polygon(corners))
    }

    /// A chain of segments with no thickness and no inside: a wall.
    pub fn polyline(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        Self(Form::Polyline(distinct_corners(corners)))
    }

    /// Whether it has an inside: false for a polyline.
    pub fn is_filled(&self) -> bool {
        !matches!(self.0, Form::Polyline(_))
    }

    /// Its area in m².
    pub fn area(&self) -> f32 {
        self.moments().area as f32
    }

    /// The lowest and highest corner of the box around it.
    pub fn bounds(&self) -> (Vec2, Vec2) {
        let (low, high) = self.exact_bounds();
        (low.as_vec2(), high.as_vec2())
    }

    /// Whether `point` is inside it.
    pub fn contains(&self, point: impl Into<Vec2>) -> bool {
        self.holds(point.into().as_dvec2())
    }

    /// The distance from `point` to it, in metres: zero inside.
    pub fn distance(&self, point: impl Into<Vec2>) -> f32 {
        self.gap(point.into().as_dvec2()) as f32
    }

    /// Its corners, for drawing; counter-clockwise if it is filled. A circle gives 64.
    pub fn outline(&self) -> Vec<Vec2> {
        match &self.0 {
            Form::Circle { centre, radius } => (0..64)
                .map(|k| {
                    (*centre + *radius * DVec2::from_angle(f64::from(k) * PI / 32.0)).as_vec2()
                })
                .collect(),
            Form::Polygon(corners) | Form::Polyline(corners) => {
                corners.iter().map(|corner| corner.as_vec2()).collect()
            }
        }
    }

    pub(crate) fn exact_bounds(&self) -> (DVec2, DVec2) {
        match &self.0 {
            Form::Circle { centre, radius } => (*centre - *radius, *centre + *radius),
            Form::Polygon(corners) | Form::Polyline(corners) => {
                super::bounds(corners.iter().copied())
            }
        }
    }

    /// Its segments; a circle has none.
    pub(crate) fn sides(&self) -> impl Iterator<Item = (DVec2, DVec2)> + '_ {
        let (corners, closing): (&[DVec2], _) = match &self.0 {
            Form::Circle { .. } => (&[], None),
            Form::Polygon(corners) => (corners, corners.first()),
            Form::Polyline(corners) => (corners, None),
        };
        corners.iter().zip(corners.iter().skip(1).chain(closing)).map(|(&a, &b)| (a, b))
    }

    /// The x of each point where the line at height `y` enters or leaves it, in no order.
    pub(crate) fn crossings(&self, y: f64) -> impl Iterator<Item = f64> + '_ {
        let chord = match self.0 {
            Form::Circle { centre, radius } if (y - centre.y).abs() < radius => {
                let half = (radius * radius - (y - centre.y).powi(2)).sqrt();
                Some([centre.x - half, centre.x + half])
            }
            _ => None,
        };
        let sides = self.sides().filter(move |(a, b)| self.is_filled() && (a.y > y) != (b.y > y));
        chord
            .into_iter()
            .flatten()
            .chain(sides.map(move |(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)))
    }

    /// [`contains`](Self::contains) in `f64`.
    pub(crate) fn holds(&self, point: DVec2) -> bool {
        self.crossings(point.y).filter(|&x| x > point.x).count() % 2 == 1
    }

    /// [`distance`](Self::distance) in `f64`.
    pub(crate) fn gap(&self, point: DVec2) -> f64 {
        let to_side = |(a, b): (DVec2, DVec2)| {
            point.distance(
                a.lerp(b, ((point - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0)),
            )
        };
        match self.0 {
            Form::Circle { centre, radius } => (point.distance(centre) - radius).max(0.0),
            _ if self.holds(point) => 0.0,
            _ => self.sides().map(to_side).fold(f64::INFINITY, f64::min),
        }
    }

    /// Multiplies every point by the complex number `factor`, then adds `offset`.
    pub(crate) fn mapped(&self, factor: DVec2, offset: DVec2) -> Self {
        let map = |point: &DVec2| factor.rotate(*point) + offset;
        Self(match &self.0 {
            Form::Circle { centre, radius } => {
                Form::Circle { centre: map(centre), radius: radius * factor.length() }
            }
            Form::Polygon(corners) => Form::Polygon(corners.iter().map(map).collect()),
            Form::Polyline(corners) => Form::Polyline(corners.iter().map(map).collect()),
        })
    }

    /// With every number rounded to `f32`, as it would be after a trip through a file.
    pub(crate) fn rounded(&self) -> Self {
        match self.0 {
            Form::Circle { centre, radius } => Self::circle(centre.as_vec2(), radius as f32),
            Form::Polygon(_) => Self::polygon(self.outline()),
            Form::Polyline(_) => Self::polyline(self.outline()),
        }
    }

    /// Its area, centroid and second moment. A polyline has no area, and the middle of its bounds
    /// for a centre.
    pub(crate) fn moments(&self) -> Moments {
        let (low, high) = self.exact_bounds();
        let middle = low.midpoint(high);
        let (mut area, mut first, mut second) = (0.0, DVec2::ZERO, 0.0);
        match self.0 {
            Form::Circle { radius, .. } => {
                (area, second) = (PI * radius.powi(2), 0.5 * PI * radius.powi(2).powi(2))
            }
            Form::Polyline(_) => {}
            Form::Polygon(_) => {
                for (a, b) in self.sides().map(|(a, b)| (a - middle, b - middle)) {
                    let triangle = 0.5 * a.perp_dot(b);
                    area += triangle;
                    first += triangle * (a + b) / 3.0;
                    second += triangle * (a.dot(a) + a.dot(b) + b.dot(b)) / 6.0;
                }
            }
        }
        let shift = if area == 0.0 { DVec2::ZERO } else { first / area };
        Moments { area, centre: middle + shift, second: second - area * shift.length_squared() }
    }

    pub(crate) fn perimeter(&self) -> f64 {
        match self.0 {
            Form::Circle { radius, .. } => 2.0 * PI * radius,
            _ => self.sides().map(|(a, b)| a.distance(b)).sum(),
        }
    }

    /// Checks that it has a size, does not cross itself, and is no farther than `limit` from the
    /// origin along either axis.
    pub(crate) fn validate(&self, limit: f64) -> Result<(), Error> {
        let is_near = |point: &DVec2| point.abs().cmple(DVec2::splat(limit)).all();
        let (name, corners, least) = match &self.0 {
            Form::Circle { radius, .. } if !(*radius > 0.0 && *radius <= limit) => {
                return Err(Error::invalid(
                    "radius",
                    format!("must be above 0 and at most {limit:.3e} m, not {}", *radius as f32),
                ));
            }
            Form::Circle { centre, .. } => ("a circle", std::slice::from_ref(centre), 1),
            Form::Polygon(corners) => ("a box or polygon", &corners[..], 3),
            Form::Polyline(corners) => ("a polyline", &corners[..], 2),
        };
        let problem = if let Some(point) = corners.iter().find(|point| !is_near(point)) {
            format!(
                "must be finite and within {limit:.3e} m of the origin, but has the point {}",
                point.as_vec2()
            )
        } else if corners.len() > MAX_CORNERS {
            format!("may have at most {MAX_CORNERS} corners, not {}", corners.len())
        } else if corners.len() < least {
            format!("has no size: it needs {least} different corners")
        } else if self.sides().any(|(a, b)| a == b) {
            "has a side of no length".to_owned()
        } else if let Some(point) = self.self_crossing() {
            format!("must not cross itself, but does at the side from {}", point.as_vec2())
        } else if self.is_filled() && self.moments().area <= 0.0 {
            "has no area".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::invalid(name, problem))
    }

    /// The start of a side of a polygon that crosses another.
    fn self_crossing(&self) -> Option<DVec2> {
        let mut sides: Vec<_> = self.sides().filter(|_| self.is_filled()).collect();
        sides.sort_by(|p, q| p.0.x.min(p.1.x).total_cmp(&q.0.x.min(q.1.x)));
        let straddles = |(a, b): (DVec2, DVec2), (c, d): (DVec2, DVec2)| {
            orient(a, b, c) * orient(a, b, d) < 0.0
        };
        let crossed = sides.iter().enumerate().find(|&(at, &side)| {
            let mut later = sides[at + 1..]
                .iter()
                .take_while(|other| other.0.x.min(other.1.x) <= side.0.x.max(side.1.x));
            later.any(|&other| straddles(side, other) && straddles(other, side))
        });
        crossed.map(|(_, side)| side.0)
    }
}

pub(crate) struct Moments {
    pub area: f64,
    pub centre: DVec2,
    /// The polar moment of area about the centre.
    pub second: f64,
}
