//! Lists figures that are given in metres, and leaves out those that the camera does not see.

use super::camera::Camera;
use super::figure::Figure;
use crate::Shape;
use crate::geometry::shape::Form;
use glam::{UVec2, Vec2, Vec3};
use rapier2d::parry::shape::TriMesh;

/// Radii are in pixels.
pub(super) struct Pen<'a> {
    pub camera: &'a Camera,
    /// Pixels to a spacing.
    pub spacing: f32,
    figures: &'a mut Vec<Figure>,
}

impl<'a> Pen<'a> {
    pub fn new(camera: &'a Camera, spacing: f32, figures: &'a mut Vec<Figure>) -> Self {
        Self { camera, spacing: spacing * camera.scale(), figures }
    }

    pub fn count(&self) -> usize {
        self.figures.len()
    }

    /// The picture's width and height.
    pub fn size(&self) -> Vec2 {
        UVec2::from(self.camera.size()).as_vec2()
    }

    /// The lowest and highest corner of the picture, in metres.
    pub fn area(&self) -> (Vec2, Vec2) {
        let corner = |axis| self.camera.to_metres(axis * self.size());
        (corner(Vec2::Y), corner(Vec2::X))
    }

    /// Adds a figure that is already in pixels.
    pub fn add(&mut self, figure: Figure) {
        if self.shows(&figure) {
            self.figures.push(figure);
        }
    }

    pub fn shows(&self, figure: &Figure) -> bool {
        let (low, high) = figure.bounds();
        high.min_element() > 0.0 && low.cmplt(self.size()).all()
    }

    /// Whether any of the shape may be within `margin` pixels of the picture.
    pub fn may_show(&self, shape: &Shape, margin: f32) -> bool {
        let [a, b] = <[Vec2; 2]>::from(shape.bounds()).map(|corner| self.camera.to_pixels(corner));
        self.shows(&Figure::line(a, b, margin, Vec3::ZERO))
    }

    pub fn triangle(&mut self, corners: [Vec2; 3], radius: f32, colour: Vec3) {
        self.add(Figure::new(corners.map(|corner| self.camera.to_pixels(corner)), radius, colour));
    }

    pub fn line(&mut self, from: Vec2, to: Vec2, radius: f32, colour: Vec3) {
        self.triangle([from, to, to], radius, colour);
    }

    pub fn disc(&mut self, centre: Vec2, radius: f32, colour: Vec3) {
        self.triangle([centre; 3], radius, colour);
    }

    /// `colour_of` takes a side's outward normal.
    pub fn outline(&mut self, shape: &Shape, radius: f32, colour_of: impl Fn(Vec2) -> Vec3) {
        let corners = shape.outline();
        let closing = corners.first().filter(|_| shape.is_filled());
        for (&from, &to) in corners.iter().zip(corners.iter().skip(1).chain(closing)) {
            self.line(from, to, radius, colour_of((from - to).perp().normalize_or_zero()));
        }
    }

    pub fn fill(&mut self, shape: &Shape, colour: Vec3) {
        match shape.0 {
            Form::Circle { centre, radius } => {
                self.disc(centre.as_vec2(), radius as f32 * self.camera.scale(), colour)
            }
            Form::Polygon(_) => {
                let mesh = TriMesh::from_polygon(shape.outline());
                for part in mesh.iter().flat_map(TriMesh::triangles) {
                    self.triangle([part.a, part.b, part.c], 0.5, colour);
                }
            }
            Form::Polyline(_) => {}
        }
    }
}
