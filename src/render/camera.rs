//! Between metres, with y up, and pixels, with y down.

use crate::World;
use glam::{UVec2, Vec2};

/// The longest side of a picture, in pixels.
const MAX_SIDE: u32 = 8192;

/// The part of a world that a picture shows, and the picture's size.
///
/// Sizes are held between 1 and 8192 pixels, and a change that is not finite is ignored.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Camera {
    centre: Vec2,
    scale: f32,
    size: UVec2,
}

impl Camera {
    /// Shows all of the box between two corners, in metres, in `[width, height]` pixels.
    pub fn fit((corner, opposite): (Vec2, Vec2), size: [u32; 2]) -> Self {
        let camera = Self { centre: Vec2::ZERO, scale: 1.0, size: UVec2::ONE }.resized(size);
        let scale = (camera.size.as_vec2() / (opposite - corner).abs()).min_element();
        camera.moved(corner.midpoint(opposite), scale)
    }

    /// An area worth showing: the walls with a thin margin, or in an open world all that it holds
    /// with room to move.
    pub fn area_of(world: &World) -> (Vec2, Vec2) {
        let (margin, (low, high)) = match world.walls() {
            Some(walls) => (0.01, walls),
            None => {
                let shapes =
                    world.bodies().flat_map(|(_, body)| body.shapes()).map(|shape| shape.bounds());
                let corners = shapes.chain(world.drains().map(|(_, shape)| shape.bounds()));
                let emitters = world.emitters().map(|(_, emitter)| emitter.position);
                let points = corners.flat_map(<[Vec2; 2]>::from).chain(emitters);
                let points =
                    points.chain(world.positions().iter().copied()).map(|point| (point, point));
                (
                    0.25,
                    points
                        .reduce(|all, one| (all.0.min(one.0), all.1.max(one.1)))
                        .unwrap_or_default(),
                )
            }
        };
        let margin = margin * (high - low).max_element().max(40.0 * world.spacing());
        (low - margin, high + margin)
    }

    /// The width and height in pixels.
    pub fn size(&self) -> [u32; 2] {
        self.size.into()
    }

    /// Pixels to a metre.
    pub fn scale(&self) -> f32 {
        self.scale
    }

    /// Where `point`, in metres, appears, in pixels from the top left corner.
    pub fn to_pixels(&self, point: Vec2) -> Vec2 {
        (point - self.centre) * Vec2::new(self.scale, -self.scale) + 0.5 * self.size.as_vec2()
    }

    /// The point, in metres, that appears at `pixel`.
    pub fn to_metres(&self, pixel: Vec2) -> Vec2 {
        (pixel - 0.5 * self.size.as_vec2()) / Vec2::new(self.scale, -self.scale) + self.centre
    }

    /// The same centre and scale in a picture of `[width, height]` pixels.
    pub fn resized(self, size: [u32; 2]) -> Self {
        Self { size: UVec2::from(size).clamp(UVec2::ONE, UVec2::splat(MAX_SIDE)), ..self }
    }

    /// With the world dragged by this many pixels.
    pub fn panned(self, pixels: Vec2) -> Self {
        self.moved(self.centre - pixels / Vec2::new(self.scale, -self.scale), self.scale)
    }

    /// Magnified by `factor`, with what is at `pixel` staying there.
    pub fn zoomed(self, factor: f32, pixel: Vec2) -> Self {
        let anchor = self.to_metres(pixel);
        self.moved(anchor + (self.centre - anchor) / factor, self.scale * factor)
    }

    fn moved(self, centre: Vec2, scale: f32) -> Self {
        let is_valid = centre.is_finite() && (1e-9..1e12).contains(&scale);
        if is_valid { Self { centre, scale, ..self } } else { self }
    }
}
