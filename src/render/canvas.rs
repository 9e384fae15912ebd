//! The floating-point pixels that a CPU picture is drawn on.

use super::figure::Figure;
use glam::{Vec2, Vec3};

pub(super) struct Canvas {
    pub width: usize,
    pub height: usize,
    pub pixels: Vec<Vec3>,
}

impl Canvas {
    /// The index and centre of each pixel whose centre is in the box `low`..`high`.
    pub fn span(&self, low: Vec2, high: Vec2) -> impl Iterator<Item = (usize, Vec2)> + use<> {
        let range = |low: f32, high: f32, count: usize| {
            (low + 0.5) as usize..count.min((high + 0.5) as usize)
        };
        let (columns, width) = (range(low.x, high.x, self.width), self.width);
        range(low.y, high.y, self.height).flat_map(move |y| {
            columns.clone().map(move |x| (y * width + x, Vec2::new(x as f32, y as f32) + 0.5))
        })
    }

    pub fn paint(&mut self, figure: &Figure) {
        let (low, high) = figure.bounds();
        let band = figure.band();
        for row in (low.y + 0.5) as usize..self.height.min((high.y + 0.5) as usize) {
            let (top, (left, right)) = (row as f32, band.crossing(row as f32 + 0.5));
            let ends = (Vec2::new(left.max(low.x), top), Vec2::new(right.min(high.x), top + 1.0));
            self.span(ends.0, ends.1).for_each(|(at, pixel)| {
                self.pixels[at] = self.pixels[at].lerp(figure.colour, figure.coverage(pixel));
            });
        }
    }
}
