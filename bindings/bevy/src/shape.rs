//! Shapes in an entity's own frame.

use crate::frame::{Frame, are_alike};
use bevy::prelude::*;
use vorofluid::{AsArrays, Shape};

/// A shape in pixels, about its entity's origin. It moves, turns and scales with the entity.
///
/// Bevy's `Rectangle`, `Circle`, `Capsule2d`, `Triangle2d` and `Segment2d` convert to it, so one
/// value can make both a body and its mesh.
#[derive(Clone, Debug, PartialEq)]
pub struct Shape2d(Form);

#[derive(Clone, Debug, PartialEq)]
enum Form {
    Circle(Vec2, f32),
    Polygon(Vec<Vec2>),
    Polyline(Vec<Vec2>),
}

impl Shape2d {
    /// A polygon, convex or not, in either winding.
    pub fn polygon(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        Self(Form::Polygon(corners.into_iter().map(Into::into).collect()))
    }

    /// A wall of no thickness, for a body that is not dynamic.
    pub fn polyline(corners: impl IntoIterator<Item = impl Into<Vec2>>) -> Self {
        Self(Form::Polyline(corners.into_iter().map(Into::into).collect()))
    }

    /// The same shape, `offset` away.
    #[must_use]
    pub fn moved(mut self, offset: Vec2) -> Self {
        match &mut self.0 {
            Form::Circle(centre, _) => *centre += offset,
            Form::Polygon(corners) | Form::Polyline(corners) => {
                corners.iter_mut().for_each(|corner| *corner += offset);
            }
        }
        self
    }

    fn outline_of(shape: &Shape) -> Self {
        Self::polygon(shape.outline().as_arrays().iter().copied())
    }

    /// Whether it is its own mirror image in x. A polyline never counts.
    pub(crate) fn is_symmetric(&self) -> bool {
        let corners = match &self.0 {
            Form::Circle(centre, _) => return centre.x == 0.0,
            Form::Polygon(corners) => corners,
            Form::Polyline(_) => return false,
        };
        let mirrors = |(a, b): (&Vec2, &Vec2)| a.abs_diff_eq(b.with_x(-b.x), 1e-4 * a.length());
        let backwards = |start| corners.iter().rev().cycle().skip(start);
        (0..corners.len()).any(|start| corners.iter().zip(backwards(start)).all(mirrors))
    }

    pub(crate) fn placed(&self, frame: &Frame) -> Shape {
        let place = |corner: &Vec2| frame.point(*corner);
        match &self.0 {
            &Form::Circle(centre, radius) => {
                let stretch = frame.stretch();
                let scale = stretch.x_axis.length();
                let is_round = are_alike(stretch.abs(), Mat2::IDENTITY * scale);
                // A wrong radius stays a circle's, so that the error names it.
                if is_round || radius <= 0.0 {
                    Shape::circle(place(&centre), scale * radius)
                } else {
                    Self::outline_of(&Shape::circle(centre.to_array(), radius)).placed(frame)
                }
            }
            Form::Polygon(corners) => Shape::polygon(corners.iter().map(place)),
            Form::Polyline(corners) => Shape::polyline(corners.iter().map(place)),
        }
    }
}

impl From<Rectangle> for Shape2d {
    fn from(rectangle: Rectangle) -> Self {
        let Vec2 { x, y } = rectangle.half_size;
        Self::polygon([[-x, -y], [x, -y], [x, y], [-x, y]])
    }
}

impl From<Circle> for Shape2d {
    fn from(circle: Circle) -> Self {
        Self(Form::Circle(Vec2::ZERO, circle.radius))
    }
}

impl From<Capsule2d> for Shape2d {
    fn from(Capsule2d { radius, half_length }: Capsule2d) -> Self {
        if half_length == 0.0 || radius <= 0.0 {
            return Circle::new(radius).into();
        }
        Self::outline_of(&Shape::capsule([0.0, -half_length], [0.0, half_length], radius))
    }
}

impl From<Triangle2d> for Shape2d {
    fn from(triangle: Triangle2d) -> Self {
        Self::polygon(triangle.vertices)
    }
}

impl From<Segment2d> for Shape2d {
    fn from(segment: Segment2d) -> Self {
        Self::polyline(segment.vertices)
    }
}
